"""A default training with no seed given starts afresh when a seed proves slow.

The paper's method is largely a random search. Half of its seeds are done in 15 passes, and one that
is not has a worse chance than a new one. The seed that is stored gives the same weights by itself.
"""

from dataclasses import replace

from ..base import draws
from .loop import Progress
from .plan import Plan
from .settings import TrainSettings

PATIENCE = 15  # passes
SEEDS = 10**6


def may_restart(settings: TrainSettings) -> bool:
    """With other constants or problems, a good seed may well need longer."""
    return replace(settings, seed=0, max_passes=TrainSettings().max_passes) == TrainSettings()


def next_try(plan: Plan, progress: Progress) -> Plan | None:
    """The plan to go on with, if it is time to give this one up."""
    left = plan.settings.max_passes - PATIENCE
    if (
        plan.spent is None
        or progress.finished
        or len(progress.history) < PATIENCE
        or left < PATIENCE
    ):
        return None
    seed = int(draws.run_key(plan.settings.seed, PATIENCE + plan.spent)) % SEEDS
    settings = replace(plan.settings, seed=seed, max_passes=left)
    return replace(plan, settings=settings, spent=plan.spent + PATIENCE)
