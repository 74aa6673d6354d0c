"""Many trainings in step: paper_learner.py with arrays of weights, and the kernel for episodes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...base import draws, interrupts
from ...base.arrays import Array
from ...fuzzy.policy import Policy
from ...world.outcome import Outcome
from ...world.problems import TEST_PROBLEMS, Problem
from ..paper_learner import PaperLearner, updated
from ..plan import Plan
from ..rewards import episode_reward
from ..study.results import Results, blank_results
from .kernel import PI, PI_PRIME, STEADY, play
from .tables import Indices, Tables, tabulate

_NO_KEYS = np.zeros(0, np.uint64)


def _as_rows(problems: Sequence[Problem]) -> Array:
    return np.array([(p.lead_speed, p.speed, p.gap, *p.band) for p in problems], dtype=float)


_TESTS = _as_rows(TEST_PROBLEMS)


def _outcomes(tables: Tables, theta: Array, who: Indices, problems: Array) -> Outcome:
    """Of each of the weights `who` (rows) on each problem (columns), without exploring."""
    which = np.tile(np.arange(len(problems)), len(who))
    endings, _ = play(tables, STEADY, theta, who.repeat(len(problems)), problems, which, _NO_KEYS)
    return Outcome(*endings.reshape(5, len(who), len(problems)))


def outcomes(policy: Policy, problems: Sequence[Problem]) -> Outcome:
    """One policy on many problems."""
    found = _outcomes(tabulate(policy), policy.theta[None], np.array([0]), _as_rows(problems))
    return Outcome(*(column[0] for column in found))


def train_many(plan: Plan, runs: range) -> Results:
    settings, policy = plan.settings, PaperLearner(plan).initial().policy
    tables, problems = tabulate(policy), _as_rows(plan.problems)
    sampling = PI if settings.method == "i" else PI_PRIME
    rate = settings.learning_rate if sampling == PI else settings.smooth_learning_rate
    results = blank_results(len(runs), len(policy.theta))
    # These four hold only the runs that are still learning.
    active, theta = np.arange(len(runs)), np.tile(policy.theta, (len(runs), 1))
    streams = np.array([draws.run_key(settings.seed, run) for run in runs], dtype=np.uint64)
    stumbled_on = np.zeros(len(runs), np.int64)
    for index in range(settings.max_passes):
        interrupts.check()
        rows = np.arange(len(active))
        for number, problem in enumerate(plan.problems):
            keys = draws.branch(streams, index * len(problems) + number)
            which = np.full(len(rows), number)
            endings, traces = play(tables, sampling, theta, rows, problems, which, keys)
            reward = episode_reward(settings.reward, problem, Outcome(*endings), settings.penalty)
            theta = updated(theta, (rate * reward)[:, None] * traces)
        results.passes[active] = index + 1
        # Most runs fail again where they failed last, which settles the pass in one episode.
        retry, _ = play(tables, STEADY, theta, rows, problems, stumbled_on, _NO_KEYS)
        hopeful = rows[Outcome(*retry).solved]
        found = _outcomes(tables, theta, hopeful, problems)
        stumbled_on[hopeful] = found.solved.argmin(axis=1)
        solved = found.solved.all(axis=1)
        done = active[hopeful[solved]]
        results.solved[done], results.theta[done] = True, theta[hopeful[solved]]
        results.smooth[done] = found.smooth[solved].all(axis=1)
        results.t_in[done] = found.t_in[solved].sum(axis=1) * results.smooth[done]
        left = ~results.solved[active]
        active, theta, streams, stumbled_on = (
            a[left] for a in (active, theta, streams, stumbled_on)
        )
        if not len(active):
            break
    _test(tables, results)
    return results


def _test(tables: Tables, results: Results) -> None:
    """Try the smooth runs on the test problems, dropping each at its first failure."""
    who: Any = np.flatnonzero(results.smooth)
    results.general[who] = True
    stages = 22  # each a spread of 32 problems, so that most failures show in the first
    for stage in range(stages):
        interrupts.check()
        found = _outcomes(tables, results.theta, who, _TESTS[stage::stages].copy())
        results.general[who] &= found.smooth.all(axis=1)
        results.test_t_in[who] += found.t_in.sum(axis=1).astype(int)
        who = who[found.solved.all(axis=1)]
    results.passes_tests[who] = True
    results.test_t_in[~results.general] = 0
