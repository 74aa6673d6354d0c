"""The unit of a study's work: some runs of one row, on whichever engine is at hand."""

from dataclasses import replace

from ...base import extras
from ...world.problems import TEST_PROBLEMS
from ..episode import run_locally
from ..evaluation import Score, evaluate
from ..loop import beginning, train
from ..plan import Plan
from .results import Results, blank_results
from .tally import Tally, tally


def is_compiled(plan: Plan) -> bool:
    return extras.available("numba")


def chunk_size(plan: Plan) -> int:
    """A few seconds of work."""
    return 2000 if is_compiled(plan) else 2


def run_chunk(plan: Plan, runs: range) -> Tally:
    if is_compiled(plan):
        from ..batch.trainings import train_many

        return tally(train_many(plan, runs))
    return tally(train_each(plan, runs))


def _total_t_in(score: Score) -> int:
    return round((score.mean_t_in or 0) * score.solved)


def train_each(plan: Plan, runs: range) -> Results:
    """The reference: the loop that `fuzzy-speed train` runs, once for each run."""
    results = blank_results(len(runs), len(plan.rule_base.rules))
    for row, run in enumerate(runs):
        own = replace(plan, run=run)
        *_, progress = train(own, run_locally, beginning(own))
        results.passes[row], results.steps[row] = len(progress.history), progress.steps
        if (score := progress.best_score) is None or not progress.solved:
            continue
        results.solved[row], results.theta[row] = True, progress.best.policy.theta
        if score.smooth < score.problems:
            continue
        results.smooth[row], results.t_in[row] = True, _total_t_in(score)
        test = evaluate(progress.best, TEST_PROBLEMS)
        results.passes_tests[row] = test.solved == test.problems
        if test.smooth == test.problems:
            results.general[row], results.test_t_in[row] = True, _total_t_in(test)
    return results
