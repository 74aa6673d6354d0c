"""A frame of detections from each reading, along a path or else as we are turning."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from .detection import Frame, Lane, Movement
from .objects import Body, detect_bodies
from .segments import detect
from .way import Arc, Bends, Beside, Polyline, Way, arc_for

SURE_DISTANCE = 4.0  # m for which a guessed way is trusted. More brakes for walls in bends.
SURE_TIME = 0.7  # s of travel that are added to that, with the same trade.


class Geometry(NamedTuple):
    """In real units."""

    corridor: float  # m wide: what is inside it is in our way
    lane: float  # m wide: a leader is kept while it is inside this
    bumper: float = 0.0  # m from the sensor to our front
    scale: float = 1.0
    aside: float = 0.0  # m by which the sensor is left of our middle


class Scanner:
    """It takes real units, and gives a full-size car's. It keeps no memory of objects."""

    def __init__(self) -> None:
        self._arc = Arc()
        self.lane = Lane()
        self._movement = Movement()
        self._bends: Bends | None = None

    def move(
        self,
        velocity: complex,
        yaw_rate: float,
        path: Polyline | None,
        geometry: Geometry,
        dt: float,
    ) -> None:
        """Take the sensor's own motion, and the path as it lies now, for the next frame."""
        corridor, lane, bumper, scale, aside = geometry
        velocity /= scale
        self._arc = arc_for(velocity, yaw_rate, self._arc, dt)
        sure = math.inf if path else SURE_DISTANCE + SURE_TIME * abs(velocity)
        way: Way = Beside(path or self._arc, aside / scale) if aside else path or self._arc
        self.lane = Lane(way, corridor / scale, lane / scale, bumper / scale, sure)
        self._movement = Movement(velocity.imag, yaw_rate)
        along, curvature = path.bends() if path else ((), ())
        self._bends = Bends(np.append(along, 0.0), np.append(curvature, abs(self._arc.curvature)))

    def bare_frame(self) -> Frame:
        """For a sensor that gives only a gap."""
        return Frame(None, bends=self._bends)

    def frame(
        self, points: Points, beam: float, scale: float, planar: bool = True
    ) -> tuple[Frame, float]:
        """With the real distance along our way to the nearest point that blocks it."""
        detections, nearest = detect(points / scale, beam, self.lane, planar)
        return Frame(detections, self.lane, self._movement, self._bends), nearest * scale

    def frame_of_bodies(self, bodies: Iterable[Body], scale: float) -> tuple[Frame, float]:
        scaled = (Body(each.corners / scale, each.velocity / scale) for each in bodies)
        detections, nearest = detect_bodies(scaled, self.lane)
        return Frame(detections, self.lane, self._movement, self._bends), nearest * scale
