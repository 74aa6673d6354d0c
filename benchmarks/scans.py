"""The cost of a 1,080-beam scan with a path, from message to command, beside a release's."""

import argparse
import math
import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from geometry_msgs.msg import Point, Pose, PoseStamped
from nav_msgs.msg import Odometry
from nav_msgs.msg import Path as PathMessage
from releases import PACKAGE, imported_from

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "test/support"))
from double_sensors import LIDARS, scan  # noqa: E402

SPEED = 2.0  # m/s
RATES = (40, 250)  # Hz


def driver_of(checkout: Path) -> Any:
    def part(name: str) -> Any:
        return import_module(f"{PACKAGE}.{name}")

    with imported_from(checkout):
        is_older = not (checkout / PACKAGE / "driving").is_dir()
        module = part("inputs.driver" if is_older else "driving.driver")
        preset = checkout / "config/sims/f1tenth.yaml"
        given = part("files.parameter_file").read_parameters(preset, "controller_node")
        settings = part("base.schema").change(module.ControllerSettings(), given)
        weights = part("files.weights_file").read_weights(checkout / "config/weights/road.yaml")
        return module.Driver(settings, weights)


def messages(now: float, noise: np.random.Generator) -> dict[str, Any]:
    odom = Odometry(child_frame_id="base_link")
    odom.header.frame_id, odom.pose.pose.position.x = "map", SPEED * now
    odom.twist.twist.linear.x = SPEED
    sent = {"ego_racecar/odom": odom, "scan": scan(LIDARS["f1tenth"], 3.5, 0.1, noise)}
    if now == 0:
        poses = [PoseStamped(pose=Pose(position=Point(x=x / 5))) for x in range(600)]
        sent = {"path": PathMessage(header=odom.header, poses=poses)} | sent
    for message in sent.values():
        stamp = message.header.stamp
        stamp.sec, stamp.nanosec = divmod(round((100 + now) * 1e9), 10**9)
    return sent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="Of release 0.4.1 or later.")
    checkouts, count = (ROOT, parser.parse_args().checkout), 1500
    for rate in RATES:
        drivers, seconds = [driver_of(each) for each in checkouts], [0.0, 0.0]
        noise = np.random.default_rng(0)
        for now in (np.arange(count) / rate).tolist():
            sent = messages(now, noise)
            for which, driver in enumerate(drivers):
                sources = {source.topic: source for source in driver.inputs.sources}
                began = time.process_time()
                commands = [driver.take(sources[topic], sent[topic], now) for topic in sent]
                seconds[which] += time.process_time() - began
                assert math.isfinite(commands[-1].speed)
        own, peer = (each / count * 1e3 for each in seconds)
        print(f"at {rate} Hz: {own:.2f} ms a scan against {peer:.2f}, {own / peer:.2f} times")


if __name__ == "__main__":
    main()
