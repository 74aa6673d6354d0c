"""Optional dependencies, and what to say when one is absent."""

from importlib.util import find_spec

from .errors import InputError

_EXTRAS = {
    "rclpy": "ros",
    "matplotlib": "plot",
    "numba": "fast",
    "distributed": "cluster",
    "libsumo": "sumo",
    "dateutil": "dates",
    "rosbags": "bags",
}


def available(module: str) -> bool:
    return find_spec(module) is not None


def missing(module: str) -> str:
    extra = _EXTRAS[module]
    return f"{module} is not installed (the '{extra}' extra: pip install '.[{extra}]' in a clone)"


def require(module: str, purpose: str) -> None:
    if not available(module):
        raise InputError(f"cannot {purpose}: {missing(module)}")
