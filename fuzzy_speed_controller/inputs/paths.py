"""The path that we are meant to drive: where it lies now, and whether it still counts."""

import math
from collections import deque
from typing import Any

import numpy as np

from ..perception.scanner import Geometry
from ..perception.transforms import inverse, on_the_plane
from ..perception.way import Polyline, Route
from .own_car import Mounting, OwnCar, frame_of
from .settings import ControllerSettings

_REACH = 200.0  # m of a path that are looked along, at full size
_RENEWALS = 3  # that show a path to be sent regularly, and that may then be missed
_BURST = 2.0  # s in which a path may be sent several times, and still count as sent once


class PathKeeper:
    def __init__(self, car: OwnCar) -> None:
        self._car = car
        self._route: Route | None = None
        self._frame = ""
        self._first_heard, self._heard = math.nan, deque[float](maxlen=_RENEWALS + 1)
        self.complaint = ""

    def take(self, message: Any, now: float) -> None:
        positions = (each.pose.position for each in message.poses)
        vertices = np.array([complex(each.x, each.y) for each in positions], complex)
        self._route = Route(vertices) if len(vertices) else None
        self._frame, self.complaint = frame_of(message), ""
        if not self._heard or now < self._heard[-1]:
            self._first_heard = now
            self._heard.clear()
        self._heard.append(now)

    def ahead(
        self,
        sensor: tuple[str, Mounting],
        geometry: Geometry,
        settings: ControllerSettings,
        stamp: int,
        now: float,
    ) -> Polyline | None:
        """From the car's middle abreast of the sensor, which is given with its frame."""
        if self._route is None:
            return None
        frame, (sensor_frame, mounting) = self._frame, sensor
        moves_with_us = frame in self._car.base_frames
        if frame and frame == sensor_frame and not self._car.is_world(frame):
            transform, moves_with_us = mounting.transform.copy(), True
            transform[:2, 3] = mounting.position.real, mounting.position.imag
        elif (found := self._car.from_world(frame, stamp, now)) is not None:
            transform = found
        else:
            self.complaint = (
                f"ignoring the path: neither TF nor an Odometry gives our pose in '{frame}'"
            )
            return None
        if now - self._heard[-1] > self._lifetime(settings, moves_with_us):
            self.complaint = "ignoring the path: it is stale (path.timeout)"
            return None
        at, heading = on_the_plane(inverse(transform))
        at += mounting.position.real * heading
        scale = geometry.scale
        path = self._route.ahead(at, heading, _REACH * scale, geometry.lane, scale)
        self.complaint = "" if path else "ignoring the path: we are not on it, or at its end"
        return path

    def _lifetime(self, settings: ControllerSettings, moves_with_us: bool) -> float:
        """A path on the map that was sent once stays true. One that was being renewed does not."""
        if settings.path.timeout is not None:
            return settings.path.timeout
        renewed = len(self._heard) > _RENEWALS and self._heard[-1] - self._first_heard > _BURST
        if not (renewed or moves_with_us):
            return math.inf
        return settings.timeout + _RENEWALS * float(np.diff(self._heard).max(initial=0.0))
