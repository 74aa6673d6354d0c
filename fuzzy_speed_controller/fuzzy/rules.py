"""A rule base as data: any number of inputs, terms and rules, and one output on a grid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Array
from ..base.errors import refuse, unknown
from ..base.schema import REQUIRED, setting
from .sets import Shape, degree, degrees, shape_faults

MOST_INPUTS = 16
MOST_TERMS = 32
MOST_RULES = 1000
MOST_GRID_POINTS = 2001


def _term_faults(terms: dict[str, Shape], fewest_corners: int) -> Iterator[str]:
    if not 1 <= len(terms) <= MOST_TERMS:
        yield f"needs 1 to {MOST_TERMS} terms, has {len(terms)}"
    for name, shape in terms.items():
        yield from (f"'{name}' {fault}" for fault in shape_faults(shape, fewest_corners))


@dataclass(frozen=True)
class Input:
    signal: str
    terms: dict[str, Shape] = setting(REQUIRED, "the sets, by name", low=-1e6, high=1e6)

    def __post_init__(self) -> None:
        refuse(_term_faults(self.terms, fewest_corners=2))


@dataclass(frozen=True)
class Output:
    range: tuple[float, float] = setting(REQUIRED, "lowest and highest y", low=-1e3, high=1e3)
    step: float = setting(REQUIRED, "spacing of the grid of y", low=1e-6)
    scale: float = setting(REQUIRED, "what y = 1 means outside", low=1e-6, high=1e3)
    terms: dict[str, Shape] = setting(REQUIRED, "the sets, by name", low=-1e6, high=1e6)

    def __post_init__(self) -> None:
        refuse(self._grid_faults())
        refuse(_term_faults(self.terms, fewest_corners=1))
        refuse(
            f"'{name}' holds at no point of the grid"
            for name, shape in self.terms.items()
            if not degrees(shape, self.grid).any()
        )

    def _grid_faults(self) -> Iterator[str]:
        steps = (self.range[1] - self.range[0]) / self.step
        if not 1 <= round(steps) < MOST_GRID_POINTS:
            yield f"the grid needs 2 to {MOST_GRID_POINTS} points, has {steps + 1:.0f}"
        elif abs(steps - round(steps)) > 1e-6:
            yield "the range must be a whole number of steps"

    @cached_property
    def grid(self) -> Array:
        count = round((self.range[1] - self.range[0]) / self.step) + 1
        return np.round(self.range[0] + self.step * np.arange(count, dtype=np.float64), 12)

    def nearest(self, y: float) -> float:
        """The point of the grid that is nearest to `y`."""
        index = int((y - self.range[0]) / self.step + 0.5)
        return float(self.grid[min(max(index, 0), len(self.grid) - 1)])


@dataclass(frozen=True)
class Rule:
    when: dict[str, str]  # input -> term; an input that is left out does not matter
    then: str


@dataclass(frozen=True)
class RuleBase:
    inputs: dict[str, Input]
    output: Output
    rules: tuple[Rule, ...]

    def __post_init__(self) -> None:
        refuse(self._faults())

    def _faults(self) -> Iterator[str]:
        if not 1 <= len(self.inputs) <= MOST_INPUTS:
            yield f"inputs: needs 1 to {MOST_INPUTS}, has {len(self.inputs)}"
        if not 1 <= len(self.rules) <= MOST_RULES:
            yield f"rules: needs 1 to {MOST_RULES}, has {len(self.rules)}"
            return
        for number, rule in enumerate(self.rules, start=1):
            for name, term in rule.when.items():
                if name not in self.inputs:
                    yield f"rules[{number}].when: {unknown('input', name, self.inputs)}"
                elif term not in (terms := self.inputs[name].terms):
                    yield f"rules[{number}].when.{name}: {unknown('term', term, terms)}"
            if rule.then not in self.output.terms:
                yield f"rules[{number}].then: {unknown('term', rule.then, self.output.terms)}"

    @cached_property
    def signals(self) -> list[str]:
        return [variable.signal for variable in self.inputs.values()]

    @cached_property
    def input_sets(self) -> list[tuple[int, Shape]]:
        """Every input term as (column of its input, shape)."""
        return [
            (column, shape)
            for column, variable in enumerate(self.inputs.values())
            for shape in variable.terms.values()
        ]

    @cached_property
    def rule_sets(self) -> list[tuple[int, ...]]:
        """For each rule, the `input_sets` that its condition multiplies."""
        names = [(name, term) for name, value in self.inputs.items() for term in value.terms]
        return [tuple(sorted(map(names.index, rule.when.items()))) for rule in self.rules]

    @cached_property
    def conditions(self) -> list[tuple[int, ...]]:
        """The distinct `rule_sets`: the paper's 20 rules share four."""
        return list(dict.fromkeys(self.rule_sets))

    @cached_property
    def condition_of(self) -> list[int]:
        return [self.conditions.index(sets) for sets in self.rule_sets]

    @cached_property
    def consequents(self) -> Array:
        """B_i(y): rules by grid points."""
        output = self.output
        return np.array([degrees(output.terms[rule.then], output.grid) for rule in self.rules])

    @cached_property
    def _ends(self) -> list[tuple[int, Shape, float, float, float, float]]:
        """Most sets are level at any one input, and this shows it without a call."""
        return [(column, shape, *shape[0], *shape[-1]) for column, shape in self.input_sets]

    def condition_truths(self, x: Sequence[float]) -> list[float]:
        """How true each of `conditions` is for one input."""
        held = []
        for column, shape, first, left, last, right in self._ends:
            at = x[column]
            if at <= first or at >= last:
                held.append(left if at <= first else right)
            elif len(shape) == 2:
                held.append(left + (right - left) / (last - first) * (at - first))
            else:
                held.append(degree(shape, at))
        truths = []
        for sets in self.conditions:
            truth = 1.0
            for index in sets:
                truth *= held[index]
            truths.append(truth)
        return truths

    def memberships(self, x: Array) -> Array:
        """Steps by `input_sets`, for `x` of steps by inputs."""
        return np.stack([degrees(shape, x[:, column]) for column, shape in self.input_sets], axis=1)

    def firing(self, x: Array) -> Array:
        """A_i(x), the product of a rule's memberships: steps by rules."""
        held = self.memberships(x)
        truths = np.stack([held[:, list(sets)].prod(axis=1) for sets in self.conditions], axis=1)
        return np.asarray(truths[:, self.condition_of])
