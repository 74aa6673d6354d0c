"""The gap from what range sensors report, by REP 117: +inf is nothing there, -inf too close."""

import math

import numpy as np

from ..base.arrays import Array


def from_range(value: float, least: float, most: float) -> float:
    """A finite value outside the sensor's limits is invalid, if it states any."""
    return (
        math.nan if math.isfinite(value) and least < most and not least <= value <= most else value
    )


def from_points(x: Array, y: Array, corridor: float) -> float:
    """How far ahead the nearest point in the corridor is."""
    inside = (x > 0) & (np.abs(y) <= corridor / 2)
    return float(x[inside].min()) if inside.any() else math.inf


def from_scan(ranges: Array, angles: Array, least: float, most: float, corridor: float) -> float:
    """`angles` count from straight ahead, in either direction and with any number of turns."""
    ahead, aside = np.cos(angles), np.abs(np.sin(angles))
    if not (ahead > 0).any():
        return math.nan
    most = most if most > max(least, 0.0) else math.inf
    # The beams that stay in the corridor to the end of their reach, and always the straightest.
    central = (ahead > 0) & (aside <= max(corridor / 2 / most, aside[ahead > 0].min() * 1.001))
    if ((ranges == -math.inf) & (ahead > 0) & (aside * max(least, corridor) <= corridor / 2)).any():
        return -math.inf
    hit = (ranges >= least) & (ranges > 0) & (ranges < most)
    nearest = from_points(ranges[hit] * ahead[hit], ranges[hit] * aside[hit], corridor)
    # Without a sound beam straight ahead, an empty corridor is a blind sensor, not a clear road.
    blind = not (hit | (ranges >= most))[central].any()
    return math.nan if blind and nearest == math.inf else nearest


def from_poses(own: tuple[float, float], heading: float, leader: tuple[float, float]) -> float:
    """The distance between two cars' origins; inf if the other one is behind."""
    east, north = leader[0] - own[0], leader[1] - own[1]
    if not math.isfinite(east + north + heading):
        return math.nan
    ahead = east * math.cos(heading) + north * math.sin(heading)
    return math.hypot(east, north) if ahead >= 0 else math.inf
