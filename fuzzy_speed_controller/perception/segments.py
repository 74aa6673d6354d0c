"""Detections from the points of a scan or a cloud: objects, and the walls that are in our path.

Points are complex, ahead of the sensor and to its left. Every length is a full-size car's.
"""

import math
from itertools import combinations

import numpy as np

from ..base.arrays import Array, Mask, Points
from .background import Background
from .detection import Detection, Lane
from .footprints import Indices, detections_of
from .path import Placed

# Points that are closer than this belong to one object. A higher value joins a car to a wall.
TOUCHING = 0.8  # m
# Points whose line bends by less than this are joined too, as a wall at a grazing angle must be.
IN_LINE = 0.25  # rad
# Their spacing may change by this factor at most, or a car would join what is behind it.
EVEN = 3.0
# A longer object is a wall.
LONGEST_CAR = 8.0  # m
# A wall that crosses a guessed path at a smaller angle is taken to bend with the road.
LEAST_CROSSING_ANGLE = 0.6  # rad
# A wall within this angle of square to us may be the line in which a planar scan meets a hill.
SQUARE = 0.3  # rad
# A narrower object may be a leg.
LEG = 0.25  # m, in real units
# A walker's legs are at most STRIDE apart along our path, and STANCE across it.
STRIDE = 0.8  # m, in real units
STANCE = 0.35  # m, in real units
# A cloud is reduced to its nearest point in each sector of this width.
CLOUD_BEAM = 0.009  # rad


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
    points: Points,
    beam: float,
    lane: Lane,
    planar: bool = True,
    scale: float = 1.0,
    background: Background | None = None,
) -> tuple[tuple[Detection, ...], float]:
    """The detections, and how far along our path the nearest of them blocks it.

    The points run from right to left, and come from beams that are `beam` rad apart. Unless
    the sensor is `planar`, the ground has been taken out.
    """
    if not len(points):
        return (), math.inf
    begins = _breaks(points, beam)
    first, segment = np.flatnonzero(begins), begins.cumsum() - 1
    sizes = np.hypot(_spans(points.real, first), _spans(points.imag, first))
    placed = lane.path.place(points)
    blocking, on_a_wall = lane.blocked_by(placed), (sizes > LONGEST_CAR)[segment]
    kept = ~on_a_wall & (np.maximum.reduceat(placed.along, first) > 0)[segment]
    if len(doubtful := np.flatnonzero(on_a_wall & blocking)):
        counts = _is_across(points, doubtful, segment, placed) | (
            placed.along[doubtful] < lane.sure
        )
        kept[doubtful[counts]] = True
    if not kept.any():
        return (), math.inf
    segment, placed = segment[kept], Placed(*(each[kept] for each in placed))
    first = np.flatnonzero(np.append(True, segment[1:] != segment[:-1]))
    detections: list[Detection] = []
    legs = []
    for number, found in detections_of(points[kept], first, placed, blocking[kept], background):
        size = sizes[segment[first[number]]]
        if size > LONGEST_CAR:
            assert found.outline is not None
            square = np.ptp(found.outline.real) <= SQUARE * np.ptp(found.outline.imag)
            found = found._replace(wall=True, like_the_road=bool(planar and square))
        elif size * scale < LEG and scale < 1:  # at full size, they touch in any case
            legs.append(len(detections))
        detections.append(found)
    return _with_legs_paired(detections, legs, scale), detections[0].footprint.entry


def _is_across(points: Points, asked: Indices, segment: Indices, placed: Placed) -> Mask:
    """Whether a wall crosses our path at these points, by each and both of its neighbours."""
    after, before = np.minimum(asked + 1, len(points) - 1), np.maximum(asked - 1, 0)
    after, before = (np.where(segment[n] == segment[asked], n, asked) for n in (after, before))
    crossing = (points[after] - points[before]) / placed.direction[asked]
    return np.asarray(np.abs(crossing.imag) >= math.sin(LEAST_CROSSING_ANGLE) * np.abs(crossing))


def _with_legs_paired(
    found: list[Detection], legs: list[int], scale: float
) -> tuple[Detection, ...]:
    """Each leg stands and swings by turns, while the middle of the two moves as the walker does."""
    paired: set[int] = set()
    dropped: set[int] = set()
    for one, other in combinations(legs, 2):
        a, b = found[one], found[other]
        apart = (b.place * b.axis / a.axis - a.place) * scale
        if abs(apart.real) < STRIDE and abs(apart.imag) < STANCE and not {one, other} & paired:
            beside = [edge + apart.imag / scale - b.place.imag + a.place.imag for edge in b.edges]
            found[one] = a.joined(b)._replace(
                distance=a.distance + apart.real / scale / 2,
                edges=(min(a.edges[0], beside[0]), max(a.edges[1], beside[1])),
            )
            paired |= {one, other}
            dropped.add(other)
    return tuple(each for number, each in enumerate(found) if number not in dropped)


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


def _spans(values: Array, first: Indices) -> Array:
    return np.asarray(np.maximum.reduceat(values, first) - np.minimum.reduceat(values, first))
