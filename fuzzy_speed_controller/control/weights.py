"""A fuzzy policy together with the driving task that it is for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from ..base.arrays import Array
from ..base.errors import refuse, unknown
from ..fuzzy.policy import Policy
from ..fuzzy.rules import RuleBase
from ..world import paper
from .signals import SIGNALS, Situation

Task = Literal["paper", "road"]
ROAD_PERIOD = 0.1  # s


def check_signals(rule_base: RuleBase) -> None:
    refuse(
        f"inputs.{name}.signal: {unknown('signal', variable.signal, SIGNALS)}"
        for name, variable in rule_base.inputs.items()
        if variable.signal not in SIGNALS
    )


@dataclass(frozen=True, eq=False)
class Weights:
    policy: Policy
    task: Task = "paper"

    @property
    def period(self) -> float:
        """The step, in seconds, that the policy was learned at."""
        return paper.DT if self.task == "paper" else ROAD_PERIOD

    def inputs(self, situation: Situation) -> list[float]:
        return [read(situation) for read in self._readers]

    @cached_property
    def _readers(self) -> list[Callable[[Situation], float]]:
        return [SIGNALS[name].of for name in self.policy.rule_base.signals]

    def __reduce__(self) -> tuple[type, tuple[Policy, Task]]:
        return Weights, (self.policy, self.task)  # the readers cannot be pickled

    def differs_only_in_theta(self, other: "Weights") -> bool:
        ours, theirs = self.policy, other.policy
        return (
            self.task == other.task
            and ours.rule_base is theirs.rule_base
            and ours.constants == theirs.constants
        )

    def with_theta(self, theta: Array) -> "Weights":
        return replace(self, policy=replace(self.policy, theta=theta))
