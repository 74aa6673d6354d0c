"""Read the files that training settings name."""

import os
from dataclasses import dataclass, fields
from pathlib import Path

from ..base import schema
from ..base.errors import InputError, inside
from ..learning.plan import Plan
from ..learning.settings import TrainSettings
from ..learning.step_rewards import Term
from ..world.problems import TRAINING_PROBLEMS, Problem
from .shipped import locate
from .weights_file import read_rule_base
from .yaml_io import read_yaml

MOST_PROBLEMS, MOST_TERMS = 2000, 50


@dataclass(frozen=True)
class _OwnProblem(Problem):
    """In a file, nothing falls back on the paper's first problem."""

    lead_speed: float = schema.required(Problem, "lead_speed")
    speed: float = schema.required(Problem, "speed")
    gap: float = schema.required(Problem, "gap")
    band: tuple[float, float] = schema.required(Problem, "band")


@dataclass(frozen=True)
class _Problems:
    problems: tuple[_OwnProblem, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.problems) <= MOST_PROBLEMS:
            raise InputError(f"problems: needs 1 to {MOST_PROBLEMS}, has {len(self.problems)}")


@dataclass(frozen=True)
class _Terms:
    terms: dict[str, Term]

    def __post_init__(self) -> None:
        if not 1 <= len(self.terms) <= MOST_TERMS:
            raise InputError(f"terms: needs 1 to {MOST_TERMS}, has {len(self.terms)}")


def read_problems(source: str) -> tuple[Problem, ...]:
    with inside(source):
        found = schema.build(_Problems, read_yaml(Path(os.path.expanduser(source)))).problems
    return tuple(Problem(**vars(problem)) for problem in found)


def read_terms(source: str) -> dict[str, Term]:
    path = locate("rewards", source)
    with inside(path):
        return schema.build(_Terms, read_yaml(path)).terms


def read_plan(settings: TrainSettings) -> Plan:
    """`settings` may be of a subclass; the plan keeps only what decides the result."""
    own = TrainSettings(**{f.name: getattr(settings, f.name) for f in fields(TrainSettings)})
    if own.reward_terms and own.method != "plus":
        raise InputError(f"reward_terms: only plus has them; method {own.method} uses r1 or r2")
    problems = read_problems(own.problems) if own.problems else TRAINING_PROBLEMS
    shipped = "paper" if own.plus.learn_sets else "paper-fixed-sets"
    terms = read_terms(own.reward_terms or shipped) if own.method == "plus" else {}
    return Plan(own, read_rule_base(own.rules), problems, terms)
