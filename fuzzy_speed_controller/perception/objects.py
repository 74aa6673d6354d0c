"""Detections from a list of objects, each with an outline and perhaps a velocity.

Points are complex, ahead of the sensor and to its left. Every length is a full-size car's.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from .detection import Detection, Lane
from .segments import MOST_OBJECTS, detection_of, rank_of

EDGE_POINTS = 12  # along each edge. Fewer lets the corridor slip between those of a long lorry.
_SHARES = np.arange(EDGE_POINTS) / EDGE_POINTS


class Body(NamedTuple):
    corners: Points  # in order round it
    velocity: complex = complex(math.nan)  # m/s over the ground


def detect_bodies(bodies: Iterable[Body], lane: Lane) -> tuple[tuple[Detection, ...], float]:
    """The detections, and how far along our way the nearest of them blocks it.

    What has its middle behind the bumper is beside us, or is our own car.
    """
    ranked, nearest = [], math.inf
    for body in bodies:
        if not body.corners.real.mean() > max(lane.bumper, 0.0):
            continue
        outline = _outline(body.corners)
        placed, detection = lane.way.place(outline), detection_of(outline)
        blocking = lane.blocked_by(placed)
        nearest = min(nearest, float(placed.along[blocking].min(initial=math.inf)))
        speed = (body.velocity / detection.bearing).real  # along the line of sight
        ranked.append((rank_of(outline, placed, blocking).min(), detection._replace(speed=speed)))
    ranked.sort(key=lambda each: each[0])
    return tuple(detection for _, detection in ranked[:MOST_OBJECTS]), nearest


def _outline(corners: Points) -> Points:
    """Points along the edges, with the very nearest of each among them."""
    edges = np.roll(corners, -1) - corners
    nearest = np.clip(-(corners / np.where(edges == 0, 1, edges)).real, 0, 1)
    points = np.append(corners + edges * _SHARES[:, None], corners + edges * nearest)
    return np.asarray(points[points != 0])
