"""Fit a plan to the minutes of simulated driving that it may take, evaluations included."""

import math
from dataclasses import replace

from ..base.errors import InputError
from ..world import paper
from .evaluation import TRIAL_DURATION
from .plan import Plan
from .recipe import Recipe

EVALUATION_SHARE = 0.1  # of the time, at most, for the closing trials on the road
FEWEST_PASSES = 6  # Only to keep so many does a pass get fewer episodes, and so more noise.


def within_its_minutes(plan: Plan) -> Plan:
    seconds = plan.settings.minutes * 60
    if not seconds:
        return plan
    if plan.recipe:
        return replace(plan, recipe=_shortened(plan, plan.recipe, seconds))
    one_pass = 2 * _all_problems(plan)  # It explores each, and then tries each.
    _check(seconds, one_pass)
    passes = min(int(seconds // one_pass), plan.settings.max_passes)
    return replace(plan, settings=replace(plan.settings, max_passes=passes))


def _all_problems(plan: Plan) -> float:
    """The seconds that they take."""
    return len(plan.problems) * paper.EPISODE_STEPS * paper.DT


def _check(seconds: float, least: float) -> None:
    if seconds < least:
        raise InputError(f"minutes: one pass and its evaluation take {math.ceil(least / 60)}")


def _shortened(plan: Plan, recipe: Recipe, seconds: float) -> Recipe:
    on_the_road, one_pair = plan.settings.task == "road", 2 * recipe.duration
    passes = min(recipe.passes, plan.settings.max_passes)
    evaluation = recipe.trials * TRIAL_DURATION if on_the_road else _all_problems(plan)
    if passes * recipe.pairs * one_pair + (len(recipe.evaluations) + 1) * evaluation <= seconds:
        return recipe
    trials = recipe.trials
    if on_the_road:
        trials = min(max(int(seconds * EVALUATION_SHARE / TRIAL_DURATION), 1), trials)
        evaluation = trials * TRIAL_DURATION
    _check(seconds, evaluation + one_pair)
    all_pairs = int((seconds - evaluation) // one_pair)
    pairs = min(max(all_pairs // min(passes, FEWEST_PASSES), 1), recipe.pairs)
    passes = min(all_pairs // pairs, passes)
    sets_from = round(recipe.sets_from * passes / recipe.passes)
    return replace(
        recipe, passes=passes, pairs=pairs, sets_from=sets_from, evaluations=(), trials=trials
    )
