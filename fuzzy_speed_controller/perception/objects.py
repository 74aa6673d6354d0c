"""Detections from a list of objects, each with an outline and perhaps a velocity.

Points are complex, ahead of the sensor and to its left. Every length is a full-size car's.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from .background import Background
from .detection import Detection, Lane
from .footprints import Indices, detections_of

# Each edge gets this many points. With fewer, the corridor could slip between a lorry's.
EDGE_POINTS = 12
_SHARES = np.arange(EDGE_POINTS) / EDGE_POINTS


class Body(NamedTuple):
    corners: Sequence[complex]  # in order round it
    velocity: complex = complex(math.nan, math.nan)  # m/s over the ground


def detect_bodies(
    bodies: Sequence[Body], lane: Lane, scale: float = 1.0, background: Background | None = None
) -> tuple[tuple[Detection, ...], float]:
    """The detections, and how far along our path the nearest of them blocks it.

    The bodies are at `scale`.
    """
    bodies = [each for each in bodies if _reaches_ahead(each, lane, scale)]
    if not bodies:
        return (), math.inf
    points, first = _outlines([each.corners for each in bodies])
    points /= scale
    placed, found = lane.path.place(points), []
    blocking = lane.blocked_by(placed)
    for number, detection in detections_of(points, first, placed, blocking, background):
        speed, lateral_velocity = _along_and_across(bodies[number].velocity, detection.axis)
        found.append(
            detection._replace(
                speed=speed / scale, lateral_velocity=lateral_velocity / scale, whole=True
            )
        )
    return tuple(found), found[0].footprint.entry


def _reaches_ahead(body: Body, lane: Lane, scale: float) -> bool:
    """Whether any of it is ahead of our bumper. One whose middle is where we are is our own car."""
    bumper, middle = max(lane.bumper, 0.0) * scale, sum(body.corners) / len(body.corners)
    if middle.real > bumper:
        return True
    is_ours = abs(middle.imag) < lane.corridor / 2 * scale
    return not is_ours and any(each.real > bumper for each in body.corners)


def _along_and_across(velocity: complex, axis: complex) -> tuple[float, float]:
    """If only the speed ahead is known, the object is taken to go along our path."""
    if math.isnan(velocity.imag):
        return velocity.real / axis.real if axis.real > abs(axis.imag) else math.nan, math.nan
    velocity /= axis
    return velocity.real, velocity.imag


def _outlines(polygons: list[Sequence[complex]]) -> tuple[Points, Indices]:
    """Points along the edges, with the very nearest of each among them; and where each begins."""
    corners = np.array([corner for each in polygons for corner in each], complex)
    edges = np.array([corner for each in polygons for corner in (*each[1:], each[0])]) - corners
    nearest = np.clip(-(corners / np.where(edges == 0, 1, edges)).real, 0, 1)
    points = np.column_stack(
        [corners[:, None] + edges[:, None] * _SHARES, corners + edges * nearest]
    )
    counts = np.array([len(each) for each in polygons]) * (EDGE_POINTS + 1)
    return points.ravel(), counts.cumsum() - counts
