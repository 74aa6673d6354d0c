"""Adapters from any simulator's messages to a gap and two speeds."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import InputError, inside
from ...perception import ranging
from ...perception.synchronizer import GAP, LEAD_SPEED, NAMES, SPEED
from ...perception.tracker import Sight
from ..settings import ControllerSettings, GapInput, Input
from .fields import getter, load_type, usual_fields

Reader = Callable[[Any], float]
_FLOAT32, _FLOAT64 = 7, 8  # PointField's datatypes


class Source(NamedTuple):
    role: int  # GAP, SPEED or LEAD_SPEED
    topic: str
    kind: Any
    read: Reader


def number_reader(kind: Any, settings: Input, usual: str) -> Reader:
    path = settings.field or usual or ("data" if hasattr(kind, "data") else "")
    if not path:
        raise InputError(f"field: name the field of {kind.__name__} to read")
    with inside("field"):
        read, scale = getter(kind, path), settings.scale
    return read if scale == 1 else lambda message: read(message) * scale


def _scan(message: Any, settings: GapInput) -> float:
    ranges = np.asarray(message.ranges, dtype=float)
    if not math.isfinite(message.angle_min + message.angle_increment):
        return math.nan
    angles = message.angle_min - settings.ahead + message.angle_increment * np.arange(len(ranges))
    return ranging.from_scan(
        ranges, angles, message.range_min, message.range_max, settings.corridor
    )


def _cloud(message: Any, settings: GapInput) -> float:
    order = ">" if message.is_bigendian else "<"
    formats = {_FLOAT32: f"{order}f4", _FLOAT64: f"{order}f8"}
    fields = {field.name: field for field in message.fields}
    if not (message.width and message.height):
        return math.inf
    shape = message.height, message.width
    strides = max(message.row_step, message.width * message.point_step), message.point_step
    if not 0 < message.height * message.width * message.point_step <= len(message.data):
        return math.nan
    try:
        columns: list[Any] = [
            np.ndarray(shape, formats[f.datatype], message.data, f.offset, strides)
            for f in (fields[name] for name in "xyz")
        ]
    except (KeyError, TypeError, ValueError):
        return math.nan
    x, y, z = columns
    if np.isnan(x).all():
        return math.nan
    return ranging.from_points(x[z > settings.floor], y[z > settings.floor], settings.corridor)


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
        self._own_odometry: Any = None
        self.sources: list[Source] = []
        for index in (SPEED, GAP, LEAD_SPEED):
            each = getattr(settings, NAMES[index])
            if each.topic:
                with inside(NAMES[index]):
                    kind = load_type(each.type)
                    read = self._reader(index, kind, each)
                self.sources.append(Source(index, each.topic, kind, read))

    def _reader(self, index: int, kind: Any, settings: Any) -> Reader:
        if index == GAP:
            read, offset = self._gap_reader(kind, settings), settings.offset
            return (lambda message: read(message) - offset) if offset else read
        speed = number_reader(kind, settings, usual_fields(kind)[0])
        if index == LEAD_SPEED or kind.__name__ != "Odometry":
            return speed

        def keeping_the_pose(message: Any) -> float:
            self._own_odometry = message
            return speed(message)

        return keeping_the_pose

    def _gap_reader(self, kind: Any, settings: GapInput) -> Reader:
        readers: dict[str, Reader] = {
            "Range": lambda m: ranging.from_range(m.range, m.min_range, m.max_range),
            "LaserScan": lambda message: _scan(message, settings),
            "PointCloud2": lambda message: _cloud(message, settings),
            "Odometry": self._between_poses,
        }
        if settings.field or kind.__name__ not in readers:
            return number_reader(kind, settings, "")
        if kind.__name__ == "Odometry" and self.sources[0].kind is not kind:
            raise InputError("the leader's Odometry gives a gap only if speed.type is Odometry too")
        read, scale = readers[kind.__name__], settings.scale
        return read if scale == 1 else lambda message: read(message) * scale

    def _between_poses(self, leader: Any) -> float:
        if self._own_odometry is None:
            return math.nan
        own, theirs = self._own_odometry.pose.pose, leader.pose.pose.position
        q = own.orientation
        heading = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
        return ranging.from_poses((own.position.x, own.position.y), heading, (theirs.x, theirs.y))
