"""Which readings can be believed. Gaps follow REP 117: +inf is nothing there, -inf too close."""

import math

from ..world.observation import Observation
from .ranging import FARTHEST

# Noise can take a small gap this far below 0. A gap that is lower still is a fault.
_OVERLAP = 1.0  # m
FASTEST = 150.0  # m/s, beyond which a speed is a fault
REVERSING = 5.0  # m/s backwards, beyond which a speed is a fault


def checked(reading: Observation, scale: float) -> tuple[Observation, str]:
    """The reading at full size, with NaN for what is impossible, and why if that blinds us."""
    gap, speed, lead_speed = reading.gap / scale, reading.speed / scale, reading.lead_speed / scale
    reason = ""
    if not -REVERSING <= speed <= FASTEST:
        speed, reason = math.nan, f"invalid speed: {reading.speed:g}"
    if gap == -math.inf or -_OVERLAP <= gap < 0:
        gap = 0.0
    elif not (0 <= gap <= FARTHEST or gap == math.inf):
        gap, reason = math.nan, f"invalid gap: {reading.gap:g}"
    if not -REVERSING <= lead_speed <= FASTEST:
        lead_speed = math.nan  # it will be estimated
    return Observation(gap, speed, lead_speed), reason
