"""Detections from a scan or a cloud, along a path if there is one and else as we are turning."""

import cmath
import math
from collections import deque
from typing import Any

import numpy as np

from ...base.arrays import Points
from ...control.watchdog import JUMP
from ...perception import ranging
from ...perception.detection import Frame
from ...perception.scanner import Geometry, Scanner
from ...perception.segments import CLOUD_BEAM, as_scan
from ...perception.synchronizer import WAITING
from ...perception.way import Route, Way
from .. import wire
from ..settings import ControllerSettings

_FLOAT32, _FLOAT64 = 7, 8  # PointField's datatypes
_REACH = 200.0  # m of a path that are looked along, at full size
_LANE = 3.5  # m wide, at full size
_USUAL_STEP = 0.1  # s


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
        self.settings, self.scanner = settings, Scanner()
        self._frames: deque[tuple[int, Frame]] = deque(maxlen=WAITING)  # by stamp, newest first
        self.odometry: Any = None
        self.speed = self.sideways = self.yaw_rate = 0.0
        self.complaint = ""
        self._route: Route | None = None
        self._route_frame, self._time = "", math.nan

    @property
    def in_use(self) -> bool:
        return not math.isnan(self._time)

    def frame_at(self, stamp: int) -> Frame | None:
        """That of the newest message with this stamp; None for a bare gap."""
        return next((frame for each, frame in self._frames if each == stamp), None)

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
        if points is None:
            return math.nan
        return self._gap(as_scan(points), CLOUD_BEAM, message, now)

    def _gap(self, points: Points, beam: float, message: Any, now: float) -> float:
        gap, scale = self.settings.gap, self.settings.scale
        stamp = wire.nanoseconds(message.header.stamp)
        time = stamp / wire.SECOND or now
        dt, self._time = time - self._time, time
        if not 0 <= dt < JUMP:
            self.scanner, dt = Scanner(), _USUAL_STEP
        yaw_rate = self.yaw_rate
        velocity = complex(self.speed, self.sideways + yaw_rate * gap.mount)
        if not abs(velocity.real) + abs(velocity.imag) + abs(yaw_rate) < ranging.FARTHEST:
            velocity, yaw_rate = 0j, 0.0
        lane = max(gap.lane or _LANE * scale, gap.corridor)
        geometry = Geometry(gap.corridor, lane, gap.offset, scale)
        path = self._path(message.header.frame_id, geometry)
        self.scanner.move(velocity, yaw_rate, path, geometry, dt)
        points = points * gap.scale
        frame, nearest = self.scanner.frame(points[points != 0], beam, scale)
        self._frames.appendleft((stamp, frame))
        return nearest

    def _path(self, sensor_frame: str, geometry: Geometry) -> Way | None:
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
        path = self._route.ahead(
            at, heading, _REACH * geometry.scale, geometry.lane, geometry.scale
        )
        self.complaint = "" if path else "ignoring the path: we are not on it, or at its end"
        return path
