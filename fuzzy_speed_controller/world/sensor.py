"""A range sensor, and all that can be wrong with its readings."""

import math
import random
from collections import deque
from dataclasses import dataclass

from ..base.errors import InputError
from ..base.schema import setting
from .observation import Observation, as_range

_NEAREST_GHOST = 1.0  # m beyond the blind zone


@dataclass(frozen=True)
class SensorSettings:
    range: float = setting(200.0, "Beyond this it sees nothing.", "m", 1, 10_000)
    min_range: float = setting(0.0, "Nearer than this too: its blind zone.", "m", 0, 1000)
    gap_noise: float = setting(0.0, "Standard deviation of the gap.", "m", 0, 10)
    noise_growth: float = setting(0.0, "That deviation grows by this share of the gap.", "", 0, 0.2)
    gap_step: float = setting(0.0, "The gap is rounded to a multiple of this.", "m", 0, 10)
    speed_noise: float = setting(0.0, "Standard deviation of both speeds.", "m/s", 0, 10)
    lead_speed: bool = setting(True, "Whether it measures the leader's speed.")
    latency: float = setting(0.0, "The age of the gap and the leader's speed.", "s", 0, 5)
    miss_rate: float = setting(0.0, "The share of readings that see nothing: inf.", "", 0, 1)
    ghost_rate: float = setting(
        0.0, "Standing objects that are not there, anywhere before the leader.", "1/min", 0, 600
    )
    ghost_duration: float = setting(0.2, "How long each ghost lasts.", "s", 0.001, 60)
    dropout_rate: float = setting(0.0, "The share of readings that are invalid: NaN.", "", 0, 1)
    dropouts: tuple[tuple[float, float], ...] = setting((), "Spans of invalid ones.", "s", 0, 1e7)

    @property
    def is_random(self) -> bool:
        noises = (self.gap_noise, self.noise_growth, self.speed_noise)
        return any((*noises, self.miss_rate, self.ghost_rate, self.dropout_rate))

    def __post_init__(self) -> None:
        if any(start >= end for start, end in self.dropouts):
            raise InputError("dropouts: each span must end after it starts")
        if self.min_range >= self.range:
            raise InputError(f"min_range ({self.min_range:g}) must be below range ({self.range:g})")


class Sensor:
    def __init__(self, settings: SensorSettings, dt: float, draws: random.Random) -> None:
        self._settings, self._dt, self._draws = settings, dt, draws
        self._past: deque[Observation] = deque(maxlen=round(settings.latency / dt) + 1)
        self._ghost, self._ghost_until = math.inf, -math.inf

    def read(self, truth: Observation, time: float) -> Observation:
        """The leader's speed is NaN where it is not measured."""
        own, draws, speed = self._settings, self._draws, truth.speed
        self._past.append(truth)
        gap, _, lead_speed = self._past[0]
        if own.ghost_rate and (ghost := self._ghost_at(gap, speed, time)) < gap:
            gap, lead_speed = ghost, 0.0
        if gap <= own.range:
            if deviation := own.gap_noise + own.noise_growth * abs(gap):
                gap += draws.gauss(0, deviation)
            if own.gap_step:
                gap = round(gap / own.gap_step) * own.gap_step
        if gap > own.range or (own.min_range and gap < own.min_range):
            gap = math.inf
        if own.speed_noise:
            speed += draws.gauss(0, own.speed_noise)
            lead_speed += draws.gauss(0, own.speed_noise)
        if own.miss_rate and draws.random() < own.miss_rate:
            gap = math.inf
        if own.dropout_rate and draws.random() < own.dropout_rate:
            gap = math.nan
        for start, end in own.dropouts:
            if start <= time < end:
                gap = math.nan
        measured = own.lead_speed and math.isfinite(gap)
        return Observation(as_range(gap), speed, lead_speed if measured else math.nan)

    def _ghost_at(self, gap: float, speed: float, time: float) -> float:
        own = self._settings
        if time < self._ghost_until:
            self._ghost -= speed * self._dt
        elif self._draws.random() < own.ghost_rate / 60 * self._dt:
            self._ghost = self._draws.uniform(own.min_range + _NEAREST_GHOST, min(gap, own.range))
            self._ghost_until = time + own.ghost_duration - 1e-9
        else:
            return math.inf
        return self._ghost if self._ghost > 0 else math.inf
