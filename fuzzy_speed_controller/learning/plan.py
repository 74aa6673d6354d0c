"""Everything that decides a training, with no file left to read."""

from dataclasses import dataclass, field

from ..fuzzy.rules import RuleBase
from ..world.problems import TRAINING_PROBLEMS, Problem
from .settings import TrainSettings
from .step_rewards import Term


@dataclass(frozen=True)
class Plan:
    settings: TrainSettings
    rule_base: RuleBase
    problems: tuple[Problem, ...] = TRAINING_PROBLEMS
    terms: dict[str, Term] = field(default_factory=dict)
    run: int = 0  # its index in a study; a single training is run 0

    @property
    def learns_sets(self) -> bool:
        return self.settings.method == "plus" and self.settings.plus.learn_sets
