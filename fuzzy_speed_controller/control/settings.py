"""What the user of a controller chooses."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from ..base.errors import InputError
from ..base.schema import setting
from ..world.problems import Band, check_band
from ..world.scenario import STANDSTILL_GAP
from .size import CAR_WIDTH, corridor_for, scale_for


@dataclass(frozen=True)
class ControlSettings:
    keep: Literal["auto", "band", "time_gap"] = setting(
        "auto",
        "band: the paper's task, with the rules alone. time_gap: cruise control, with limits and "
        "the guard. auto: what the weights were learned for.",
    )
    band: Band = setting((30.0, 45.0), "The paper task's gap, [l1, l2].", "m", 0, 1000)
    time_gap: float = setting(1.5, "The gap grows by this much times the speed.", "s", 1.0, 2.5)
    standstill_gap_: float | None = setting(
        None,
        "The gap at rest, before `scale`. Unset: 3.5, and a small margin under a planner.",
        "m",
        2,
        10,
    )
    set_speed: float = setting(30.0, "The speed on a clear road.", "m/s", 0, 70)
    delay: float | None = setting(
        None, "The part of `response_time` that is dead time. Only training uses it.", "s", 0, 3
    )
    response_time: float = setting(
        0.5, "The sensor's latency plus the car's delay and lag.", "s", 0, 3
    )
    timeout: float = setting(0.5, "Input missing for longer starts a stop.", "s", 0.01, 10)
    width: float | None = setting(
        None, "The vehicle's width, which gives the scale and the corridor.", "m", 0.01, 10
    )
    top_speed: float | None = setting(
        None, "The vehicle's top speed, which bounds `set_speed`.", "m/s", 0.01, 70
    )
    scale_: float | None = setting(
        None, "Size beside a real car. Unset: by `width` and `top_speed`, or else 1.", "", 0.001, 10
    )
    min_range: float | None = setting(
        None, "The least gap that the sensor sees. Unset: as its message states.", "m", 0, 1e3
    )
    max_range: float | None = setting(
        None, "The greatest. Unset: as its message states, or no limit.", "m", 0.001
    )
    max_acceleration: float | None = setting(
        None,
        "The most that our engine gives. Unset: as much as comfort allows.",
        "m/s^2",
        0.001,
        100,
    )
    max_braking: float | None = setting(
        None, "The most that our brakes give. Unset: 8 times `scale`.", "m/s^2", 0.001, 100
    )
    lead_braking: float | None = setting(
        None, "The hardest that a leader brakes. Unset: 8 times `scale`.", "m/s^2", 0.001, 100
    )
    max_lateral_acceleration: float = setting(
        3.0, "The car slows for curves to keep within this, at any `scale`.", "m/s^2", 0.001, 1000
    )

    def __post_init__(self) -> None:
        check_band(self.band)
        if self.min_range and self.max_range and self.min_range >= self.max_range:
            raise InputError(
                f"min_range ({self.min_range:g}) must be below max_range ({self.max_range:g})"
            )

    @cached_property
    def scale(self) -> float:
        return self.scale_ or scale_for(self.width, self.top_speed)

    @property
    def standstill_gap(self) -> float:
        return self.standstill_gap_ or STANDSTILL_GAP

    @property
    def body_width(self) -> float:
        """In m."""
        return self.width or CAR_WIDTH * self.scale

    @property
    def corridor(self) -> float:
        """In m."""
        return corridor_for(self.width, self.scale)

    @property
    def cruising_speed(self) -> float:
        """In m/s, on a clear road."""
        return min(self.set_speed, self.top_speed or self.set_speed)

    def seeing(self, least: float, most: float) -> "ControlSettings":
        """With the ranges that the sensor states, where the user has set none."""
        least = max(least, 0.0) if self.min_range is None else self.min_range
        most = most if self.max_range is None else self.max_range
        return replace(self, min_range=least, max_range=most) if least < most else self

    def cruising_with(self, task: str) -> bool:
        """Whether weights that were learned for `task` act as a cruise controller."""
        return self.keep == "time_gap" or (self.keep == "auto" and task == "road")
