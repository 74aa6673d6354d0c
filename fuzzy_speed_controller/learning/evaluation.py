"""How well weights do on a set of problems, with the deterministic output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..control.weights import Weights
from ..world.outcome import Outcome, judge
from ..world.problems import Problem
from ..world.scenario import Scenario
from ..world.traffic import generate
from .episode import Engine, Episode, Runner, run_locally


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
    return score_of(Outcome(*np.array(outcomes).T))


def evaluate_on_the_road(weights: Weights, case: Scenario, run: Runner) -> Score:
    """On generated traffic, in `case`'s car, with a clean sensor.

    Solved is without a collision; smooth is without the guard as well.
    """
    trials = [replace(generate(number, number, 60.0), car=case.car) for number in range(24)]
    records = run.all(weights, [Episode(steps=each.steps, scenario=each) for each in trials])
    whole = [record for record in records if record.gap[-1] >= 0]
    return Score(len(records), len(whole), sum(not each.guarded.any() for each in whole), None)


def score_of(outcomes: Outcome) -> Score:
    times = outcomes.t_in[outcomes.solved]
    mean = float(times.mean()) if len(times) else None
    return Score(len(outcomes.t_in), len(times), int(outcomes.smooth.sum()), mean)
