"""The gap from what range sensors report, by REP 117: +inf is nothing there, -inf too close."""

import math

import numpy as np

from ..base.arrays import Array, Points

FARTHEST = 1e6  # m, beyond which a reading is a fault


def from_range(value: float, least: float, most: float) -> float:
    """A finite value outside the sensor's limits is invalid, if it states any."""
    return (
        math.nan if math.isfinite(value) and least < most and not least <= value <= most else value
    )


def from_scan(
    ranges: Array, angles: Array, least: float, most: float, corridor: float
) -> tuple[Points, float]:
    """The returns as points, and the gap if none is in the way. A gap of -inf holds anyway.

    `angles` count from straight ahead, in either direction and with any number of turns. The points
    run from right to left.
    """
    ahead, left = np.cos(angles), np.sin(angles)
    aside, most = np.abs(left), most if most > max(least, 0.0) else math.inf
    hit = (ranges >= least) & (ranges > 0) & (ranges < min(most, FARTHEST))
    points = ranges[hit] * (ahead[hit] + 1j * left[hit])
    points = points[np.angle(points).argsort(kind="stable")]
    if not (ahead > 0).any():
        return points, math.nan
    if ((ranges == -math.inf) & (ahead > 0) & (aside * max(least, corridor) <= corridor / 2)).any():
        return points, -math.inf
    # The beams that stay in the corridor to the end of their reach, and always the straightest.
    central = (ahead > 0) & (aside <= max(corridor / 2 / most, aside[ahead > 0].min()))
    # Without a sound beam straight ahead, an empty corridor is a blind sensor, not a clear road.
    return points, math.inf if (hit | (ranges >= most))[central].any() else math.nan


def from_poses(own: complex, heading: complex, leader: complex) -> float:
    """The distance between two cars' origins; inf if the other one is behind."""
    apart = (leader - own) * heading.conjugate()
    if not math.isfinite(apart.real + apart.imag):
        return math.nan
    return math.hypot(apart.real, apart.imag) if apart.real >= 0 else math.inf
