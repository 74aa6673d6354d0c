"""Watch learned weights drive in the built-in world."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.bringup import FOLLOW
from fuzzy_speed_controller.ros.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(FOLLOW, "follow.launch.py")
