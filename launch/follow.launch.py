"""Watch learned weights drive in the built-in world."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.launching.actions import describe
from fuzzy_speed_controller.ros.launching.bringup import FOLLOW


def generate_launch_description() -> LaunchDescription:
    return describe(FOLLOW, "follow.launch.py")
