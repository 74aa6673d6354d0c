"""Listen to the graph for a few seconds, and publish nothing."""

import math
import time
from collections import deque
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions

from ...base import interrupts
from ...base.errors import InputError
from ...perception.detection import Sight
from .. import wire
from ..settings import GapInput
from .fields import load_type
from .guesses import Topic
from .inputs import stated_sight

_OURS = ("/rosout", "/parameter_events", "/diagnostics")
_BULKY = ("Image", "CompressedImage", "OccupancyGrid", "MarkerArray", "TFMessage")


def _fields(message: Any, prefix: str = "") -> list[str]:
    """The paths of its floating-point numbers."""
    found = []
    for name in message.get_fields_and_field_types():
        value = getattr(message, name)
        if isinstance(value, float):
            found.append(prefix + name)
        elif hasattr(value, "get_fields_and_field_types"):
            found += _fields(value, f"{prefix}{name}.")
    return found


class _Ear:
    def __init__(self, node: Any, name: str, kind: Any) -> None:
        self.kind, self.last = kind, None
        self.stamps: deque[int] = deque(maxlen=2000)
        self.subscription = None
        if kind and kind.__name__ not in _BULKY:
            self.subscription = node.create_subscription(kind, name, self._hear, wire.LISTEN)

    def _hear(self, message: Any) -> None:
        self.last = message
        self.stamps.append(
            wire.nanoseconds(message.header.stamp) if hasattr(message, "header") else 0
        )


def _loaded(type_name: str) -> Any:
    try:
        return load_type(type_name)
    except InputError:
        return None


def survey(seconds: float) -> list[Topic]:
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node(
        "fuzzy_speed_connect", enable_rosout=False, start_parameter_services=False
    )
    ears: dict[str, tuple[str, _Ear]] = {}
    deadline, next_look = time.monotonic() + seconds, -math.inf
    while (now := time.monotonic()) < deadline:
        interrupts.check()
        if now > next_look:
            next_look = now + 0.2
            for name, (type_name, *_) in node.get_topic_names_and_types():
                if name not in ears and name not in _OURS:
                    ears[name] = type_name, _Ear(node, name, _loaded(type_name))
        rclpy.spin_once(node, timeout_sec=0.05)
    return [
        Topic(
            name,
            type_name,
            ear.kind is not None,
            tuple(_fields(ear.kind())) if ear.kind else (),
            node.count_publishers(name),
            node.count_subscribers(name) - (ear.subscription is not None),
            tuple(ear.stamps),
            stated_sight(ear.last, GapInput()) if ear.last else Sight(),
        )
        for name, (type_name, ear) in sorted(ears.items())
    ]
