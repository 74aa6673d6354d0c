"""Methods (i), (ii) and (iii): REINFORCE after every episode, until all problems are solved."""

import numpy as np

from ..base import draws
from ..base.arrays import Array
from ..control.weights import Weights
from ..fuzzy.gradients import eligibility, smooth_eligibility
from ..fuzzy.policy import Constants
from .episode import Engine, Episode, Sampling
from .evaluation import Score, evaluate
from .plan import Plan
from .rewards import episode_reward


def updated(theta: Array, change: Array) -> Array:
    """Each row changed, clipped at 0 and made to sum to 1; unchanged if nothing would be left.

    Learning is chaotic: a difference in the last bit grows to a different result within a few
    passes. Rounding the change lets both engines, on any processor, learn the same weights.
    """
    kept = np.maximum(theta + np.round(change, 8), 0.0)
    total = kept.sum(axis=-1, keepdims=True)
    return np.asarray(np.divide(kept, total, out=theta.copy(), where=total > 0))


class PaperLearner:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._settings = plan, plan.settings
        self.passes = plan.settings.max_passes

    def initial(self) -> Weights:
        settings = self._settings
        smoothing = settings.smoothing if settings.method == "iii" else 0.0  # then y_O is y_G
        constants = Constants(settings.temperature, settings.smooth_temperature, smoothing)
        return self._plan.first_weights(constants)

    def learn(self, weights: Weights, index: int, run: Engine) -> tuple[Weights, dict[str, float]]:
        settings, problems = self._settings, self._plan.problems
        stream, total = draws.run_key(settings.seed, self._plan.run), 0.0
        sampling: Sampling = "pi" if settings.method == "i" else "pi_prime"
        for number, problem in enumerate(problems):
            key = draws.branch(stream, index * len(problems) + number)
            record = run(weights, Episode(problem, sampling=sampling, key=key))
            outcome = record.outcome(problem)
            reward = episode_reward(settings.reward, problem, outcome, settings.penalty)
            policy = weights.policy
            if sampling == "pi":
                step = settings.learning_rate * eligibility(policy, record.x, record.y)
            else:
                trace = smooth_eligibility(policy, record.x, record.y, record.previous)
                step = settings.smooth_learning_rate * trace
            weights = weights.with_theta(updated(policy.theta, reward * step.sum(axis=0)))
            total += float(reward)
        return weights, {settings.reward: total / len(problems)}

    def assess(self, weights: Weights, index: int, run: Engine) -> Score | None:
        return evaluate(weights, self._plan.problems, run)

    def satisfied(self, score: Score) -> bool:
        return score.solved == score.problems
