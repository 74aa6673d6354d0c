"""Which points of a cloud are obstacles, and not the ground, things overhead or stray returns.

The points go into a polar grid. Along each bearing, the ground is followed outwards through the
lowest point of each cell, for as long as its slope is a road's. Far off, a lidar's rings lie so far
apart that a car would pass for a slope, so a rise that is no wider than a car is then taken out.

x points ahead, y to the left and z up, from the sensor. Every length is a full-size car's.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Array, Mask, Points
from .segments import CLOUD_BEAM

# This is the length of a cell. A longer one takes more of a slope for an obstacle.
CELL = 1.0  # m
# Points beyond this range are dropped.
REACH = 250.0  # m
# The ground has at most this slope, our pitch included. A higher one takes far cars for hills.
STEEPEST = 0.18
# The ground may also step by this much from one cell to the next.
ROUGHNESS = 0.1  # m
# Obstacles begin at this height above the ground, so that kerbs and bumps are none.
LOWEST = 0.3  # m
# They end at this height, or at the sensor's if that is higher, so that bridges are none.
HEADROOM = 2.5  # m
# A rise that is narrower than this is an obstacle, and not the ground.
CAR_WIDTH = 2.0  # m
# A ground must show in this many cells along a typical bearing, which a wall does not.
SURFACE_CELLS = 3
# In a sparse cloud it must also span this many bearings, which a few echoes do not.
SURFACE_SECTORS = 5
# Bearings within this angle count as straight ahead.
AHEAD = 0.1  # rad
# A smaller cloud is a radar's, in which one return may be all that a car gives.
SPARSE = 300  # points
# In a larger cloud an obstacle must give three returns, and otherwise two.
DENSE = 10_000  # points

_SECTORS = math.ceil(math.pi / CLOUD_BEAM) + 1
Cells = NDArray[np.intp]
Coordinates = NDArray[np.float32]


class Obstacles(NamedTuple):
    points: Points  # seen from above
    ground: float = math.nan  # m by which it lies below the sensor; NaN if none is seen
    farthest: float = 0.0  # m to the farthest return
    sees_ahead: bool = False  # it has a return of any kind straight ahead


def obstacles(cloud: Coordinates, body: float, floor: float = -math.inf) -> Obstacles:
    """`cloud` has the rows x, y and z. What is behind `body` or below `floor` is no obstacle."""
    x, y, z = cloud
    ranges = np.sqrt(x * x + y * y)
    kept = np.flatnonzero((x > max(body, 0.0)) & (ranges < REACH) & (np.abs(z) < REACH))
    if not len(kept):
        return Obstacles(np.zeros(0, complex))
    x, y, z, ranges = x[kept], y[kept], z[kept], ranges[kept]
    sectors = ((np.arctan2(y, x) + math.pi / 2) / CLOUD_BEAM).astype(np.intp)
    rings = (ranges / CELL).astype(np.intp)
    shape, cells = (int(rings.max()) + 1, _SECTORS), rings * _SECTORS + sectors
    lowest = np.full(math.prod(shape), math.inf, np.float32)
    np.minimum.at(lowest, cells, z)

    dense, standing = cloud.shape[1] >= SPARSE, z > floor
    ground, level = _ground(lowest.reshape(shape), dense)
    if ground is not None:
        heights = z - ground.ravel()[cells]
        standing &= (heights > LOWEST) & (heights < max(HEADROOM, LOWEST - level))
    found = np.flatnonzero(standing)
    least = 1 + dense + (cloud.shape[1] >= DENSE)
    found = found[_neighbours(cells[found], shape) >= least]
    sees_ahead = bool((np.abs(y) < AHEAD * x).any())
    points = x[found].astype(float) + 1j * y[found]
    return Obstacles(points, -level, float(ranges.max()), sees_ahead)


def _ground(lowest: Coordinates, dense: bool) -> tuple[Array | None, float]:
    """Its height in each cell, and under the sensor. `lowest` is by ring and by sector."""
    occupied = lowest < math.inf
    seen = np.flatnonzero(occupied.any(axis=0))
    # The nearest return at a bearing is ground, unless something stands there, which is higher.
    level = float(np.quantile(lowest[occupied.argmax(axis=0)[seen], seen], 0.25))
    is_ground = _follow(lowest, level)
    is_surface = np.median(is_ground.sum(axis=0)[seen]) >= SURFACE_CELLS
    is_below = level < -LOWEST
    # A radar's few echoes may well lie in a line or a plane, and that is level with the radar.
    is_wide = len(seen) >= SURFACE_SECTORS
    if not (is_surface or is_below if dense else is_surface and is_below and is_wide):
        return None, math.nan
    heights = np.full(lowest.shape, math.nan)
    heights[:, seen] = _between(lowest[:, seen], is_ground[:, seen], level)
    return _without_narrow_rises(heights), level


def _follow(lowest: Coordinates, level: float) -> Mask:
    """The cells whose lowest point a road could reach from the last such cell at their bearing."""
    is_ground = np.zeros(lowest.shape, bool)
    height, at = np.full(_SECTORS, level), np.zeros(_SECTORS)
    for ring in np.flatnonzero((lowest < math.inf).any(axis=1)).tolist():
        distance = (ring + 1) * CELL
        allowed = np.minimum(ROUGHNESS + STEEPEST * (distance - at), HEADROOM)
        reached = is_ground[ring] = np.abs(lowest[ring] - height) < allowed
        height[reached], at[reached] = lowest[ring, reached], distance
    return is_ground


def _between(lowest: Coordinates, is_ground: Mask, level: float) -> Array:
    """Interpolate the ground's height along each bearing, and hold it beyond the last cell."""
    rings, sectors = lowest.shape
    last = rings - 1 - is_ground[::-1].argmax(axis=0)
    farthest = np.where(is_ground.any(axis=0), lowest[last, np.arange(sectors)], level)
    # With a known height at either end of each bearing, all of them can be laid end to end.
    heights = np.vstack([np.full(sectors, level), lowest, farthest]).T.ravel()
    known = np.flatnonzero(np.pad(is_ground, ((1, 1), (0, 0)), constant_values=True).T)
    filled = np.interp(np.arange(len(heights)), known, heights[known])
    return np.asarray(filled.reshape(sectors, rings + 2).T[1:-1])


