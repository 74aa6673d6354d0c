"""Train over ROS: a world, a controller and a trainer, until the trainer ends."""

from launch import LaunchDescription

from fuzzy_speed_controller.ros.launching.actions import describe
from fuzzy_speed_controller.ros.launching.bringup import TRAIN


def generate_launch_description() -> LaunchDescription:
    return describe(TRAIN, "train.launch.py")
