"""Everything that decides a training, with no file left to read."""

from dataclasses import dataclass

from ..fuzzy.rules import RuleBase
from ..world.problems import TRAINING_PROBLEMS, Problem
from ..world.scenario import Trace
from .recipe import Recipe
from .settings import TrainSettings


@dataclass(frozen=True)
class Plan:
    settings: TrainSettings
    rule_base: RuleBase
    problems: tuple[Problem, ...] = TRAINING_PROBLEMS
    recipe: Recipe | None = None  # of method plus
    run: int = 0  # its index in a study; a single training is run 0
    traces: tuple[Trace, ...] = ()  # of the recipe's leaders
    spent: int | None = None  # passes under earlier seeds; None if this one is to be kept

    @property
    def learns_sets(self) -> bool:
        return self.recipe is not None and self.settings.learn_sets