def _without_narrow_rises(heights: Array) -> Array:
    """A morphological opening across the bearings. A closing first mends what a lost return cut."""
    distances = (np.arange(len(heights)) + 0.5) * CELL
    # Nearer than a few car lengths, the slope alone tells a car from the ground.
    widths = np.maximum(distances, CAR_WIDTH / STEEPEST) * CLOUD_BEAM
    half_widths, one = np.ceil(CAR_WIDTH / 2 / widths + 0.5), np.ones(len(heights))
    closed = _spread(np.fmin, _spread(np.fmax, heights, one), one)
    return _spread(np.fmax, _spread(np.fmin, closed, half_widths), half_widths)


def _spread(extreme: np.ufunc, heights: Array, half_widths: Array) -> Array:
    """Take the extreme over `half_widths` sectors to either side, which narrow with the range."""
    heights = heights.copy()
    for step in range(int(half_widths[0])):
        near = heights[: (half_widths > step).sum()]
        pairs = extreme(near[:, 1:], near[:, :-1])
        near[:, 1:-1] = extreme(pairs[:, 1:], pairs[:, :-1])
    return heights


def _neighbours(cells: Cells, shape: tuple[int, int]) -> Cells:
    """For each point, how many lie within one ring and two sectors of it, itself among them."""
    counts = np.pad(np.bincount(cells, minlength=math.prod(shape)).reshape(shape), ((1, 1), (2, 2)))
    along = counts[:-2] + counts[1:-1] + counts[2:]
    around = sum(along[:, shift : shift + shape[1]] for shift in range(5))
    return np.asarray(around).ravel()[cells]
