"""What any bridge needs: publish one step's readings, and wait for controller_node's answer."""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock
from std_srvs.srv import SetBool

PRESETS = Path(__file__).resolve().parents[1] / "config/sims"


def arguments(about: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("--episodes", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0, help="Of the first episode.")
    parser.add_argument("--realtime", action="store_true", help="No faster than the wall clock.")
    parser.add_argument("--no-controller", action="store_true", help="Wait for one that you start.")
    return parser


def with_empty_road(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    about = "An empty road and no controller until Ctrl-C, for connect and calibrate --drive."
    parser.add_argument("--empty", action="store_true", help=about)
    return parser


class Bridge:
    def __init__(
        self,
        preset: str,
        kind: Any,
        topic: str,
        options: argparse.Namespace,
        parameters: dict[str, Any] | None = None,
    ) -> None:
        """`kind` and `topic` are the command's. `parameters` go over the preset's."""
        os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
        self._controller = None
        if not (options.no_controller or getattr(options, "empty", False)):
            path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
            program = shutil.which("controller_node", path=path) or "controller_node"
            command = [program, "--ros-args", "--params-file", str(PRESETS / f"{preset}.yaml")]
            for name, value in (parameters or {}).items():
                command += ["-p", f"controller_node:{name}:={value}"]
            self._controller = subprocess.Popen(command)
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        self.node, self._realtime = rclpy.create_node(f"{preset}_bridge"), options.realtime
        self._publishers: dict[str, Any] = {}
        self._answers: list[Any] = []
        self._clock, self._due = Clock(), 0.0
        self._enable = self.node.create_client(SetBool, "controller_node/enable")
        self.node.create_subscription(kind, topic, self._answers.append, 10)

    def __enter__(self) -> "Bridge":
        return self

    def __exit__(self, kind: object, *_: object) -> bool:
        if self._controller:
            self._controller.terminate()
            self._controller.wait()
        return kind is KeyboardInterrupt

    def new_episode(self) -> None:
        """Have the controller forget the last one."""
        for enabled in (False, True) if self._publishers else ():
            reply = self._enable.call_async(SetBool.Request(data=enabled))
            rclpy.spin_until_future_complete(self.node, reply, timeout_sec=5)
        self._wait(0.05, lambda: False)  # for the stop that it sends on being disabled

    def _wait(self, seconds: float, done: Callable[[], object]) -> None:
        deadline = time.monotonic() + seconds
        while not done() and (left := deadline - time.monotonic()) > 0:
            rclpy.spin_once(self.node, timeout_sec=left)

    def exchange(self, readings: dict[str, Any], dt: float) -> Any:
        """Move the clock on by `dt`, publish the readings by topic, and return the command."""
        now = self._clock.clock
        now.sec, now.nanosec = divmod(now.sec * 10**9 + now.nanosec + round(dt * 1e9), 10**9)
        if self._realtime:
            time.sleep(max(self._due - time.monotonic(), 0))
            self._due = time.monotonic() + dt
        rclpy.spin_once(self.node, timeout_sec=0)
        self._answers.clear()
        while not self._answers:  # the controller may not be there yet
            if self._controller and self._controller.poll() is not None:
                sys.exit("controller_node has ended")
            for topic, message in {**readings, "/clock": self._clock}.items():
                if topic not in self._publishers:
                    self._publishers[topic] = self.node.create_publisher(type(message), topic, 10)
                if hasattr(message, "header"):
                    message.header.stamp = now
                self._publishers[topic].publish(message)
            self._wait(1.0, lambda: self._answers)
        return self._answers[-1]
