"""Drive in Eclipse SUMO."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.bringup import SUMO
from fuzzy_speed_controller.ros.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(SUMO, "sumo.launch.py")
