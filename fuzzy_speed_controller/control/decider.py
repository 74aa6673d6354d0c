"""The fuzzy policy over time: it remembers y(t-1), and explores when it is being trained."""

from collections.abc import Iterable
from typing import Literal

from .signals import Situation
from .weights import Weights

Sampling = Literal["none", "pi", "pi_prime"]


class Decider:
    def __init__(
        self,
        weights: Weights,
        sampling: Sampling = "none",
        draws: Iterable[float] = (),
        opening: Iterable[float] = (),
    ) -> None:
        self.weights = weights
        self._sampling, self._draws = sampling, iter(draws)
        self._opening = iter(opening)
        self.reset()

    def reset(self) -> None:
        self.x = [0.0] * len(self.weights.policy.rule_base.inputs)
        self.y = self.previous = 0.0

    def decide(self, situation: Situation, dt: float) -> float:
        """The acceleration, in m/s^2, that the rules ask for."""
        policy = self.weights.policy
        output = policy.rule_base.output
        self.x, self.previous = self.weights.inputs(situation), self.y
        y_g, odds = policy.infer(self.x)
        if (forced := next(self._opening, None)) is not None:
            self.y = forced
        elif self._sampling == "pi":
            self.y = policy.draw(odds, next(self._draws))
        elif self._sampling == "pi_prime":
            self.y = policy.draw(policy.smooth_odds(y_g, self.previous), next(self._draws))
        else:
            periods = dt / self.weights.period
            self.y = policy.y_o(y_g, self.previous, periods)
            # At shorter steps y moves by less than the grid's spacing, so rounding would pin it.
            if periods > 0.999:
                self.y = output.nearest(self.y)
        return self.y * output.scale
