"""The fuzzy policy over time: it remembers y(t-1), and explores when it is being trained."""

import math
from collections.abc import Iterable
from typing import Literal

from .signals import Situation
from .weights import Weights

Sampling = Literal["none", "pi", "pi_prime"]


class Inference:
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
        self.chosen = 0  # of the situations

    def would_speed_up(self, situations: Iterable[Situation]) -> bool:
        """In all of these. The question leaves no trace."""
        return all(self.weights.policy.centre(self.weights.inputs(each)) > 0 for each in situations)

    def ask(self, situations: list[Situation], dt: float) -> float:
        """The acceleration, in m/s^2, that the rules ask for in the most pressing situation."""
        weights, y_g = self.weights, math.inf
        policy, self.previous = weights.policy, self.y
        output = policy.rule_base.output
        for index, situation in enumerate(situations):
            x = weights.inputs(situation)
            if (centre := policy.centre(x)) <= y_g:
                self.chosen, self.x, y_g = index, x, centre
        if (forced := next(self._opening, None)) is not None:
            self.y = forced
        elif self._sampling == "pi":
            self.y = policy.draw(policy.odds(self.x), next(self._draws))
        elif self._sampling == "pi_prime":
            self.y = policy.draw(policy.smooth_odds(y_g, self.previous), next(self._draws))
        else:
            periods = dt / weights.period
            self.y = policy.y_o(y_g, self.previous, periods)
            # At shorter steps y moves by less than the grid's spacing, so rounding would pin it.
            if weights.task == "paper" and periods > 0.999:
                self.y = output.nearest(self.y)
        return self.y * output.scale
