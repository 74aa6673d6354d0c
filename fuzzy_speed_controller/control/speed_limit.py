"""Keeping to a speed that another node allows: a ceiling on the command."""

import math
from typing import NamedTuple

from .comfort import limits_at

SETTLING_TIME = 1.0  # s in which the limit is to be met. Shorter passes on the speed's noise.
LIMITER = "speed limit"


class SpeedLimit(NamedTuple):
    """In real units."""

    speed: float = math.inf  # m/s, never negative
    target: float | None = None  # m/s that we last sent, if the limit goes straight to the base

    def ceiling(self, later_speed: float, pull: float, previous: float, dt: float) -> float:
        """In m/s^2. `previous` is the last command.

        A planner has shaped its own speeds and expects to get them, so the target speed is taken
        to its limit at once. Any other limit is met within comfort.
        """
        if self.target is not None:
            return (self.speed - self.target) / dt
        comfort = limits_at(later_speed)
        needed = (self.speed - later_speed) / SETTLING_TIME - pull
        return max(needed, previous - comfort.jerk * dt, -comfort.braking)
