"""The fuzzy policy as it acts in an episode: it explores, and holds each action for a period."""

from ..base import draws
from ..control.inference import Inference
from ..control.signals import Situation
from ..control.weights import Weights
from .episode import Episode


class Explorer(Inference):
    def __init__(self, weights: Weights, episode: Episode) -> None:
        super().__init__(weights)
        count = 0 if episode.sampling == "none" else episode.steps // episode.hold + 1
        uniforms = draws.uniforms(episode.key, count).repeat(episode.hold)
        self._uniforms = (1 - uniforms if episode.mirrored else uniforms).tolist()
        self._episode = episode
        self.period = 0  # the number of the current one, which the caller moves on
        self._decided_in = -1  # the period of the last decision

    def ask(self, situations: list[Situation], dt: float) -> float:
        if self.period == self._decided_in:
            self.chosen = min(self.chosen, len(situations) - 1)
            return self.acceleration
        periods, self._decided_in = self.period - self._decided_in, self.period
        return super().ask(situations, periods * self.weights.period)

    def _output(self, y_g: float, dt: float) -> float:
        episode, policy = self._episode, self.weights.policy
        if self.period < len(episode.opening):
            return episode.opening[self.period]
        if episode.sampling == "none":
            return super()._output(y_g, dt)
        uniform = self._uniforms[self.period - len(episode.opening)]
        if episode.sampling == "pi":
            return policy.draw(policy.odds(self.x), uniform)
        return policy.draw(policy.smooth_odds(y_g, self.previous), uniform)
