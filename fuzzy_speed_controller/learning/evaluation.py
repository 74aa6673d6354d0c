"""How well weights do on a set of problems, with the deterministic output."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..control.weights import Weights
from ..world.outcome import Outcome
from ..world.problems import Problem
from ..world.scenario import Scenario
from ..world.slowing import for_car
from ..world.traffic import generate
from .episode import Engine, Episode, Record
from .local_engine import run_locally
from .step_rewards import Term, step_rewards

TRIALS = 24  # drives of an evaluation on the road
TRIAL_DURATION = 60.0  # s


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
        outcomes.append(record.outcome(problem))
    return score_of(Outcome(*np.array(outcomes).T))


def road_trials(case: Scenario, count: int = TRIALS) -> list[Episode]:
    """On generated traffic, in `case`'s car, with a clean sensor. No training explores in these."""
    roads = [for_car(generate(n, n, TRIAL_DURATION), case.car) for n in range(count)]
    return [Episode(steps=each.steps, scenario=each) for each in roads]


def mean_reward(terms: dict[str, Term], trials: list[Episode], records: list[Record]) -> float:
    """Of a step."""
    pairs = zip(records, trials, strict=True)
    return float(np.mean([step_rewards(terms, r, e.steps).sum(axis=0).mean() for r, e in pairs]))


def road_score(records: list[Record]) -> Score:
    """Solved is without a collision; smooth is without the guard as well."""
    whole = [record for record in records if record.gap[-1] >= 0]
    return Score(len(records), len(whole), sum(not each.guarded.any() for each in whole), None)


def score_of(outcomes: Outcome) -> Score:
    times = outcomes.t_in[outcomes.solved]
    mean = float(times.mean()) if len(times) else None
    return Score(len(outcomes.t_in), len(times), int(outcomes.smooth.sum()), mean)
