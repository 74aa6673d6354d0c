"""The clearance: how far our footprint can move before it touches a point.

The footprint is a rectangle. Points are complex, ahead and to the left.
"""

import math

import numpy as np

from ..base.arrays import Points
from .detection import Lane
from .path import TINY


def along_the_path(points: Points, lane: Lane) -> float:
    """Where the path is a guess, only what lies deeper in it than the guess may err counts."""
    along, offset, *_ = lane.path.place(points)
    along = np.where(along > lane.bumper, along, math.inf)
    touched = np.abs(offset) < lane.body / 2 - (
        lane.curvature_uncertainty and lane.uncertainty(along)
    )
    return float(along[touched].min(initial=math.inf)) - lane.bumper


def along_an_arc(points: Points, curvature: float, front: float, lane: Lane) -> float:
    """For a vehicle that turns as tightly as it likes. `front` is ahead of the points' origin.

    That origin is the point about which the vehicle turns on the spot. Points ahead of the bumper
    must clear the whole corridor, and those that are already beside us only the body.
    """
    x, y = points.real, points.imag * math.copysign(1.0, curvature)
    half_width = np.where(x > front, lane.corridor, lane.body) / 2
    if abs(curvature) < TINY:
        return max(float(x[np.abs(y) < half_width].min(initial=math.inf)) - front, 0.0)
    # Seen from the vehicle, each point circles the centre of the turn.
    radius = 1 / abs(curvature)
    orbit, bearing = np.hypot(x, radius - y), np.arctan2(x, radius - y)
    inner_side = radius - half_width
    touched = (orbit > inner_side) & (orbit < np.hypot(radius + half_width, front))
    # It meets the inner side, or else the bumper.
    on_the_side = np.sqrt(np.maximum(orbit**2 - inner_side**2, 0.0))
    at_the_bumper = np.arcsin(np.clip(front / np.maximum(orbit, TINY), -1.0, 1.0))
    contact = np.where(on_the_side < front, np.arctan2(on_the_side, inner_side), at_the_bumper)
    turns = (bearing - contact)[touched & (bearing > 0)]
    return max(float(turns.min(initial=math.inf)), 0.0) * radius
