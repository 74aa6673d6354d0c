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
    wander: float = setting(
        0.0, "Standard deviation of a gap error that changes slowly.", "m", 0, 10
    )
    wander_time: float = setting(0.5, "That error fades to 1/e over this time.", "s", 0.001, 1000)
    period: float = setting(0.0, "It measures this often, and repeats itself between.", "s", 0, 5)
    freeze_rate: float = setting(0.0, "Spells in which the reading is stuck.", "1/min", 0, 600)
    freeze_duration: float = setting(0.5, "The longest of those spells.", "s", 0.001, 60)
    burst_rate: float = setting(0.0, "Spells in which it sees nothing.", "1/min", 0, 600)
    burst_duration: float = setting(0.5, "The longest of those spells.", "s", 0.001, 60)
    hop: float = setting(0.0, "The echo hops between the rear and a part this far on.", "m", 0, 20)
    hop_time: float = setting(1.0, "The mean time from one hop to the next.", "s", 0.001, 1000)
    speed_error: float = setting(0.0, "Our speed reads high by this share of it.", "", -0.5, 0.5)
    lead_speed_bias: float = setting(0.0, "The leader's reads high by this.", "m/s", -10, 10)

    @property
    def is_random(self) -> bool:
        noises = (self.gap_noise, self.noise_growth, self.speed_noise, self.wander, self.hop)
        spells = (self.ghost_rate, self.freeze_rate, self.burst_rate)
        return any((*noises, *spells, self.miss_rate, self.dropout_rate))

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
        self._wander = draws.gauss(0, settings.wander) if settings.wander else 0.0
        self._hopped = False
        self._frozen_until = self._blind_until = -math.inf
        self._held, self._held_from = (math.inf, math.nan), -1  # a reading, and its period

    def read(self, truth: Observation, time: float) -> Observation:
        """The leader's speed is NaN where it is not measured.

        The gap is negative if the cars truly overlap, and only then, whatever the sensor's faults.
        """
        own, draws, speed = self._settings, self._draws, truth.speed
        self._past.append(truth)
        gap, _, lead_speed = self._past[0]
        if own.ghost_rate and (ghost := self._ghost_at(gap, speed, time)) < gap:
            gap, lead_speed = ghost, 0.0
        gap += self._lasting_error()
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
        speed, lead_speed = speed * (1 + own.speed_error), lead_speed + own.lead_speed_bias
        if own.burst_rate and time >= self._blind_until:
            self._blind_until = time + self._spell(own.burst_rate, own.burst_duration)
        if time < self._blind_until:
            gap = math.inf
        gap, lead_speed = self._hold((gap, lead_speed), time)
        for start, end in own.dropouts:
            if start <= time < end:
                gap = math.nan
        gap = truth.gap if truth.gap < 0 else 0.0 if gap < 0 else gap
        measured = own.lead_speed and math.isfinite(gap)
        return Observation(as_range(gap), speed, lead_speed if measured else math.nan)

    def _lasting_error(self) -> float:
        """A Gauss-Markov process, and the depth that the echo comes from."""
        own, draws = self._settings, self._draws
        if own.wander:
            kept = math.exp(-self._dt / own.wander_time)
            self._wander = kept * self._wander + draws.gauss(0, own.wander * (1 - kept**2) ** 0.5)
        if own.hop and draws.random() < self._dt / own.hop_time:
            self._hopped = not self._hopped
        return self._wander + own.hop * self._hopped

    def _spell(self, rate: float, longest: float) -> float:
        """The length of a spell that begins now; mostly 0."""
        begins = self._draws.random() < rate / 60 * self._dt
        return self._draws.uniform(0, longest) if begins else 0.0

    def _hold(self, reading: tuple[float, float], time: float) -> tuple[float, float]:
        """The last reading again, until the next is due and while it is frozen."""
        own = self._settings
        number = math.floor(time / own.period + 1e-9) if own.period else self._held_from + 1
        if time >= self._frozen_until:
            if number != self._held_from:
                self._held, self._held_from = reading, number
            if own.freeze_rate:
                self._frozen_until = time + self._spell(own.freeze_rate, own.freeze_duration)
        return self._held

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
