"""The paper's two rewards for a whole episode: r1 only punishes, r2 also rewards haste."""

from typing import Any, Literal

import numpy as np

from ..world.outcome import DEADLINE, Outcome
from ..world.paper import EPISODE_STEPS
from ..world.problems import Problem

Reward = Literal["r1", "r2"]


def episode_reward(kind: Reward, problem: Problem, outcome: Outcome, c: float) -> Any:
    """For one outcome or an array of them: both engines take their rewards from here."""
    haste = 0.01 / (outcome.t_in + 1)
    by_case = [
        haste if kind == "r2" else 0.0,
        haste if kind == "r2" else (DEADLINE - outcome.t_in) / 100 + c,
        -np.abs(sum(problem.band) / 2 - outcome.gap) / 20000 + c,
        -(outcome.gap**2) / 100 + c,
        (outcome.t_end - EPISODE_STEPS) / 100 + c,
    ]
    return np.choose(outcome.case - 1, by_case)
