"""Listen to the graph for a few seconds, and publish nothing."""

import math
import time
from collections import deque
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions

from ...base import interrupts
from ...base.errors import InputError
from ...inputs.fields import load_type
from ...inputs.messages import ODOMETRY, TRANSFORMS, stamp_of, type_name
from ...inputs.paths import PATH_TYPES
from ...inputs.sensors.sensor import stated_sight
from ...inputs.settings import GapInput
from ...perception.detection import Sight
from ...tools.topic_guesses import Topic
from .. import qos

_OURS = ("/rosout", "/parameter_events", "/diagnostics")
_BULKY = ("Image", "CompressedImage", "OccupancyGrid", "MarkerArray")
_MOST = 2000  # stamps, transforms or poses that are kept of a topic
_RECENT = 5  # messages that are kept of any other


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
        self.kind = kind
        self.stamps: deque[int] = deque(maxlen=_MOST)
        full_type = type_name(kind) if kind else ""
        kept = _MOST if full_type in (TRANSFORMS, ODOMETRY) else _RECENT
        self.recent: deque[tuple[float, Any]] = deque(maxlen=kept)
        self.listener = None
        if kind and kind.__name__ not in _BULKY:
            lasting = name.endswith("/tf_static") or full_type in PATH_TYPES
            self.listener = qos.Listener(node, kind, name, self._hear, lasting)

    def _hear(self, message: Any) -> None:
        self.recent.append((time.monotonic(), message))
        self.stamps.append(stamp_of(message))


def _loaded(name: str) -> Any:
    try:
        return load_type(name)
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
            for name, (kind, *_) in node.get_topic_names_and_types():
                if name not in ears and name not in _OURS:
                    ears[name] = kind, _Ear(node, name, _loaded(kind))
                if name in ears and (listener := ears[name][1].listener):
                    listener.follow()
        rclpy.spin_once(node, timeout_sec=0.05)
    return [
        Topic(
            name,
            kind,
            ear.kind is not None,
            tuple(_fields(ear.kind())) if ear.kind else (),
            node.count_publishers(name),
            node.count_subscribers(name) - (ear.listener.subscriptions if ear.listener else 0),
            tuple(ear.stamps),
            stated_sight(ear.recent[-1][1], GapInput()) if ear.recent else Sight(),
            tuple(ear.recent),
        )
        for name, (kind, ear) in sorted(ears.items())
    ]
