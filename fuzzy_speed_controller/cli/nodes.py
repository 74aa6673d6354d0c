"""Run a subcommand on ROS nodes, as train.launch.py would."""

import os
from argparse import ArgumentParser
from typing import Any

from ..base import extras
from ..report.progress import note
from ..ros.launching.bringup import TRAIN, TRAINER
from ..ros.launching.isolation import isolate
from ..ros.launching.supervisor import supervise
from ..ros.settings import TrainerSettings
from .common import add_setting_flags

NODE_FLAGS = ("namespace", "reset_service")


def add_node_flags(parser: ArgumentParser) -> None:
    add_setting_flags(parser, TrainerSettings(), ("reset_service",))
    parser.add_argument("--namespace", help="The namespace of the nodes.")
    parser.add_argument(
        "--network",
        action="store_true",
        help="Leave ROS discovery as the environment sets it, as an external world does. "
        "Otherwise it stays on loopback.",
    )


def run_on_nodes(given: dict[str, Any], network: bool, verb: str) -> int:
    """`given` are launch arguments. Returns the trainer's exit code."""
    extras.require("rclpy", f"{verb} over ROS")
    is_external = TRAIN.settings(TRAINER, given).world == "external"
    isolate(network or is_external)
    processes = TRAIN.plan(given)
    nodes = "the controller and the trainer" if is_external else "the three nodes"
    note(f"Starting {nodes} in ROS domain {os.environ['ROS_DOMAIN_ID']}.")
    return supervise(processes)
