"""The gap from what range sensors report, by REP 117: +inf is nothing there, -inf too close."""

import math

import numpy as np

from ..base.arrays import Array, Points

FARTHEST = 1e6  # m, beyond which a reading is a fault


def from_range(value: float, least: float, most: float) -> float:
    """A finite value outside the sensor's limits is invalid, if it states any."""
    if not (math.isfinite(value) and least < most) or least <= value <= most:
        return value
    # Older bridges from Gazebo have a code of their own for nothing seen.
    return math.inf if math.isclose(value, most + 1, rel_tol=1e-6) else math.nan


def from_scan(
    ranges: Array, beams: Points, least: float, most: float, corridor: float, body: float
) -> tuple[Points, float]:
    """The returns as points, and the gap if none is in the way. A gap of -inf holds anyway.

    `beams` are the directions as seen from above, in any order. Whatever is no farther ahead than
    `body` is our own car. The points run from right to left.
    """
    ahead, aside = beams.real, np.abs(beams.imag)
    most = most if most > max(least, 0.0) else math.inf
    hit = (ranges >= least) & (ranges > 0) & (ranges < min(most, FARTHEST))
    points = ranges[hit] * beams[hit]
    points = points[points.real > max(body, 0.0)]
    points = points[np.angle(points).argsort(kind="stable")]
    if not (ahead > 0).any():
        return points, math.nan
    in_front = (ahead > 0) & (aside * max(least, corridor) <= corridor / 2)
    # A beam that is too close while it is still on our own car has hit that.
    if ((ranges == -math.inf) & in_front & ((least or math.inf) > body)).any():
        return points, -math.inf
    # The beams that stay in the corridor to the end of their reach, and always the straightest.
    central = (ahead > 0) & (aside <= max(corridor / 2 / most, aside[ahead > 0].min()))
    # Without a sound beam straight ahead, an empty corridor is a blind sensor, not a clear road.
    sound = ranges >= most
    sound[hit] = ranges[hit] * ahead[hit] > body
    return points, math.inf if sound[central].any() else math.nan


def from_poses(own: complex, heading: complex, leader: complex) -> float:
    """The distance between two cars' origins; inf if the other one is behind."""
    apart = (leader - own) * heading.conjugate()
    if not math.isfinite(apart.real + apart.imag):
        return math.nan
    return math.hypot(apart.real, apart.imag) if apart.real >= 0 else math.inf
