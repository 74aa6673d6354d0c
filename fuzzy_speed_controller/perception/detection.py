"""What every kind of sensor hands to the tracker.

Points are complex: ahead of the sensor, and to its left. Every length is a full-size car's.
"""

import math
from typing import NamedTuple

from ..base.arrays import Mask, Points
from .way import Arc, Bends, Placed, Way


class Detection(NamedTuple):
    """One object at one instant. A bare gap is one straight ahead, with no outline."""

    distance: float  # m from the sensor to its nearest point
    speed: float = math.nan  # m/s over the ground, where the sensor gives one
    bearing: complex = 1 + 0j  # of that point, as a unit vector
    outline: Points | None = None  # all of its points
    wall: bool = False  # it is the part of a wall that is in our way
    like_the_road: bool = False  # a planar scan meets the road in just such a line


class Movement(NamedTuple):
    """Of the sensor, in its own frame, besides the speed ahead."""

    sideways: float = 0.0  # m/s to the left
    yaw_rate: float = 0.0  # rad/s, positive to the left


class Lane(NamedTuple):
    """Where we are going, as the sensor sees it."""

    way: Way = Arc()
    corridor: float = 0.0  # m wide: what is inside it is in our way
    width: float = 0.0  # m: a leader is kept while it is inside this
    bumper: float = 0.0  # m from the sensor to our front
    sure: float = math.inf  # m for which the way can be trusted: all of a path, little of a guess

    def blocked_by(self, placed: Placed, width: float = 0.0) -> Mask:
        """Which points are ahead and within this width, or else within the corridor."""
        return (placed.along > 0) & (placed.aside <= (width or self.corridor) / 2)


class Frame(NamedTuple):
    """All that a sensor shows at one instant."""

    # The nearest that is in our way comes first. None: the sensor gives only a gap.
    detections: tuple[Detection, ...] | None = ()
    lane: Lane = Lane()
    movement: Movement = Movement()
    bends: Bends | None = None


class Sight(NamedTuple):
    """The gaps that the sensor can see."""

    least: float = 0.0
    most: float = math.inf
