"""Optional dependencies, and what to say when one is absent."""

import os
import sys
from importlib.util import find_spec

from .errors import InputError

_EXTRAS = {
    "rclpy": "ros",
    "matplotlib": "plot",
    "numba": "fast",
    "distributed": "cluster",
    "gymnasium": "gym",
    "libsumo": "sumo",
    "dateutil": "dates",
    "rosbags": "bags",
    "scipy": "calibrate",
    "ruamel.yaml": "calibrate",
}
_IN_THE_MANIFEST = ("matplotlib", "dateutil", "rosbags", "scipy", "ruamel.yaml")  # package.xml


def available(module: str) -> bool:
    package = module.partition(".")[0]  # without which looking for a part of it would raise
    return find_spec(package) is not None and find_spec(module) is not None


def missing(module: str) -> str:
    extra = _EXTRAS[module]
    how = f"the '{extra}' extra: pip install '.[{extra}]' in a clone"
    if module == "rclpy":
        how += ", or source a ROS 2 installation"
    elif os.environ.get("COLCON_PREFIX_PATH"):  # the extra would install a second copy of us
        how = f"the '{extra}' extra; in a colcon workspace, {_remedy(module)}"
    return f"{module} is not installed ({how})"


def _remedy(module: str) -> str:
    if module in _IN_THE_MANIFEST:
        return "run 'rosdep install --from-paths src --ignore-src'"
    return f"install it for ROS's Python: {sys.executable} -m pip install {module}"


def require(module: str, purpose: str) -> None:
    if not available(module):
        raise InputError(f"cannot {purpose}: {missing(module)}")
