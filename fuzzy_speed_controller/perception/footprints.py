"""Turn outlines into detections, by where each lies relative to our path."""

import math

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Mask, Points
from .background import Background
from .detection import Detection, Footprint, Lane
from .path import Placed

# At most this many objects are tracked, which bounds the time of a step.
MOST_OBJECTS = 24

Indices = NDArray[np.intp]


def detections_of(
    points: Points,
    first: Indices,
    placed: Placed,
    blocking: Mask,
    background: Background | None = None,
) -> list[tuple[int, Detection]]:
    """`first` has the index at which each outline begins. Each detection comes with its number.

    Whatever is in the corridor comes first, by its distance. Then comes whatever moves, by how far
    aside it is, and last what stands, by its distance.
    """
    least, most = np.minimum.reduceat, np.maximum.reduceat
    ends, ranges = [*first[1:].tolist(), len(points)], np.abs(points)
    entries = least(np.where(blocking, placed.along, math.inf), first).tolist()
    rears, fronts = least(placed.along, first).tolist(), most(placed.along, first).tolist()
    rights, lefts = least(placed.offset, first).tolist(), most(placed.offset, first).tolist()

    stands = [False] * len(first)
    if background and len(first) > MOST_OBJECTS:
        middles = np.add.reduceat(points, first) / (ends - first)
        stands = background.stands(middles).tolist()

    def rank(number: int) -> tuple[int, float]:
        if entries[number] < math.inf:
            return 0, entries[number]
        aside = max(rights[number], -lefts[number], 0.0)
        return (2, math.hypot(aside, rears[number])) if stands[number] else (1, aside)

    found, starts = [], first.tolist()
    for number in sorted(range(len(starts)), key=rank)[:MOST_OBJECTS]:
        own = slice(starts[number], ends[number])
        nearest = own.start + int(ranges[own].argmin())
        axis = complex(placed.direction[nearest])
        local = points[own] * axis.conjugate()
        laterals = local.imag.tolist()
        footprint = Footprint(
            rears[number], fronts[number], rights[number], lefts[number], entries[number]
        )
        detection = Detection(
            min(local.real.tolist()),
            edges=(min(laterals), max(laterals)),
            axis=axis,
            curvature=float(placed.curvature[nearest]),
            outline=points[own],
            footprint=footprint,
        )
        found.append((number, detection))
    return found


def detection_of(outline: Points, lane: Lane) -> Detection:
    placed = lane.path.place(outline)
    return detections_of(outline, np.zeros(1, np.intp), placed, lane.blocked_by(placed))[0][1]
