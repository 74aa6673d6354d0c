"""Film the start of the stop-and-go drive in Gazebo, for the README: python animation.py FILE.gif

The pictures are from a camera in Gazebo. The words beside them are the controller's own markers.
"""
# ruff: noqa: E402

import os
import sys
import textwrap
import threading
from pathlib import Path
from typing import Any

from fuzzy_speed_controller.gazebo import installation

installation.transport()  # The other imports would load an older C++ library than this needs.

from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from fuzzy_speed_controller.base import interrupts
from fuzzy_speed_controller.ros.launching.bringup import GAZEBO
from fuzzy_speed_controller.ros.launching.isolation import isolate
from fuzzy_speed_controller.ros.launching.simulation import keep_to_itself
from fuzzy_speed_controller.ros.launching.supervisor import supervise

FIRST_FRAME = 20  # of the drive. The camera takes five a second.
LAST_FRAME = 160
FRAME_TIME = 100  # ms, so the film runs at twice the speed
PICTURE = 490, 280  # pixels
PANEL_WIDTH = 270  # pixels
COLOURS = 64

Words = dict[str, str]  # by the marker's name


def record(frames: list[tuple[Image.Image, Words]]) -> None:
    """Listen until there are enough frames, and then end the drive."""
    gazebo = installation.transport().Node()
    import rclpy
    from rclpy.signals import SignalHandlerOptions
    from visualization_msgs.msg import MarkerArray

    words: Words = {}

    def on_markers(message: Any) -> None:
        words.update({each.ns: each.text for each in message.markers})

    def on_picture(message: Any) -> None:
        if words:
            picture = Image.frombytes("RGB", (message.width, message.height), message.data)
            frames.append((picture.resize(PICTURE, Image.Resampling.BOX), dict(words)))

    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("camera_operator")
    node.create_subscription(MarkerArray, "markers", on_markers, 1)
    gazebo.subscribe(installation.message_type("gz.msgs.Image"), "/follower/camera", on_picture)
    while len(frames) < LAST_FRAME:
        rclpy.spin_once(node, timeout_sec=0.1)
    os.kill(os.getpid(), interrupts.SIGNALS[0])


def with_the_panel(picture: Image.Image, words: Words) -> Image.Image:
    frame = Image.new("RGB", (PICTURE[0] + PANEL_WIDTH, PICTURE[1]), "white")
    frame.paste(picture)
    draw, left = ImageDraw.Draw(frame), PICTURE[0] + 16
    small, large = (ImageFont.truetype(font_manager.findfont("DejaVu Sans"), n) for n in (14, 19))
    gap, target = (line.split(" ", 1)[1] for line in words["gap"].splitlines())
    rows = [
        ("Gap", gap, "black"),
        ("Target gap", target, "dimgray"),
        ("Our speed", words["speed"].splitlines()[1], "#0055bb"),
        ("Leader's speed", words["lead speed"].splitlines()[1], "#b34700"),
    ]
    for number, (name, value, colour) in enumerate(rows):
        baseline = 34 + 32 * number
        draw.text((left, baseline), name, colour, small, anchor="ls")
        draw.text((frame.width - 16, baseline), value, colour, large, anchor="rs")
    draw.text((left, 156), "Strongest rule", "dimgray", small)
    draw.multiline_text((left, 178), textwrap.fill(words["strongest rule"], 30), "black", small)
    draw.text((left, 254), "Gazebo, lidar, at twice the speed", "dimgray", small)
    return frame


def main(path: Path) -> None:
    isolate(network=False)
    keep_to_itself()
    interrupts.defer()
    recorded: list[tuple[Image.Image, Words]] = []
    threading.Thread(target=record, args=[recorded], daemon=True).start()
    try:
        supervise(GAZEBO.plan({"scenario": "stop-and-go", "camera": True}))
    except interrupts.Interrupted:
        frames = [with_the_panel(*each) for each in recorded[FIRST_FRAME:LAST_FRAME]]
        palette = frames[len(frames) // 2].quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2)
        first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
        first.save(path, save_all=True, append_images=rest, duration=FRAME_TIME, loop=0)
        print(f"{path}: {len(frames)} frames, {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
