"""The paper's two policies over a weighted rule base.

E(y)  = -sum_i theta_i A_i(x) B_i(y)                   pi  ~ exp(-E / T)
y_G   = <y>_pi
E'(y) = (y - y_G)^2 / 2 + lambda (y - y(t-1))^2        pi' ~ exp(-E' / T')
y_O   = (y_G + 2 lambda y(t-1)) / (1 + 2 lambda), the minimum of E'
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Array
from ..base.schema import REQUIRED, setting
from .rules import RuleBase


@dataclass(frozen=True)
class Constants:
    temperature: float = setting(REQUIRED, "T", low=1e-4, high=1e3)
    smooth_temperature: float = setting(REQUIRED, "T'", low=1e-4, high=1e3)
    smoothing: float = setting(REQUIRED, "lambda", low=0, high=1e3)


def boltzmann(energy: Array, temperature: float) -> Array:
    """The distribution over the last axis that favours low energy."""
    odds = np.exp((energy.min(axis=-1, keepdims=True) - energy) / temperature)
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))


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

    def infer(self, x: Sequence[float]) -> tuple[float, Array]:
        """y_G and the unnormalised pi for one input: the controller's fast path."""
        support = self._support.dot(self.rule_base.condition_truths(x))
        odds = np.exp(support - support[support.argmax()] if self._may_overflow else support)
        total, moment = self._moments.dot(odds).tolist()
        return moment / total, odds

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
    def _may_overflow(self) -> bool:
        return bool(np.abs(self._support).sum(axis=1).max() > 600)

    @cached_property
    def _moments(self) -> Array:
        return np.stack([np.ones_like(self.grid), self.grid])
