"""Read the files that training settings name."""

import os
from dataclasses import dataclass, fields, replace
from pathlib import Path

from ..base import schema
from ..base.errors import InputError, inside
from ..learning.plan import Plan
from ..learning.recipe import Recipe
from ..learning.settings import TrainSettings
from ..world.problems import TRAINING_PROBLEMS, Problem
from .shipped import locate
from .weights_file import read_rule_base
from .yaml_io import read_yaml

MOST_PROBLEMS = 2000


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


def read_problems(source: str) -> tuple[Problem, ...]:
    with inside(source):
        found = schema.build(_Problems, read_yaml(Path(os.path.expanduser(source)))).problems
    return tuple(Problem(**vars(problem)) for problem in found)


def _recipe(settings: TrainSettings) -> Recipe:
    """The paper task's recipe, with each further file's keys in place of its own."""
    variant = (
        "road" if settings.task == "road" else "" if settings.learn_sets else "paper-fixed-sets"
    )
    layers = ["paper", variant, settings.recipe]
    recipe = None
    for path in (locate("recipes", source) for source in layers if source):
        with inside(path):
            recipe = schema.build(Recipe, read_yaml(path), recipe)
    assert recipe is not None
    return recipe


def read_plan(settings: TrainSettings) -> Plan:
    """`settings` may be of a subclass; the plan keeps only what decides the result."""
    own = TrainSettings(**{f.name: getattr(settings, f.name) for f in fields(TrainSettings)})
    if own.task == "road":
        if own.problems or own.method not in ("plus", TrainSettings().method):
            raise InputError("task: road is learned by method plus, on generated traffic alone")
        own = replace(own, method="plus")
    if own.method != "plus" and (own.recipe or not own.learn_sets):
        raise InputError(f"recipe and learn_sets are for method plus, not for method {own.method}")
    problems = read_problems(own.problems) if own.problems else TRAINING_PROBLEMS
    recipe = _recipe(own) if own.method == "plus" else None
    return Plan(own, read_rule_base(own.rules or own.task), problems, recipe)
