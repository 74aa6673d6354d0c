"""The unit of a study's work: some runs of one row, on whichever engine is at hand."""

from collections.abc import Callable
from dataclasses import replace

from ...base import extras
from ...control.weights import Weights
from ...fuzzy.rules import RuleBase
from ...world.problems import TEST_PROBLEMS
from ..batch.tables import COMPILED_SIGNALS
from ..evaluation import Score, evaluate, score_of
from ..local_engine import run_locally
from ..loop import beginning, train
from ..plan import Plan
from .results import Results, blank_results


def _can_compile(rule_base: RuleBase) -> bool:
    return extras.available("numba") and set(rule_base.signals) <= set(COMPILED_SIGNALS)


def is_compiled(plan: Plan) -> bool:
    return plan.settings.method != "plus" and _can_compile(plan.rule_base)


def chunk_size(plan: Plan) -> int:
    """A few seconds of work."""
    return 2000 if is_compiled(plan) else 2


def run_chunk(plan: Plan, runs: range) -> Results:
    if is_compiled(plan):
        from ..batch.trainings import train_many

        return train_many(plan, runs)
    return train_each(plan, runs, quick_tests)


def _total_t_in(score: Score) -> int:
    return round((score.mean_t_in or 0) * score.solved)


def _tests_in_numpy(weights: Weights) -> Score:
    return evaluate(weights, TEST_PROBLEMS)


def quick_tests(weights: Weights) -> Score:
    """The 697 test problems, on the compiled engine if it is there."""
    if not _can_compile(weights.policy.rule_base):
        return _tests_in_numpy(weights)
    from ..batch.trainings import outcomes

    return score_of(outcomes(weights.policy, TEST_PROBLEMS))


def train_each(
    plan: Plan, runs: range, try_tests: Callable[[Weights], Score] = _tests_in_numpy
) -> Results:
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
        test = try_tests(progress.best)
        results.passes_tests[row] = test.solved == test.problems
        if test.smooth == test.problems:
            results.general[row], results.test_t_in[row] = True, _total_t_in(test)
    return results
