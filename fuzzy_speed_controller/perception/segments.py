"""Detections from the points of a scan or a cloud: objects, and the walls that are in our way.

Points are complex, ahead of the sensor and to its left. Every length is a full-size car's.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Array, Mask, Points
from .detection import Detection, Lane
from .way import Placed

TOUCHING = 0.8  # m between two points of one object. More joins a car to the wall beside it.
IN_LINE = 0.25  # rad. Points in so straight a line are joined too, as a wall at a grazing angle.
EVEN = 3.0  # The most by which their spacing may change. More joins a car to what is behind it.
LONGEST_CAR = 8.0  # m, beyond which an object is a wall. Less takes the side of a van for one.
ACROSS = 0.6  # rad. A wall that crosses a guessed way at less is taken to bend with the road.
SQUARE = 0.3  # rad off square at which a scan may meet the road. More doubts more real walls.
MOST_OBJECTS = 12  # that are tracked, the nearest to our way first. More costs time.
CLOUD_BEAM = 0.009  # rad of bearing in which a cloud's nearest point counts. Less costs time.


def as_scan(points: Points) -> Points:
    """The nearest point of a cloud at each bearing, from right to left."""
    beams = np.rint((np.angle(points) + math.pi) / CLOUD_BEAM).astype(int)
    distances = np.abs(points)
    nearest = np.full(beams.max(initial=0) + 1, math.inf)
    np.minimum.at(nearest, beams, distances)
    scan, seen = np.zeros(len(nearest), complex), distances == nearest[beams]
    scan[beams[seen]] = points[seen]
    return scan[nearest < math.inf]


def detect(
    points: Points, beam: float, lane: Lane, planar: bool = True
) -> tuple[tuple[Detection, ...], float]:
    """The detections, and how far along our way the nearest of them blocks it.

    The points run from right to left, and come from beams that are `beam` rad apart. Unless
    the sensor is `planar`, the ground has been taken out.
    """
    if not len(points):
        return (), math.inf
    begins = _breaks(points, beam)
    first, segment = np.flatnonzero(begins), begins.cumsum() - 1
    last = np.append(first[1:], len(points)) - 1
    is_wall = np.hypot(_spans(points.real, first), _spans(points.imag, first)) > LONGEST_CAR

    placed, index = lane.way.place(points), np.arange(len(points))
    # A wall's direction is taken over a point and both of its neighbours.
    after, before = np.minimum(index + 1, last[segment]), np.maximum(index - 1, first[segment])
    crossing = (points[after] - points[before]) / placed.direction
    across = np.abs(crossing.imag) >= math.sin(ACROSS) * np.abs(crossing)
    blocking = lane.blocked_by(placed) & (~is_wall[segment] | across | (placed.along < lane.sure))

    rank = rank_of(points, placed, blocking)
    rank[(points.real <= 0) | (is_wall[segment] & ~blocking)] = math.inf
    ranks, detections = np.minimum.reduceat(rank, first), []
    for number in ranks.argsort(kind="stable")[:MOST_OBJECTS].tolist():
        if ranks[number] < math.inf:
            own = slice(first[number], last[number] + 1)
            outline = points[own][blocking[own]] if is_wall[number] else points[own]
            found = detection_of(outline, wall=bool(is_wall[number]))
            square = found.wall and np.ptp(outline.real) <= SQUARE * np.ptp(outline.imag)
            detections.append(found._replace(like_the_road=bool(planar and square)))
    return tuple(detections), float(placed.along[blocking].min(initial=math.inf))


def rank_of(points: Points, placed: Placed, blocking: Mask) -> Array:
    """Whatever is in the corridor comes first, by its distance; the rest by how far aside it is."""
    return np.where(blocking, -1 / (1 + np.abs(points)), placed.aside)


def detection_of(outline: Points, speed: float = math.nan, wall: bool = False) -> Detection:
    nearest = complex(outline[np.abs(outline).argmin()])
    return Detection(abs(nearest), speed, nearest / abs(nearest), outline, wall)


def _breaks(points: Points, beam: float) -> Mask:
    """Which points begin a new segment."""
    steps = np.diff(points)
    lengths = np.abs(steps)
    adjacent = np.rint(np.diff(np.angle(points)) / (beam or 1.0)) <= 1
    even = (lengths[1:] < EVEN * lengths[:-1]) & (lengths[:-1] < EVEN * lengths[1:])
    bend = np.abs(np.angle(steps[1:] * steps[:-1].conj()))
    straight = even & adjacent[1:] & adjacent[:-1] & (bend < IN_LINE)
    joined = lengths < TOUCHING
    joined[1:] |= straight
    joined[:-1] |= straight
    return np.append(True, ~joined)


def _spans(values: Array, first: NDArray[np.intp]) -> Array:
    return np.asarray(np.maximum.reduceat(values, first) - np.minimum.reduceat(values, first))
