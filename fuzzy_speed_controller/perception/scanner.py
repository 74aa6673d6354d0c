"""A frame of detections from each scan or cloud, along a path or else as we are turning."""

import math
from typing import NamedTuple

from ..base.arrays import Points
from .detection import Frame, Lane, Movement
from .segments import detect
from .way import Arc, Way, arc_for

SURE_DISTANCE = 4.0  # m for which a guessed way is trusted. More brakes for walls in bends.
SURE_TIME = 0.7  # s of travel that are added to that, with the same trade.


class Geometry(NamedTuple):
    """In real units."""

    corridor: float  # m wide: what is inside it is in our way
    lane: float  # m wide: a leader is kept while it is inside this
    bumper: float = 0.0  # m from the sensor to our front
    scale: float = 1.0


class Scanner:
    """It takes real units, and gives a full-size car's. It keeps no memory of objects."""

    def __init__(self) -> None:
        self._arc = Arc()
        self.lane = Lane()
        self._movement = Movement()

    def move(
        self, velocity: complex, yaw_rate: float, path: Way | None, geometry: Geometry, dt: float
    ) -> None:
        """Take the sensor's own motion, and the path as it lies now, for the next frame."""
        corridor, lane, bumper, scale = geometry
        velocity /= scale
        self._arc = arc_for(velocity, yaw_rate, self._arc, dt)
        sure = math.inf if path else SURE_DISTANCE + SURE_TIME * abs(velocity)
        self.lane = Lane(path or self._arc, corridor / scale, lane / scale, bumper / scale, sure)
        self._movement = Movement(velocity.imag, yaw_rate)

    def frame(self, points: Points, beam: float, scale: float) -> tuple[Frame, float]:
        """With the real distance along our way to the nearest point that blocks it."""
        detections, nearest = detect(points / scale, beam, self.lane)
        return Frame(detections, self.lane, self._movement), nearest * scale
