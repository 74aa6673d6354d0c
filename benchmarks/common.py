"""What the ROS benchmarks share."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions

from fuzzy_speed_controller.base.interrupts import end_with_parent

NODE = [sys.executable, "-m", "fuzzy_speed_controller.ros.main"]


def new_node(name: str) -> Any:
    """Start ROS, leaving signals as they are so that a benchmark can be ended."""
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    return rclpy.create_node(name)


@contextlib.contextmanager
def running(*commands: list[str]) -> Iterator[list[subprocess.Popen[bytes]]]:
    processes = [
        subprocess.Popen(command, stderr=subprocess.DEVNULL, preexec_fn=end_with_parent)
        for command in commands
    ]
    try:
        yield processes
    finally:
        for process in processes:
            process.terminate()
            process.wait()
