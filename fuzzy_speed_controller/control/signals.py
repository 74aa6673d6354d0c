"""The quantities that a rule base can name as its inputs. An entry in SIGNALS adds one."""

from collections.abc import Callable
from typing import NamedTuple

from ..world.units import KMH
from .braking import braking_to_avoid
from .envelope import STOPPING_TOLERANCE

USUAL_TIME_GAP = 1.5  # s, where none is set


class Situation(NamedTuple):
    gap: float  # m
    speed: float  # m/s
    lead_speed: float  # m/s
    target: float  # m: the gap to keep, the middle of the band
    width: float  # m: the width of the band
    time_gap: float = USUAL_TIME_GAP  # s
    lead_trend: float = 0.0  # m/s^2


class Signal(NamedTuple):
    meaning: str
    unit: str
    of: Callable[[Situation], float]
    in_c: str = ""  # the same as a C expression, without which `export` writes no header


def _braking_foreseen(s: Situation) -> float:
    standstill_gap = s.target - s.time_gap * s.speed
    room = max(s.gap - standstill_gap, STOPPING_TOLERANCE)  # the last centimetres are no emergency
    return braking_to_avoid(room, s.speed, s.lead_speed, -s.lead_trend)


SIGNALS = {
    "band_offset": Signal(
        "gap beyond the middle of the band",
        "band widths",
        lambda s: (s.gap - s.target) / s.width,
        "(gap - target) / width",
    ),
    "gap_error": Signal("gap beyond the target", "m", lambda s: s.gap - s.target, "gap - target"),
    "closing_speed": Signal(
        "speed above the leader's", "m/s", lambda s: s.speed - s.lead_speed, "speed - lead_speed"
    ),
    "closing_speed_kmh": Signal(
        "speed above the leader's",
        "km/h",
        lambda s: (s.speed - s.lead_speed) / KMH,
        f"(speed - lead_speed) / {KMH!r}",
    ),
    "speed": Signal("own speed", "m/s", lambda s: s.speed, "speed"),
    "braking_needed": Signal(
        "braking that matches the leader's speed 2 m behind it",
        "m/s^2",
        lambda s: max(s.speed - s.lead_speed, 0.0) ** 2 / (2 * max(s.gap - 2, 0.5)),
        "fuzzy_speed_max(speed - lead_speed, 0) * (speed - lead_speed)"
        " / (2 * fuzzy_speed_max(gap - 2, 0.5))",
    ),
    # A shorter time gap needs a firmer answer if swings are not to grow. Dead time uses some up.
    "closing_for_time_gap": Signal(
        "closing speed over the usable time gap",
        "m/s^2",
        lambda s: (s.speed - s.lead_speed) / max(s.time_gap - 0.4, 0.8),
        "(speed - lead_speed) / fuzzy_speed_max(time_gap - 0.4, 0.8)",
    ),
    "lead_trend": Signal(
        "the leader's acceleration of late", "m/s^2", lambda s: s.lead_trend, "lead_trend"
    ),
    "lead_speed": Signal("the leader's speed", "m/s", lambda s: s.lead_speed, "lead_speed"),
    "closing_rate": Signal(
        "one over the time to collision",
        "1/s",
        lambda s: max(s.speed - s.lead_speed, 0.0) / max(s.gap, 0.1),
        "fuzzy_speed_max(speed - lead_speed, 0) / fuzzy_speed_max(gap, 0.1)",
    ),
    "braking_foreseen": Signal(
        "braking that keeps the standstill gap, if the leader goes on braking to rest",
        "m/s^2",
        _braking_foreseen,
        "fuzzy_speed_braking(fuzzy_speed_max(gap - target + time_gap * speed,"
        f" {STOPPING_TOLERANCE!r}), speed, lead_speed, -lead_trend)",
    ),
}
