"""Everything that decides a training, with no file left to read."""

from dataclasses import dataclass

from ..fuzzy.rules import RuleBase
from ..world.problems import TRAINING_PROBLEMS, Problem
from .settings import TrainSettings


@dataclass(frozen=True)
class Plan:
    settings: TrainSettings
    rule_base: RuleBase
    problems: tuple[Problem, ...] = TRAINING_PROBLEMS
    run: int = 0  # its index in a study; a single training is run 0
