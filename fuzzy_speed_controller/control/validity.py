"""Which readings can be believed. Gaps follow REP 117: +inf is a clear road, -inf too close."""

import math

_FARTHEST, _OVERLAP = 1e6, 1.0  # m; noise can take a small gap a little below 0
_FASTEST, _REVERSING = 150.0, 5.0  # m/s


def checked(gap: float, speed: float, lead_speed: float) -> tuple[float, float, float, str]:
    """The readings with NaN for each that is impossible, and the reason if that blinds us."""
    reason = ""
    if not -_REVERSING <= speed <= _FASTEST:
        speed, reason = math.nan, f"invalid speed: {speed:g}"
    elif speed < 0:
        speed = 0.0
    if gap == -math.inf or -_OVERLAP <= gap < 0:
        gap = 0.0
    elif not (0 <= gap <= _FARTHEST or gap == math.inf):
        gap, reason = math.nan, f"invalid gap: {gap:g}"
    if not -_REVERSING <= lead_speed <= _FASTEST:
        lead_speed = math.nan  # it will be estimated
    return gap, speed, lead_speed, reason
