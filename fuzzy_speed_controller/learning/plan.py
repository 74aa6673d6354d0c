"""Everything that decides a training, with no file left to read."""

from dataclasses import dataclass, replace

import numpy as np

from ..control.weights import Weights
from ..fuzzy.policy import COLDEST, HOTTEST, Constants, Policy
from ..fuzzy.rules import RuleBase
from ..world.problems import TRAINING_PROBLEMS, Problem
from ..world.scenario import Trace
from .recipe import Recipe
from .settings import TrainSettings


@dataclass(frozen=True)
class Start:
    """What is taken over from earlier weights, besides their rule base."""

    theta: tuple[float, ...]
    temperature: float


@dataclass(frozen=True)
class Plan:
    settings: TrainSettings
    rule_base: RuleBase
    problems: tuple[Problem, ...] = TRAINING_PROBLEMS
    recipe: Recipe | None = None  # of method plus
    run: int = 0  # its index in a study; a single training is run 0
    traces: tuple[Trace, ...] = ()  # of the recipe's leaders
    spent: int | None = None  # passes under earlier seeds; None if this one is to be kept
    start: Start | None = None
    world: str = ""  # in which it runs; empty if that is not known yet

    def first_weights(self, constants: Constants) -> Weights:
        """Equal ones, or those to go on from."""
        count = len(self.rule_base.rules)
        theta = np.full(count, 1 / count)
        if self.start:
            total = sum(self.start.theta)  # Only the weights over the temperature matter.
            theta = np.array(self.start.theta) / total
            temperature = min(max(self.start.temperature / total, COLDEST), HOTTEST)
            constants = replace(constants, temperature=temperature)
        return Weights(Policy(self.rule_base, theta, constants), self.settings.task)

    @property
    def learns_sets(self) -> bool:
        return self.recipe is not None and self.settings.learn_sets
