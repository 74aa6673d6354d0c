"""Fuzzy sets drawn as polygonal lines."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..base.arrays import Array

# Corners (position, degree) from left to right; the degree stays level beyond the ends.
# A lone corner is a crisp set, which holds at exactly that position.
Shape = tuple[tuple[float, float], ...]

MOST_CORNERS = 32
_CRISP_TOLERANCE = 1e-9


def degrees(shape: Shape, x: Array) -> Array:
    """The degree of membership at each of `x`."""
    positions, heights = zip(*shape, strict=True)
    if len(shape) == 1:
        return np.where(np.abs(x - positions[0]) < _CRISP_TOLERANCE, heights[0], 0.0)
    return np.asarray(np.interp(x, positions, heights))


def degree(shape: Shape, x: float) -> float:
    """`degrees` for one input value, without numpy's overhead."""
    if x <= shape[0][0]:
        return shape[0][1]
    if x >= shape[-1][0]:
        return shape[-1][1]
    right = bisect_right(shape, (x, 2.0))
    (x0, h0), (x1, h1) = shape[right - 1], shape[right]
    return h0 + (h1 - h0) / (x1 - x0) * (x - x0)


def shape_faults(shape: Shape, fewest: int) -> Iterator[str]:
    if not fewest <= len(shape) <= MOST_CORNERS:
        yield f"needs {fewest} to {MOST_CORNERS} corners, has {len(shape)}"
    if any(right[0] - left[0] < 1e-9 for left, right in pairwise(shape)):
        yield "corners must run from left to right"
    if any(not 0 <= height <= 1 for _, height in shape):
        yield "degrees must lie between 0 and 1"
