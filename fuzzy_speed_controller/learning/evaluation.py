"""How well weights do on a set of problems, with the deterministic output."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..control.weights import Weights
from ..world.outcome import judge
from ..world.problems import Problem
from .episode import Engine, Episode, run_locally


@dataclass(frozen=True)
class Score:
    problems: int
    solved: int  # meet both requisites
    smooth: int  # meet both smoothness conditions as well
    mean_t_in: float | None  # s, over the solved ones


def evaluate(weights: Weights, problems: Sequence[Problem], run: Engine = run_locally) -> Score:
    outcomes = []
    for problem in problems:
        record = run(weights, Episode(problem))
        outcomes.append(judge(problem, record.gap, record.speed))
    times = [outcome.t_in for outcome in outcomes if outcome.solved]
    smooth = sum(bool(outcome.smooth) for outcome in outcomes)
    return Score(len(problems), len(times), smooth, sum(times) / len(times) if times else None)
