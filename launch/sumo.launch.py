"""Drive in Eclipse SUMO."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.launching.actions import describe
from fuzzy_speed_controller.ros.launching.bringup import SUMO


def generate_launch_description() -> LaunchDescription:
    return describe(SUMO, "sumo.launch.py")
