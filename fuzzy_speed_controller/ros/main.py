"""The node executables. Nothing heavy is imported until signals are taken care of."""

import importlib
import sys

from ..base import extras
from ..base.program import run_program


def _run(name: str) -> int:
    def body() -> int:
        extras.require("rclpy", "start a node without a sourced ROS installation")
        from .runtime import ros_context

        with ros_context():
            code: int = importlib.import_module(f"{__package__}.{name}").main()
        return code

    return run_program(name, body)


def world_node() -> int:
    return _run("world_node")


def sumo_node() -> int:
    return _run("sumo_node")


def controller_node() -> int:
    return _run("controller_node")


def trainer_node() -> int:
    return _run("trainer_node")


if __name__ == "__main__":
    sys.exit(_run(sys.argv[1]))
