"""Every limit is a named ceiling on the command, and the lowest wins."""

import math
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from ..perception.leaders import Leader

# The names, as `Status.limiter` gives them. The comfort limits have theirs in comfort.py.
RULES = ""
HOLD = "hold"
INPUT_FAULT = "input fault"
UNSEEN = "leader unseen"
CURVE = "curve"
SIGHT = "sight"
SPEED_LIMIT = "speed limit"
FALLING_BACK = "falling back"
GUARD = "guard"
OBSTACLE = "obstacle"
EMERGENCY_STOP = "emergency stop"
URGENT = (GUARD, EMERGENCY_STOP)  # These may brake beyond the comfort limits.


class Ceiling(NamedTuple):
    value: float = math.inf  # m/s^2, or m/s where a planner's command is passed through
    name: str = RULES
    leader: Leader | None = None  # the object that it answers, if any


NO_CEILING = Ceiling()
_value = attrgetter("value")


def lowest(ceilings: Iterable[Ceiling]) -> Ceiling:
    """Of equal ones, the first."""
    return min(ceilings, key=_value)
