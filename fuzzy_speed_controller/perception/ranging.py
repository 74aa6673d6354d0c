"""The gap from what range sensors report, by REP 117: +inf is nothing there, -inf too close."""

import math

import numpy as np

from ..base.arrays import Array, Points

FARTHEST = 1e6  # m, beyond which a reading is a fault
STRAIGHT = 0.3  # of its length that a beam may go aside, and still look ahead


def from_range(value: float, least: float, most: float) -> float:
    """A finite value outside the sensor's limits is invalid, if it states any."""
    if not (math.isfinite(value) and least < most) or least <= value <= most:
        return value
    # Older bridges from Gazebo have a code of their own for nothing seen.
    return math.inf if math.isclose(value, most + 1, rel_tol=1e-6) else math.nan


class Fan:
    """The beams of a scan, with what can be worked out once for all of its readings."""

    def __init__(self, beams: Points, least: float, most: float, corridor: float) -> None:
        """`beams` are the directions as seen from above, in any order."""
        forwards = np.flatnonzero(beams.real > 0)
        self._order = forwards[np.angle(beams[forwards]).argsort(kind="stable")]
        self._beams = beams[self._order]
        self._least, self._most = least, most if most > max(least, 0.0) else math.inf
        aside = np.abs(self._beams.imag)
        straightest = aside.min(initial=math.inf)
        self.looks_ahead = bool(straightest <= STRAIGHT)
        self._in_front = np.flatnonzero(aside * max(least, corridor) <= corridor / 2)
        # The beams that stay in the corridor to the end of their reach, and always the straightest.
        self._central = np.flatnonzero(aside <= max(corridor / 2 / self._most, straightest))
        self._corridor = corridor
        self._votes = np.zeros(len(self._beams), int)  # for each beam's ending on our own body

    def returns(self, ranges: Array, body: float) -> tuple[Points, float]:
        """Each beam's point or NaN, from right to left, and the gap if none is in the way.

        A gap of -inf holds anyway. Whatever is no farther ahead than `body` may be our own car.
        """
        ranges = ranges[self._order]
        hit = (ranges >= self._least) & (ranges < min(self._most, FARTHEST))
        points = np.where(hit, ranges, math.nan) * self._beams
        # A beam that is too close while it is still on our own car has hit that.
        if (self._least or math.inf) > body and (ranges[self._in_front] == -math.inf).any():
            return points, -math.inf
        # Without a sound beam straight ahead, an empty corridor is a blind sensor.
        sound = (points[self._central].real > body) | (ranges[self._central] >= self._most)
        return points, math.inf if sound.any() else math.nan

    def nearest_ahead(self, points: Points) -> float:
        """The distance to the nearest of the `returns` that lie straight ahead, or inf."""
        return float(np.fmin.reduce(points[self._central].real, initial=math.inf))

    def beside(self, points: Points, body: float, moving: bool) -> Points:
        """Those of the `returns` that are no farther ahead than `body`, and are not our own.

        A round robot leaves room at the corners of its rectangle. What lies there is our own only
        if it has come along with us for most of the way.
        """
        abreast = points.real <= body
        within = abreast & (np.abs(points.imag) < self._corridor / 2)
        if moving:
            self._votes += np.where(within, 1, -1)
        return points[abreast & ~(within & (self._votes >= 0))]


def from_place(leader: complex) -> float:
    """The distance to another car's origin, which is given in our frame; inf if it is behind."""
    if not math.isfinite(leader.real + leader.imag):
        return math.nan
    return math.hypot(leader.real, leader.imag) if leader.real >= 0 else math.inf
