"""Turn a plan from `bringup` into launch_ros actions. Only the launch files import this."""

import os
import shlex
import sys
from typing import Any

from ament_index_python.packages import (
    PackageNotFoundError,
    get_package_prefix,
    get_package_share_directory,
)
from launch import LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    GroupAction,
    IncludeLaunchDescription,
    LogInfo,
    OpaqueFunction,
    Shutdown,
)
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node

from ...base.errors import InputError, RunError
from ...files.shipped import PACKAGE
from ...gazebo.installation import real_bridge, server
from ..views.viewers import viewers
from .bringup import CONTROLLER, TRAINER, Launch, Process
from .simulation import Simulation, keep_to_itself


def describe(launch: Launch, file_name: str) -> LaunchDescription:
    arguments = launch.arguments()

    def start(context: Any) -> list[Any]:
        if any(word.endswith(file_name) for word in sys.argv):  # not included by another file
            typed = [word.partition(":=")[0] for word in context.argv]
            launch.check_names(typed)
        given = {name: context.launch_configurations[name] for name in arguments}
        # An including file may have pushed a namespace of its own.
        pushed = context.launch_configurations.get("ros_namespace", "")
        if pushed and not given["namespace"].startswith("/"):
            given["namespace"] = f"{pushed.rstrip('/')}/{given['namespace']}"
        processes = launch.plan(given)
        training = any(process.executable == TRAINER for process in processes)
        first = next(process for process in processes if process.node == CONTROLLER)
        wanted = viewers(given, first.settings, first.namespace)
        shown = [_viewer(*each, first.namespace) for each in wanted]
        nodes = [_node(process, training, bool(shown)) for process in processes]
        for process in processes:
            if process.simulation:
                nodes += _gazebo(process.simulation, process.namespace, context)
        return nodes + shown

    declared = [
        DeclareLaunchArgument(name, default_value="", description=text)
        for name, text in arguments.items()
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start)])


def _gazebo(simulation: Simulation, namespace: str, context: Any) -> list[Any]:
    try:
        folder = get_package_share_directory("ros_gz_sim")
    except PackageNotFoundError:
        folder = ""
    if not (folder and real_bridge()):
        raise InputError(
            "ros_gz_sim or ros_gz_bridge is not installed, or not sourced. "
            "To get them: sudo apt install ros-$ROS_DISTRO-ros-gz"
        )
    keep_to_itself()
    context.environment.update(server()[1])
    arguments = {"gz_args": shlex.join(simulation.gazebo_arguments()), "on_exit_shutdown": "true"}
    source = PythonLaunchDescriptionSource(os.path.join(folder, "launch", "gz_sim.launch.py"))
    gazebo = IncludeLaunchDescription(source, launch_arguments=arguments.items())
    bridge = Node(
        package="ros_gz_bridge",
        executable="parameter_bridge",
        namespace=f"/{namespace}",
        arguments=simulation.bridge_arguments(namespace),
        output="screen",
        on_exit=Shutdown(reason="the bridge has ended"),
    )
    return [
        LogInfo(msg=f"For Gazebo's tools: export GZ_PARTITION={os.environ['GZ_PARTITION']}"),
        # ros_gz_sim starts Gazebo from a shell, which would keep launch's signals from it.
        GroupAction([gazebo], launch_configurations={"launch-prefix": "exec"}),
        bridge,
    ]


def _viewer(package: str, command: list[str], namespace: str) -> Node:
    try:
        get_package_prefix(package)
    except PackageNotFoundError:
        raise InputError(f"the ROS package {package} is not installed, or not sourced") from None
    program, *arguments = command
    return Node(
        package=None if os.path.isabs(program) else package,
        executable=program,
        exec_name=package,
        namespace=f"/{namespace}",
        arguments=arguments,
        output="screen",
    )


def _node(process: Process, training: bool, watched: bool) -> Node:
    def on_exit(event: Any, context: Any) -> list[Any]:
        if context.is_shutdown:
            return []
        if event.returncode:
            # Raising is the only way to make `ros2 launch` itself exit non-zero.
            raise RunError(f"{process.executable} ended with exit code {event.returncode}")
        if training and process.executable != TRAINER:
            return []
        if training and watched:
            return [LogInfo(msg="The training has ended. Close its windows, or press Ctrl-C.")]
        return [Shutdown(reason=f"{process.executable} has ended")]

    return Node(
        package=PACKAGE,
        executable=process.executable,
        namespace=f"/{process.namespace}",
        arguments=process.arguments(),
        output="screen",
        on_exit=on_exit,
    )
