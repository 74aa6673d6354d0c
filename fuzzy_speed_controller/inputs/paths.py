"""The path that we are meant to drive: where it lies now, and whether it still counts."""

import math
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..perception.path import Polyline, Route
from ..perception.scanner import Geometry
from .messages import Unusable, frame_of, stamp_of, type_of
from .own_car import Mounting, OwnCar
from .poses import inverse, on_the_plane
from .stream import Stream

REACH = 200.0  # m of a path that are looked along, at full size
# A path that has come this often is being sent regularly, and expires after as many misses.
RENEWALS = 3
BURST = 2.0  # s in which a path may be sent several times, and still count as sent once
PATH_TYPES = {  # and the field in which each has its poses
    "nav_msgs/msg/Path": "poses",
    "autoware_planning_msgs/msg/Trajectory": "points",
    "autoware_auto_planning_msgs/msg/Trajectory": "points",
}


def check_path_type(example: Any) -> None:
    if type_of(example) not in PATH_TYPES:
        raise InputError(f"type: {type_of(example)} is none of {', '.join(PATH_TYPES)}")


class PathKeeper:
    def __init__(self, car: OwnCar) -> None:
        self._car = car
        self._routes = Stream[Route | None]()  # by arrival, as a plan's stamp may be of any age
        self._frame, self._last = "", (0, b"")
        self._renewals, self._first_heard = 0, math.nan
        self.complaint = ""

    def take(self, message: Any, now: float) -> None:
        """A message that comes twice, as a latched one may, is a sign of life but no renewal."""
        positions = (each.pose.position for each in getattr(message, PATH_TYPES[type_of(message)]))
        vertices = np.array([complex(each.x, each.y) for each in positions], complex)
        paused = self._routes.silence(now) > self._until_missed
        if paused or not now >= self._first_heard:
            self._renewals, self._first_heard = 0, now
        elif (stamp_of(message), vertices.tobytes()) != self._last:
            self._renewals += 1
        self._last = stamp_of(message), vertices.tobytes()
        self._routes.add(0, Route(vertices) if len(vertices) else None, now)
        self._frame, self.complaint = frame_of(message), ""

    def ahead(
        self, sensor: tuple[str, Mounting], geometry: Geometry, stamp: int, now: float
    ) -> Polyline | None:
        """The path ahead, from the middle of the car at the sensor.

        The sensor comes with its frame.
        """
        if not self._routes.count or (route := self._routes.values[-1]) is None:
            return None
        frame, (sensor_frame, mounting) = self._frame, sensor
        moves_with_us = bool(frame) and not self._car.is_world(frame, now)
        if moves_with_us and frame == sensor_frame:
            transform = mounting.transform.copy()
            transform[:2, 3] = mounting.position.real, mounting.position.imag
        else:
            try:
                transform = self._car.from_world(frame, stamp, now)
            except Unusable as cause:
                self.complaint = f"ignoring the path: {cause}"
                return None
        if self._routes.silence(now) > self._lifetime(moves_with_us):
            self.complaint = "ignoring the path: it is stale (path.timeout)"
            return None
        at, heading = on_the_plane(inverse(transform))
        at += mounting.position.real * heading
        scale = geometry.scale
        path = route.ahead(at, heading, REACH * scale, geometry.lane, scale)
        self.complaint = "" if path else "ignoring the path: we are not on it, or at its end"
        return path

    def _lifetime(self, moves_with_us: bool) -> float:
        """A path on the map that was sent once stays true. One that was being renewed does not."""
        settings, routes = self._car.settings, self._routes
        if settings.path.timeout is not None:
            return settings.path.timeout
        renewed = self._renewals >= RENEWALS and routes.heard - self._first_heard > BURST
        return self._until_missed if renewed or moves_with_us else math.inf

    @property
    def _until_missed(self) -> float:
        return self._car.settings.timeout + RENEWALS * self._routes.interval
