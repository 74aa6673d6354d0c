"""The paper's two rewards for a whole episode: r1 only punishes, r2 also rewards haste."""

from typing import Literal

from ..world.outcome import DEADLINE, Case, Outcome
from ..world.paper import EPISODE_STEPS
from ..world.problems import Problem

Reward = Literal["r1", "r2"]


def episode_reward(kind: Reward, problem: Problem, outcome: Outcome, c: float) -> float:
    if outcome.t_in is not None:
        if kind == "r2":
            return 0.01 / (outcome.t_in + 1)
        return 0.0 if outcome.solved else (DEADLINE - outcome.t_in) / 100 + c
    if outcome.case is Case.OUTSIDE:
        return -abs(sum(problem.band) / 2 - outcome.gap) / 20000 + c
    if outcome.case is Case.COLLISION:
        return -(outcome.gap**2) / 100 + c
    return (outcome.t_end - EPISODE_STEPS) / 100 + c
