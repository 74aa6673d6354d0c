"""A frame of detections from each reading, along a path or else as we are turning."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from .background import Background
from .clearance import along_an_arc, along_the_path
from .detection import Detection, Frame, Lane, Movement
from .objects import Body, detect_bodies
from .path import TINY, Arc, Bends, Beside, ExpectedPath, Polyline, Steering
from .segments import detect

CORRIDOR = 2.0  # m wide at full size, unless it is set
LANE = 3.5  # m wide at full size, unless it is set
# A guessed path is trusted for this distance plus SURE_TIME of travel. Trusting it farther would
# brake for the walls of bends.
SURE_DISTANCE = 4.0  # m
SURE_TIME = 0.7  # s
_NONE: Points = np.zeros(0, complex)


class Geometry(NamedTuple):
    """In real units."""

    corridor: float  # m wide: what is inside it is in our path
    lane: float  # m wide: a leader is kept while it is inside this
    bumper: float = 0.0  # m from the sensor to our front
    scale: float = 1.0
    mount: complex = 0j  # m from the car's origin to the sensor: ahead, and to the left
    body: float = 0.0  # m: our own width


class Scanner:
    """It takes real units, and gives a full-size car's. It keeps no memory of objects."""

    def __init__(self) -> None:
        self._steering, self._yaw_rate = Steering(), math.nan
        self.lane, self._background = Lane(), Background()
        self._movement = Movement()
        self._bends: Bends | None = None
        self._commanded: tuple[float, complex] | None = None  # the curvature, and the mount

    def move(
        self,
        velocity: complex,
        yaw_rate: float,
        path: Polyline | None,
        geometry: Geometry,
        dt: float,
        commanded: float | None = None,
    ) -> None:
        """Take the sensor's own motion, and the path as it lies now, for the next frame.

        `commanded` is the curvature that a planner asks for, if one does. That is no guess.
        """
        corridor, lane, bumper, scale, mount, body = geometry
        velocity, mount = velocity / scale, mount / scale
        self._commanded = None if commanded is None else (commanded * scale, mount)
        if commanded is None:
            arc = self._steering.arc(velocity, yaw_rate, dt)
        else:
            heading = 1 + 1j * commanded * scale * mount.real
            arc = Arc(commanded * scale / abs(heading), heading / abs(heading))
        is_known = path is not None or commanded is not None
        sure = math.inf if is_known else SURE_DISTANCE + SURE_TIME * abs(velocity)
        curvature_uncertainty = 0.0 if is_known else self._steering.curvature_uncertainty
        expected: ExpectedPath = Beside(path or arc, mount.imag) if mount.imag else path or arc
        widths = corridor / scale, lane / scale
        self.lane = Lane(
            expected, *widths, bumper / scale, sure, curvature_uncertainty, body / scale
        )
        before, self._yaw_rate = self._yaw_rate, yaw_rate
        mean_yaw_rate = yaw_rate if math.isnan(before) else (before + yaw_rate) / 2
        self._movement = Movement(velocity.imag, mean_yaw_rate)
        self._background.move(velocity, mean_yaw_rate, dt)
        here = abs(arc.curvature) if is_known else self._steering.tightest
        self._bends = Bends(np.zeros(1), np.array([here]))
        if path:
            self._bends = Bends(*map(np.append, path.bends(), self._bends))

    def bare_frame(self) -> Frame:
        """For a sensor that gives only a gap."""
        return Frame(None, bends=self._bends)

    def frame(
        self, points: Points, beam: float, scale: float, planar: bool = True, beside: Points = _NONE
    ) -> tuple[Frame, float]:
        """With the real distance along our path to the nearest point that blocks it.

        `beside` are the points that are no farther ahead than our bumper, and not our own body.
        """
        detections, nearest = detect(
            points / scale, beam, self.lane, planar, scale, self._background
        )
        if self._commanded:
            return self._on_the_arc(detections, np.append(points, beside) / scale, scale)
        return self._on_the_path(detections), nearest * scale

    def frame_of_bodies(self, bodies: Sequence[Body], scale: float) -> tuple[Frame, float]:
        detections, nearest = detect_bodies(bodies, self.lane, scale, self._background)
        if self._commanded:
            return self._on_the_arc(detections, outlines_of(detections), scale)
        return self._on_the_path(detections), nearest * scale

    def _on_the_path(self, detections: tuple[Detection, ...]) -> Frame:
        blocking = [each for each in detections if each.footprint.entry < math.inf]
        clearance = along_the_path(outlines_of(blocking), self.lane) if blocking else math.inf
        like_the_road = bool(blocking) and blocking[0].like_the_road
        return Frame(detections, self.lane, self._movement, self._bends, clearance, like_the_road)

    def _on_the_arc(
        self, detections: tuple[Detection, ...], points: Points, scale: float
    ) -> tuple[Frame, float]:
        assert self._commanded
        (curvature, mount), bumper = self._commanded, self.lane.bumper
        clearance = along_an_arc(points + mount, curvature, mount.real + bumper, self.lane)
        frame = Frame(detections, self.lane, self._movement, self._bends, clearance)
        return frame, (bumper + max(clearance, TINY)) * scale  # A gap of 0 would be "too close".


def outlines_of(detections: Iterable[Detection]) -> Points:
    outlines = (each.outline for each in detections if each.outline is not None)
    return np.concatenate([_NONE, *outlines])
