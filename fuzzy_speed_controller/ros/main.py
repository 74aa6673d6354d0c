"""The node executables. Nothing heavy is imported until signals are taken care of."""

import importlib
import sys
from contextlib import ExitStack

from ..base import extras
from ..base.deadline import exit_within
from ..base.program import run_program

_CLASSES = {
    "world_node": "WorldNode",
    "sumo_node": "SumoNode",
    "gazebo_node": "GazeboNode",
    "leader_node": "LeaderNode",
    "relay_node": "RelayNode",
    "controller_node": "ControllerNode",
    "trainer_node": "TrainerNode",
}
_LEAVING = 3.0  # s; `ros2 launch` allows 5


def _run(name: str) -> int:
    code, teardown = 1, ExitStack()

    def body() -> int:
        extras.require("rclpy", "start a node without a sourced ROS installation")
        if name in ("gazebo_node", "relay_node"):
            from ..gazebo.installation import load_before_rclpy

            load_before_rclpy()
        from .nodes.runtime import run_node

        module = importlib.import_module(f"{__package__}.nodes.{name.removesuffix('_node')}")
        return run_node(getattr(module, _CLASSES[name]), teardown)

    with teardown:
        try:
            code = run_program(name, body)
        finally:
            # Fast DDS can spin for ever in DomainParticipant::set_listener, with the GIL held, if
            # a node is destroyed just as it hears of another's leaving. Our work is done by now.
            exit_within(_LEAVING, code)
    return code


def world_node() -> int:
    return _run("world_node")


def sumo_node() -> int:
    return _run("sumo_node")


def gazebo_node() -> int:
    return _run("gazebo_node")


def leader_node() -> int:
    return _run("leader_node")


def controller_node() -> int:
    return _run("controller_node")


def trainer_node() -> int:
    return _run("trainer_node")


if __name__ == "__main__":
    sys.exit(_run(sys.argv[1]))
