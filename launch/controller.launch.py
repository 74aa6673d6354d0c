"""The controller alone, wired to another simulator by a preset."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.launching.actions import describe
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER_ALONE


def generate_launch_description() -> LaunchDescription:
    return describe(CONTROLLER_ALONE, "controller.launch.py")
