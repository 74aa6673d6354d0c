"""What every kind of sensor hands to the tracker.

Points are complex: ahead of the sensor, and to its left. Every length is a full-size car's.
"""

import math
from typing import NamedTuple, TypeVar

import numpy as np

from ..base.arrays import Array, Mask, Points
from .path import Arc, Bends, ExpectedPath, Placed

# A guessed path is taken to err by this share of the width that our steering has lately swept.
PATH_ERROR_SHARE = 0.3

Length = TypeVar("Length", float, Array)


class Footprint(NamedTuple):
    """Where an object lies relative to our path, in m."""

    rear: float = math.inf  # along it
    front: float = math.inf
    right: float = 0.0  # across it, positive to the left
    left: float = 0.0
    entry: float = math.inf  # along it to the first point in the corridor; inf if there is none


class Detection(NamedTuple):
    """One object at one instant. A bare gap is one straight ahead, with no outline."""

    distance: float  # m from the sensor to its rear, along the axis
    speed: float = math.nan  # m/s over the ground along the axis, where the sensor gives one
    lateral_velocity: float = math.nan  # m/s, the same across it
    edges: tuple[float, float] = (0.0, 0.0)  # m across the axis to its right and its left
    axis: complex = 1 + 0j  # the direction of our path there, as a unit vector
    curvature: float = 0.0  # 1/m of our path there
    outline: Points | None = None  # all of its points
    footprint: Footprint = Footprint()
    whole: bool = False  # it is listed as one object, and so is no part of another
    wall: bool = False  # it is the part of a wall that is in our path
    like_the_road: bool = False  # a planar scan meets the road in just such a line

    @property
    def place(self) -> complex:
        """The middle of its rear: along the axis, and across it."""
        return complex(self.distance, (self.edges[0] + self.edges[1]) / 2)

    @property
    def nearest(self) -> complex:
        """Its point that is nearest to the sensor."""
        outline = self.outline
        return complex(self.distance if outline is None else outline[np.abs(outline).argmin()])

    def joined(self, part: "Detection") -> "Detection":
        """This detection merged with another part of the same object."""
        assert self.outline is not None and part.outline is not None
        extremes = zip((min, max, min, max, min), self.footprint, part.footprint, strict=True)
        footprint = Footprint(*(extreme(a, b) for extreme, a, b in extremes))
        return self._replace(outline=np.append(self.outline, part.outline), footprint=footprint)


class Movement(NamedTuple):
    """The sensor's motion in its own frame, other than its speed ahead."""

    sideways: float = 0.0  # m/s to the left
    yaw_rate: float = 0.0  # rad/s, positive to the left


class Lane(NamedTuple):
    """Where we are going, as the sensor sees it."""

    path: ExpectedPath = Arc()
    corridor: float = 0.0  # m wide: what is inside it is in our path
    width: float = 0.0  # m: a leader is kept while it is inside this
    bumper: float = 0.0  # m from the sensor to our front
    sure: float = math.inf  # m for which the path can be trusted: all of a path, little of a guess
    curvature_uncertainty: float = 0.0  # 1/m by which the curvature of a guess may be off
    body: float = 0.0  # m: our own width

    def uncertainty(self, along: Length) -> Length:
        """How far a guessed path may be off to either side there, by our recent steering."""
        return PATH_ERROR_SHARE * self.curvature_uncertainty * along**2 / 2

    def blocked_by(self, placed: Placed) -> Mask:
        """Which points are ahead and within the corridor."""
        return (placed.along > 0) & (np.abs(placed.offset) <= self.corridor / 2)


class Frame(NamedTuple):
    """All that a sensor shows at one instant."""

    # The nearest that is in our path comes first. None: the sensor gives only a gap.
    detections: tuple[Detection, ...] | None = ()
    lane: Lane = Lane()
    movement: Movement = Movement()
    bends: Bends | None = None
    clearance: float = math.inf  # m that our footprint can move before it touches a point
    like_the_road: bool = False  # that point is on a line such as a planar scan draws on a hill


class Sight(NamedTuple):
    """The gaps that the sensor can see."""

    least: float = 0.0
    most: float = math.inf
