"""The fuzzy policy over time: it remembers y(t-1), and gives the smoothed output y_O."""

import math
from collections.abc import Iterable

from .signals import Situation
from .weights import Weights


class Inference:
    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.reset()

    def reset(self) -> None:
        self.x = [0.0] * len(self.weights.policy.rule_base.inputs)
        self.y = self.previous = 0.0
        self.chosen = 0  # of the situations

    @property
    def acceleration(self) -> float:
        """In m/s^2: what the rules last asked for."""
        return self.y * self.weights.policy.rule_base.output.scale

    def would_speed_up(self, situations: Iterable[Situation]) -> bool:
        """Whether the rules would accelerate in all of these. Asking changes no state."""
        return all(self.weights.policy.centre(self.weights.inputs(each)) > 0 for each in situations)

    def ask(self, situations: list[Situation], dt: float) -> float:
        """The acceleration, in m/s^2, that the rules ask for in the most pressing situation."""
        weights, y_g = self.weights, math.inf
        self.previous = self.y
        for index, situation in enumerate(situations):
            x = weights.inputs(situation)
            if (centre := weights.policy.centre(x)) <= y_g:
                self.chosen, self.x, y_g = index, x, centre
        self.y = self._output(y_g, dt)
        return self.acceleration

    def _output(self, y_g: float, dt: float) -> float:
        policy, periods = self.weights.policy, dt / self.weights.period
        y = policy.y_o(y_g, self.previous, periods)
        # At shorter steps y moves by less than the grid's spacing, so rounding would pin it.
        if self.weights.task == "paper" and periods > 0.999:
            return policy.rule_base.output.nearest(y)
        return y
