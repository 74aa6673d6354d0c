"""Keeping to a speed that another node allows: a ceiling on the command."""

from .comfort import limits_at
from .curves import SETTLING_TIME


def speed_limit_ceiling(
    limit: float, later_speed: float, grade_acceleration: float, previous: float, dt: float
) -> float:
    """It is met within comfort. `previous` is the last command. All is in real units."""
    comfort = limits_at(later_speed)
    needed = (limit - later_speed) / SETTLING_TIME - grade_acceleration
    return max(needed, previous - comfort.jerk * dt, -comfort.braking)
