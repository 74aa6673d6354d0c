"""Rewards for each step, as a sum of terms that a YAML file describes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, Mask
from ..base.errors import InputError, unknown
from ..base.schema import REQUIRED, setting
from .episode import Record

CRAWL = (0.1, 1.0)  # m/s


def crawling(speed: Array) -> Mask:
    return (speed > CRAWL[0]) & (speed < CRAWL[1])


# Each is measured after the step, so that it shows what the step's command did.
QUANTITIES: dict[str, Callable[[Record], Array]] = {
    "gap": lambda r: r.gap[1:],
    "gap_error": lambda r: (r.gap - r.target)[1:],
    "band_offset": lambda r: ((r.gap - r.target) / r.width)[1:],
    "speed": lambda r: r.speed[1:],
    "closing_speed": lambda r: (r.speed - r.lead_speed)[1:],
    "closing_rate": lambda r: (np.maximum(r.speed - r.lead_speed, 0) / np.maximum(r.gap, 0.1))[1:],
    "braking_needed": lambda r: (
        np.maximum(r.speed - r.lead_speed, 0) ** 2 / (2 * np.maximum(r.gap - 2, 0.5))
    )[1:],
    "acceleration": lambda r: np.diff(r.speed) / r.dt,
    "jerk": lambda r: np.diff(np.diff(r.speed), prepend=0.0) / r.dt**2,
    "crawl": lambda r: (crawling(r.speed) & (r.lead_speed < CRAWL[0]))[1:].astype(float),
    "collision": lambda r: (r.gap[1:] < 0).astype(float),
}


@dataclass(frozen=True)
class Term:
    """weight * min(size / scale, cap)^power, where size is how far the quantity lies outside
    [low, high]. Without either bound, size is its magnitude."""

    of: str
    weight: float = setting(REQUIRED, "negative for a penalty", low=-1e6, high=1e6)
    low: float | None = None
    high: float | None = None
    scale: float = setting(1.0, "in the quantity's unit", low=1e-6)
    cap: float = setting(1e6, "the largest size / scale that counts", low=0, high=1e6)
    power: float = setting(1.0, "1 is linear, 2 quadratic", low=0.1, high=4)

    def __post_init__(self) -> None:
        object.__setattr__(self, "of", self.of.strip().lower())
        if self.of not in QUANTITIES:
            raise InputError(f"of: {unknown('quantity', self.of, QUANTITIES)}")
        if self.low is not None and self.high is not None and self.low > self.high:
            raise InputError(f"low ({self.low:g}) must not be above high ({self.high:g})")

    def rewards(self, record: Record) -> Array:
        value = QUANTITIES[self.of](record)
        size = np.abs(value) if self.low is None and self.high is None else np.zeros_like(value)
        if self.low is not None:
            size += np.maximum(self.low - value, 0)
        if self.high is not None:
            size += np.maximum(value - self.high, 0)
        return np.asarray(self.weight * np.minimum(size / self.scale, self.cap) ** self.power)


def step_rewards(terms: dict[str, Term], record: Record, steps: int) -> Array:
    """Terms by steps. An aborted episode stays in its last state, so aborting is no escape."""
    rewards = np.array([term.rewards(record) for term in terms.values()])
    return np.pad(rewards, ((0, 0), (0, steps - record.steps)), mode="edge")
