"""Find Gazebo, and a way to reach it from ROS."""

import importlib
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..files.shipped import config_folder

FOLDER_VARIABLE = "FUZZY_SPEED_GAZEBO"
HOW_TO_GET_IT = (
    "With ROS 2 Jazzy: sudo apt install ros-jazzy-ros-gz. Without ROS: run 'make gazebo' in a "
    "clone, which takes it from conda-forge"
)
# Gazebo's Python packages: those of Jetty and later, of Ionic, and of Harmonic.
_BINDINGS = {
    "gz.transport": "gz.msgs",
    "gz.transport14": "gz.msgs11",
    "gz.transport13": "gz.msgs10",
}


def _conda_environment(name: str) -> Path:
    """Where `make gazebo` installs what is missing: `sim` is Gazebo, and `python` its package."""
    folder = os.environ.get(FOLDER_VARIABLE) or config_folder().parent / ".gazebo"
    return Path(folder, name).absolute()


def server() -> tuple[str, dict[str, str]]:
    """The `gz` program, and the environment variables that it needs."""
    prefix = _conda_environment("sim")
    if not any(prefix.glob("share/gz/sim*.yaml")):
        if program := shutil.which("gz"):
            return program, {}
        raise InputError(f"Gazebo is not installed. {HOW_TO_GET_IT}")
    return str(prefix / "bin/gz"), {
        "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ.get('PATH', '')}",
        "CONDA_PREFIX": str(prefix),
        "GZ_CONFIG_PATH": str(prefix / "share/gz"),
        "OGRE2_RESOURCE_PATH": str(prefix / "lib/OGRE-Next"),
    }


def real_bridge() -> Path | None:
    """ros_gz_bridge's program, if a sourced ROS has it."""
    prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    programs = (Path(each, "lib/ros_gz_bridge/parameter_bridge") for each in prefixes)
    return next(filter(Path.is_file, programs), None)


def _transport_package() -> str:
    python = f"python{sys.version_info.major}.{sys.version_info.minor}"
    folder = _conda_environment("python") / "lib" / python / "site-packages"
    if folder.is_dir() and str(folder) not in sys.path:
        sys.path.append(str(folder))
    for name in _BINDINGS:
        if any(Path(each or ".", *name.split(".")).is_dir() for each in sys.path):
            return name
    raise InputError(
        f"neither ros_gz_bridge nor Gazebo's package for {python} is installed. {HOW_TO_GET_IT}"
    )


def require() -> None:
    """Say what is missing before anything is started."""
    server()
    if not real_bridge():
        _transport_package()


def load_before_rclpy() -> None:
    """rclpy would load an older C++ library than Gazebo's Python package needs."""
    if not real_bridge():
        transport()


def transport() -> Any:
    return importlib.import_module(_transport_package())


def message_type(name: str) -> Any:
    """The class for a name such as gz.msgs.LaserScan."""
    kind = name.rpartition(".")[2]
    module = "".join(f"_{each.lower()}" if each.isupper() else each for each in kind).lstrip("_")
    module = module.replace("laser_scan", "laserscan")
    return getattr(importlib.import_module(f"{_BINDINGS[_transport_package()]}.{module}_pb2"), kind)
