"""Which points of a scan lie on walls, and which way those run."""

import numpy as np

from ..base.arrays import Points

_TOUCHING, _WALL, _STRETCH = 0.8, 8.0, 1.5  # m at full size
_IN_LINE = 0.25  # rad; a wall seen at a grazing angle has its points far apart, but in a line


def wall_directions(points: Points, beam: float, scale: float) -> Points:
    """For points of beams `beam` rad apart, in order: a vector along the wall, or 0 off any."""
    if len(points) < 3 or not beam:
        return np.zeros_like(points)
    steps = np.diff(points)
    lengths = np.abs(steps)
    even = (lengths[1:] < 3 * lengths[:-1]) & (lengths[:-1] < 3 * lengths[1:])
    adjacent = np.diff(np.angle(points)) < 1.5 * beam
    straight = (
        even
        & adjacent[1:]
        & adjacent[:-1]
        & (np.abs(np.angle(steps[1:] * steps[:-1].conj())) < _IN_LINE)
    )
    joined = (lengths < _TOUCHING * scale) | np.r_[straight, False] | np.r_[False, straight]
    begins = np.r_[True, ~joined]
    first, group = np.flatnonzero(begins), begins.cumsum() - 1
    last = np.r_[first[1:], len(points)] - 1
    sizes = np.hypot(
        *(
            np.maximum.reduceat(part, first) - np.minimum.reduceat(part, first)
            for part in (points.real, points.imag)
        )
    )
    along = np.r_[0.0, lengths.cumsum()]
    before = np.maximum(np.searchsorted(along, along - _STRETCH * scale) - 1, first[group])
    after = np.minimum(np.searchsorted(along, along + _STRETCH * scale), last[group])
    return np.where(sizes[group] > _WALL * scale, points[after] - points[before], 0)
