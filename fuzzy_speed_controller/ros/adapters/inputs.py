"""Adapters from any simulator's messages to a gap and two speeds."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ...base.errors import InputError, inside
from ...perception import ranging
from ...perception.detection import Sight
from ...perception.synchronizer import GAP, LEAD_SPEED, NAMES, SPEED
from ..settings import ControllerSettings, GapInput, Input
from .fields import getter, load_type, usual_fields
from .ranges import RangeFinder, pose_of

Reader = Callable[[Any, float], float]  # of a message, and the node's time


class Source(NamedTuple):
    role: int  # GAP, SPEED or LEAD_SPEED
    topic: str
    kind: Any
    read: Reader


def number_reader(kind: Any, settings: Input, usual: str) -> Callable[[Any], float]:
    path = settings.field or usual or ("data" if hasattr(kind, "data") else "")
    if not path:
        raise InputError(f"field: name the field of {kind.__name__} to read")
    with inside("field"):
        read, scale = getter(kind, path), settings.scale
    return read if scale == 1 else lambda message: read(message) * scale


def stated_sight(message: Any, settings: GapInput) -> Sight:
    """The gaps that a Range or a LaserScan says that it can see."""
    for names in (("min_range", "max_range"), ("range_min", "range_max")):
        least, most = (getattr(message, name, math.nan) * settings.scale for name in names)
        if 0 <= least < most:
            return Sight(least - settings.offset, most - settings.offset)
    return Sight()


class Inputs:
    """The sources that the settings describe. Creating it checks every type and field."""

    def __init__(self, settings: ControllerSettings) -> None:
        self.finder = RangeFinder(settings)
        self.sources: list[Source] = []
        self.listeners: list[tuple[Any, str, Callable[[Any], None]]] = []  # type, topic, callback
        for index in (SPEED, GAP, LEAD_SPEED):
            each = getattr(settings, NAMES[index])
            if each.topic:
                with inside(NAMES[index]):
                    kind = load_type(each.type)
                    read = self._reader(index, kind, each)
                self.sources.append(Source(index, each.topic, kind, read))
        if settings.yaw_rate.topic:
            with inside("yaw_rate"):
                self._listen_for_the_yaw_rate(settings.yaw_rate)
        if settings.path.topic:
            path = load_type("nav_msgs/Path")
            self.listeners.append((path, settings.path.topic, self.finder.take_path))

    def _listen_for_the_yaw_rate(self, settings: Input) -> None:
        kind = load_type(settings.type)
        read = number_reader(kind, settings, usual_fields(kind).yaw_rate)
        self.listeners.append(
            (kind, settings.topic, lambda message: setattr(self.finder, "yaw_rate", read(message)))
        )

    def _reader(self, index: int, kind: Any, settings: Any) -> Reader:
        if index == GAP:
            read, offset = self._gap_reader(kind, settings), settings.offset
            return (lambda message, now: read(message, now) - offset) if offset else read
        usual, finder = usual_fields(kind), self.finder
        speed = number_reader(kind, settings, usual.speed)
        if index == LEAD_SPEED:
            return lambda message, _: speed(message)
        more = {"sideways": usual.sideways}
        more["yaw_rate"] = "" if finder.settings.yaw_rate.topic else usual.yaw_rate
        getters = {name: getter(kind, path) for name, path in more.items() if path}

        def keeping_our_motion(message: Any, _now: float) -> float:
            finder.odometry = message if kind.__name__ == "Odometry" else None
            for name, get in getters.items():
                setattr(finder, name, get(message))
            finder.speed = speed(message)
            return finder.speed

        return keeping_our_motion

    def _gap_reader(self, kind: Any, settings: GapInput) -> Reader:
        scale = settings.scale
        readers: dict[str, Reader] = {
            "Range": lambda m, _: ranging.from_range(m.range, m.min_range, m.max_range) * scale,
            "LaserScan": self.finder.from_scan,
            "PointCloud2": self.finder.from_cloud,
            "Odometry": lambda message, _: self._between_poses(message) * scale,
        }
        if settings.field or kind.__name__ not in readers:
            read = number_reader(kind, settings, "")
            return lambda message, _: read(message)
        if kind.__name__ == "Odometry" and self.sources[0].kind is not kind:
            raise InputError("the leader's Odometry gives a gap only if speed.type is Odometry too")
        return readers[kind.__name__]

    def _between_poses(self, leader: Any) -> float:
        if self.finder.odometry is None:
            return math.nan
        return ranging.from_poses(*pose_of(self.finder.odometry), pose_of(leader)[0])
