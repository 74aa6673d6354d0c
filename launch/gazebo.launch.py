"""Drive behind a leader in Gazebo, with a lidar."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.launching.actions import describe
from fuzzy_speed_controller.ros.launching.bringup import GAZEBO


def generate_launch_description() -> LaunchDescription:
    return describe(GAZEBO, "gazebo.launch.py")
