"""The paper's two policies over a weighted rule base.

E(y)  = -sum_i theta_i A_i(x) B_i(y)                   pi  ~ exp(-E / T)
y_G   = <y>_pi
E'(y) = (y - y_G)^2 / 2 + lambda (y - y(t-1))^2        pi' ~ exp(-E' / T')
y_O   = (y_G + 2 lambda y(t-1)) / (1 + 2 lambda), the minimum of E'
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

import numpy as np

from ..base.arrays import Array
from ..base.schema import REQUIRED, setting
from .rules import RuleBase

COLDEST = 1e-4  # the lowest temperature T
HOTTEST = 1e3  # and the highest


@dataclass(frozen=True)
class Constants:
    temperature: float = setting(REQUIRED, "T", low=COLDEST, high=HOTTEST)
    smooth_temperature: float = setting(REQUIRED, "T'", low=1e-4, high=1e3)
    smoothing: float = setting(REQUIRED, "lambda", low=0, high=1e3)


def boltzmann(energy: Array, temperature: float) -> Array:
    """The distribution over the last axis that favours low energy."""
    odds = np.exp((energy.min(axis=-1, keepdims=True) - energy) / temperature)
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))


def _langevin(slope: float, reach: float) -> float:
    """The mean of y under exp(slope * y), from -reach to reach."""
    z = slope * reach
    return reach * (z / 3 if abs(z) < 1e-4 else 1 / math.tanh(z) - 1 / z)


@dataclass(frozen=True, eq=False)
class Policy:
    """Methods that take arrays work on many steps at once: `x` is steps by inputs."""

    rule_base: RuleBase
    theta: Array
    constants: Constants

    @property
    def grid(self) -> Array:
        return self.rule_base.output.grid

    def energy(self, x: Array) -> Array:
        return -(self.rule_base.firing(x) * self.theta) @ self.rule_base.consequents

    def pi(self, x: Array) -> Array:
        return boltzmann(self.energy(x), self.constants.temperature)

    def y_g(self, x: Array) -> Array:
        return self.pi(x) @ self.grid

    def smooth_energy(self, y_g: Array | float, previous: Array | float) -> Array:
        to_centre = self.grid - np.asarray(y_g)[..., None]
        to_previous = self.grid - np.asarray(previous)[..., None]
        return np.asarray(to_centre**2 / 2 + self.constants.smoothing * to_previous**2)

    def pi_prime(self, y_g: Array | float, previous: Array | float) -> Array:
        return boltzmann(self.smooth_energy(y_g, previous), self.constants.smooth_temperature)

    def y_o(self, y_g: float, previous: float, periods: float = 1.0) -> float:
        """The smoothed output. Over a part of a period, the old output fades by that part."""
        pull = 2 * self.constants.smoothing
        kept: float = (pull / (1 + pull)) ** periods
        return y_g + kept * (previous - y_g)

    def centre(self, x: Sequence[float]) -> float:
        """y_G for one input: the controller's fast path."""
        if self._slopes is None:
            total, moment = self._moments.dot(self.odds(x)).tolist()
            return float(moment / total)
        # Where E is a straight line in y, pi is a geometric series, whose mean has a closed form.
        slope = sum(map(mul, self._slopes, self.rule_base.condition_truths(x)))
        middle, half_width, half_step = self._extent
        return middle + _langevin(slope, half_width) - _langevin(slope, half_step)

    def odds(self, x: Sequence[float]) -> Array:
        """The unnormalised pi for one input."""
        support = self._support.dot(self.rule_base.condition_truths(x))
        odds: Array = np.exp(support - support[support.argmax()] if self._may_overflow else support)
        return odds

    def smooth_odds(self, y_g: float, previous: float) -> Array:
        """The unnormalised pi' for one step: E' is a parabola about y_O."""
        curvature = (0.5 + self.constants.smoothing) / self.constants.smooth_temperature
        squares = np.square(self.grid - self.y_o(y_g, previous))
        return np.asarray(np.exp((squares[squares.argmin()] - squares) * curvature))

    def draw(self, odds: Array, uniform: float) -> float:
        """The grid point that a uniform draw picks from a distribution."""
        cumulative = odds.cumsum()
        index = cumulative.searchsorted(uniform * cumulative[-1], side="right")
        return float(self.grid[min(index, len(odds) - 1)])

    @cached_property
    def _support(self) -> Array:
        """-E / T where one condition alone is true: grid points by conditions."""
        base = self.rule_base
        support = np.zeros((len(base.conditions), len(self.grid)))
        np.add.at(support, base.condition_of, self.theta[:, None] * base.consequents)
        return np.ascontiguousarray(support.T) / self.constants.temperature

    @cached_property
    def _slopes(self) -> list[float] | None:
        """Of `_support` along y, for each condition, if all are straight lines."""
        slopes = np.diff(self._support, axis=0) / self.rule_base.output.step
        return slopes.mean(axis=0).tolist() if np.ptp(slopes, axis=0).max() < 1e-9 else None

    @cached_property
    def _extent(self) -> tuple[float, float, float]:
        """The middle of the grid, half of the width that its cells cover, and half of one cell."""
        (low, high), step = self.rule_base.output.range, self.rule_base.output.step
        return (low + high) / 2, (high - low + step) / 2, step / 2

    @cached_property
    def _may_overflow(self) -> bool:
        return bool(np.abs(self._support).sum(axis=1).max() > 600)

    @cached_property
    def _moments(self) -> Array:
        return np.stack([np.ones_like(self.grid), self.grid])
