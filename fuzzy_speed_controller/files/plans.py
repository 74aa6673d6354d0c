"""Read the files that training settings name."""

import os
from dataclasses import dataclass, fields, replace
from pathlib import Path

from ..base import schema
from ..base.errors import InputError, inside, refuse
from ..control.weights import Weights
from ..learning.budget import within_its_minutes
from ..learning.plan import Plan, Start
from ..learning.recipe import Recipe
from ..learning.settings import TrainSettings
from ..world.problems import TRAINING_PROBLEMS, Problem
from ..world.scenario import Trace
from ..world.sensor import SensorSettings
from .logs.reading import read_log
from .scenario_file import named_trace, with_profile_read
from .shipped import locate
from .weights_file import read_rule_base, read_weights
from .yaml_io import read_yaml

MOST_PROBLEMS = 2000
_ROAD_KEYS = ("car", "sensor", "clean_share", "leaders", "constrained", "trials")
_WIDE = "paper-wide"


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


def _begins_wide(settings: TrainSettings) -> bool:
    """Whether plus learns the paper's rules from the wide sets, which are its own choice."""
    is_plus = settings.method == "plus" and settings.task == "paper"
    return is_plus and settings.learn_sets and settings.rules in ("", _WIDE)


def _recipe_names(settings: TrainSettings) -> list[str]:
    """Each holds what differs from those before it."""
    if settings.task == "road":
        variant = "road"
    elif _begins_wide(settings):
        variant = _WIDE
    else:
        variant = "" if settings.learn_sets else "paper-fixed-sets"
    tuning = f"{settings.task}-tuning" if settings.start_from else ""
    return ["paper", variant, tuning, settings.recipe]


def read_recipe(settings: TrainSettings) -> tuple[Recipe, tuple[Trace, ...]]:
    """The paper task's recipe under each further file's keys, and the leaders that it names."""
    recipe, traces = None, []
    for path in (locate("recipes", name) for name in _recipe_names(settings) if name):
        with inside(path):
            data = read_yaml(path)
            if isinstance(data, dict):
                data = with_profile_read(data, path)
                if settings.task != "road":
                    refuse(f"{key}: is for the road task" for key in _ROAD_KEYS if key in data)
                if isinstance(data.get("leaders"), list):
                    with inside("leaders"):
                        named = [named_trace(entry, path) for entry in data["leaders"]]
                        traces = [read_log(*each).trace for each in named]
                    data["leaders"] = [source.name for source, _ in named]
                if "sensor" in data and recipe:  # a sensor is described whole
                    recipe = replace(recipe, sensor=SensorSettings())
            recipe = schema.build(Recipe, data, recipe)
    assert recipe is not None
    return recipe, tuple(traces)


def read_plan(settings: TrainSettings) -> Plan:
    """`settings` may be of a subclass; the plan keeps only what decides the result."""
    own = TrainSettings(**{f.name: getattr(settings, f.name) for f in fields(TrainSettings)})
    earlier = _earlier_weights(own)
    if earlier:
        own = replace(own, task=earlier.task)
    if own.task == "road":
        if own.problems or own.method not in ("plus", TrainSettings().method):
            raise InputError("task: road is learned by method plus, and takes no problems")
        own = replace(own, method="plus")
    if own.method != "plus" and (own.recipe or not own.learn_sets):
        raise InputError(f"recipe and learn_sets are for method plus, not for method {own.method}")
    problems = read_problems(own.problems) if own.problems else TRAINING_PROBLEMS
    recipe, traces = read_recipe(own) if own.method == "plus" else (None, ())
    if earlier:
        rule_base, policy = earlier.policy.rule_base, earlier.policy
        start = Start(tuple(policy.theta.tolist()), policy.constants.temperature)
    else:
        rule_base = read_rule_base(own.rules or (_WIDE if _begins_wide(own) else own.task))
        start = None
    return within_its_minutes(Plan(own, rule_base, problems, recipe, traces=traces, start=start))


def _earlier_weights(settings: TrainSettings) -> Weights | None:
    if not settings.start_from:
        return None
    with inside("start_from"):
        weights = read_weights(settings.start_from)
        if settings.rules:
            raise InputError("the weights bring their own rules, so leave out rules")
        if settings.task == "road" != weights.task:
            raise InputError("these weights are for the paper's task, and not for the road")
    return weights
