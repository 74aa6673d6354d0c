"""A frame of detections from each reading, along a path or else as we are turning."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from .detection import Frame, Lane, Movement
from .objects import Body, detect_bodies
from .segments import detect
from .way import Bends, Beside, Polyline, Steering, Way

CORRIDOR = 2.0  # m wide at full size, unless it is set
LANE = 3.5  # m, the same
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
        self._steering, self._yaw_rate = Steering(), math.nan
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
        arc = self._steering.arc(velocity, yaw_rate, dt)
        sure = math.inf if path else SURE_DISTANCE + SURE_TIME * abs(velocity)
        wobble = 0.0 if path else self._steering.wobble
        way: Way = Beside(path or arc, aside / scale) if aside else path or arc
        self.lane = Lane(way, corridor / scale, lane / scale, bumper / scale, sure, wobble)
        before, self._yaw_rate = self._yaw_rate, yaw_rate
        mean_yaw_rate = yaw_rate if math.isnan(before) else (before + yaw_rate) / 2
        self._movement = Movement(velocity.imag, mean_yaw_rate)
        along, curvature = path.bends() if path else ((), ())
        self._bends = Bends(np.append(along, 0.0), np.append(curvature, abs(arc.curvature)))

    def bare_frame(self) -> Frame:
        """For a sensor that gives only a gap."""
        return Frame(None, bends=self._bends)

    def frame(
        self, points: Points, beam: float, scale: float, planar: bool = True
    ) -> tuple[Frame, float]:
        """With the real distance along our way to the nearest point that blocks it."""
        detections, nearest = detect(points / scale, beam, self.lane, planar, scale)
        return Frame(detections, self.lane, self._movement, self._bends), nearest * scale

    def frame_of_bodies(self, bodies: Sequence[Body], scale: float) -> tuple[Frame, float]:
        detections, nearest = detect_bodies(bodies, self.lane, scale)
        return Frame(detections, self.lane, self._movement, self._bends), nearest * scale
