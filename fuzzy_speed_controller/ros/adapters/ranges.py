"""The gap from a scan or a cloud, along a path if there is one and else as we are turning."""

import cmath
import math
from typing import Any

import numpy as np

from ...base.arrays import Points
from ...perception import ranging
from ...perception.corridor import Corridor, Movement, Widths
from ...perception.way import Route, Way
from .. import wire
from ..settings import ControllerSettings

_FLOAT32, _FLOAT64 = 7, 8  # PointField's datatypes
_REACH = 200.0  # m of a path that are looked along, at full size
_USUAL_STEP, _JUMP = 0.1, 5.0  # s


def pose_of(odometry: Any) -> tuple[complex, complex]:
    """The position, and the heading as a unit vector."""
    pose = odometry.pose.pose
    q = pose.orientation
    heading = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
    return complex(pose.position.x, pose.position.y), cmath.rect(1.0, heading)


def _cloud_points(message: Any, floor: float) -> Points | None:
    order = ">" if message.is_bigendian else "<"
    formats = {_FLOAT32: f"{order}f4", _FLOAT64: f"{order}f8"}
    fields = {field.name: field for field in message.fields}
    if not (message.width and message.height):
        return np.zeros(0, complex)
    shape = message.height, message.width
    strides = max(message.row_step, message.width * message.point_step), message.point_step
    if not 0 < message.height * message.width * message.point_step <= len(message.data):
        return None
    try:
        columns: list[Any] = [
            np.ndarray(shape, formats[f.datatype], message.data, f.offset, strides)
            for f in (fields[name] for name in "xyz")
        ]
    except (KeyError, TypeError, ValueError):
        return None
    x, y, z = columns
    kept = (z > floor) & (np.abs(x) < ranging.FARTHEST) & (np.abs(y) < ranging.FARTHEST) & (x != 0)
    return None if np.isnan(x).all() else x[kept].astype(float) + 1j * y[kept].astype(float)


class RangeFinder:
    def __init__(self, settings: ControllerSettings) -> None:
        self.settings, self.corridor = settings, Corridor()
        self.odometry: Any = None
        self.speed = self.sideways = self.yaw_rate = 0.0
        self.complaint = ""
        self._route: Route | None = None
        self._route_frame, self._time = "", math.nan

    @property
    def in_use(self) -> bool:
        return not math.isnan(self._time)

    def take_path(self, message: Any) -> None:
        positions = (each.pose.position for each in message.poses)
        vertices = np.array([complex(each.x, each.y) for each in positions], complex)
        self._route = Route(vertices) if len(vertices) else None
        self._route_frame, self.complaint = message.header.frame_id, ""

    def from_scan(self, message: Any, now: float) -> float:
        gap, ranges = self.settings.gap, np.asarray(message.ranges, dtype=float)
        if not math.isfinite(message.angle_min + message.angle_increment):
            return math.nan
        angles = message.angle_min - gap.ahead + message.angle_increment * np.arange(len(ranges))
        limits = message.range_min, message.range_max
        points, otherwise = ranging.from_scan(ranges, angles, *limits, gap.corridor)
        found = self._gap(points, abs(message.angle_increment), message, now)
        return otherwise if found == math.inf or otherwise == -math.inf else found

    def from_cloud(self, message: Any, now: float) -> float:
        points = _cloud_points(message, self.settings.gap.floor)
        return math.nan if points is None else self._gap(points, 0.0, message, now)

    def _gap(self, points: Points, beam: float, message: Any, now: float) -> float:
        gap, scale = self.settings.gap, self.settings.scale
        time = wire.nanoseconds(message.header.stamp) / wire.SECOND or now
        dt, self._time = time - self._time, time
        if not 0 <= dt < _JUMP:
            self.corridor, dt = Corridor(), _USUAL_STEP
        velocity = complex(self.speed, self.sideways + self.yaw_rate * gap.mount)
        sound = abs(velocity.real) + abs(velocity.imag) + abs(self.yaw_rate) < ranging.FARTHEST
        movement = Movement(velocity, self.yaw_rate) if sound else Movement()
        widths = Widths(gap.corridor, max(gap.lane or 3.5 * scale, gap.corridor), scale)
        path = self._path(message.header.frame_id, widths)
        return self.corridor.gap(points * gap.scale, beam, movement, path, widths, dt)

    def _path(self, sensor_frame: str, widths: Widths) -> Way | None:
        if self._route is None:
            return None
        frame, odometry, mount = self._route_frame, self.odometry, self.settings.gap.mount
        if frame and frame == sensor_frame:
            at, heading = 0j, 1 + 0j
        elif frame and frame in ("base_link", odometry and odometry.child_frame_id):
            at, heading = complex(mount), 1 + 0j
        elif odometry and frame in ("", odometry.header.frame_id or frame):
            at, heading = pose_of(odometry)
            at += mount * heading
        else:
            self.complaint = f"ignoring the path: no Odometry gives our pose in its frame '{frame}'"
            return None
        path = self._route.ahead(at, heading, _REACH * widths.scale, widths.lane)
        self.complaint = "" if path else "ignoring the path: we are not on it, or at its end"
        return path
