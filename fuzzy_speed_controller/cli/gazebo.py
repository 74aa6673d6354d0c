"""Drive a scenario in Gazebo, behind a leader and with a lidar. It needs no ros2 launch."""

import os
from argparse import ArgumentParser, Namespace

from ..base import extras
from ..report.progress import note
from ..ros.launching.bringup import GAZEBO
from ..ros.launching.isolation import isolate
from ..ros.launching.supervisor import supervise
from ..ros.settings import LeaderSettings
from .common import WEIGHTS_HELP, add_setting_flags, given_flags

_FLAGS = ("scenario", "weights", "params_file", "gui", "json")


def add_arguments(parser: ArgumentParser) -> None:
    add_setting_flags(parser, LeaderSettings(), ("scenario",))
    parser.add_argument("--weights", help=f"{WEIGHTS_HELP} Default: road")
    parser.add_argument("--params-file", metavar="FILE", help=GAZEBO.arguments()["params_file"])
    parser.add_argument("--gui", action="store_true", help="Open Gazebo's own window.")


def run(arguments: Namespace) -> int:
    extras.require("rclpy", "drive in Gazebo")
    isolate(network=False)
    processes = GAZEBO.plan(given_flags(arguments, _FLAGS))
    note(f"Starting Gazebo and the controller in ROS domain {os.environ['ROS_DOMAIN_ID']}.")
    return supervise(processes)
