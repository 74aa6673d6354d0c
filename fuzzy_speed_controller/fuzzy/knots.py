"""The corners of the sets as parameters that can be learned.

A knot is a position at which one or more sets of a variable have a corner. Corners that share a
knot move together, knots never pass one another, and none crosses 0 or an end of the output's
range. So "long" stays to the right of "short", and sets that overlap go on overlapping.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..base.arrays import Array
from .gradients import leverage
from .policy import Policy
from .rules import Input, Output, RuleBase
from .sets import Shape

_LEAST_SPACING = 0.05  # between neighbours, as a share of the knot's distance from 0


def _anchors(variable: Input | Output) -> set[float]:
    """Positions that stay where they are."""
    crisp = [shape[0][0] for shape in variable.terms.values() if len(shape) == 1]
    return {0.0, *crisp, *(variable.range if isinstance(variable, Output) else ())}


def _movable(variable: Input | Output) -> list[float]:
    corners = {position for shape in variable.terms.values() for position, _ in shape}
    return sorted(corners - _anchors(variable))


def _variables(base: RuleBase) -> list[Input | Output]:
    return [*base.inputs.values(), base.output]


def positions(base: RuleBase) -> Array:
    """Every movable knot: those of each input in turn, then the output's."""
    return np.array([knot for variable in _variables(base) for knot in _movable(variable)])


def moved(base: RuleBase, targets: Array) -> RuleBase:
    """The rule base with each knot as near to its target as its neighbours allow in one move."""
    wanted, places = iter(targets.tolist()), []
    for variable in _variables(base):
        knots = _movable(variable)
        line = [-1e6, *sorted({*knots, *_anchors(variable)}), 1e6]
        for knot in knots:
            index, keep = line.index(knot), _LEAST_SPACING * max(abs(knot), 0.01)
            left, right = (max(abs(line[index + s] - knot) - keep, 0) * 0.45 for s in (-1, 1))
            places.append(min(max(next(wanted), knot - left), knot + right))
    return _placed(base, places)


def _placed(base: RuleBase, places: list[float]) -> RuleBase:
    remaining, terms = iter(places), []
    for variable in _variables(base):
        new = {knot: next(remaining) for knot in _movable(variable)}
        terms.append(
            {
                name: tuple((new.get(position, position), height) for position, height in shape)
                for name, shape in variable.terms.items()
            }
        )
    pairs = zip(base.inputs.items(), terms, strict=False)
    inputs = {name: replace(variable, terms=own) for (name, variable), own in pairs}
    return RuleBase(inputs, replace(base.output, terms=terms[-1]), base.rules)


def rounded(policy: Policy, digits: int) -> Policy:
    """With so many significant digits in each weight and knot, and in the temperature."""

    def short(values: Array) -> Array:
        return np.array([float(f"{value:.{digits}g}") for value in values.tolist()])

    base = _placed(policy.rule_base, short(positions(policy.rule_base)).tolist())
    [temperature] = short(np.array([policy.constants.temperature])).tolist()
    return Policy(base, short(policy.theta), replace(policy.constants, temperature=temperature))


def _degree_by_knots(shape: Shape, knots: list[float], x: Array) -> Array:
    """d degree / d knot: `x` by knots. Moving a corner slides the two pieces that meet there."""
    slopes = np.zeros((len(x), len(knots)))
    for (x0, h0), (x1, h1) in pairwise(shape):
        along = (x - x0) / (x1 - x0)
        fall = (h0 - h1) / (x1 - x0) * ((x >= x0) & (x < x1))
        for corner, share in ((x0, 1 - along), (x1, along)):
            if corner in knots:
                slopes[:, knots.index(corner)] += fall * share
    return slopes


def centre_by_knots(policy: Policy, x: Array) -> Array:
    """d y_G / d knot: steps by `positions`."""
    base, lever = policy.rule_base, leverage(policy, x)
    held, by_firing = base.memberships(x), policy.theta * (lever @ base.consequents.T)
    by_held = np.zeros_like(held)
    for rule, sets in enumerate(base.rule_sets):
        for index in sets:
            others = [other for other in sets if other != index]
            by_held[:, index] += by_firing[:, rule] * held[:, others].prod(axis=1)
    knots = [_movable(variable) for variable in _variables(base)]
    parts = [np.zeros((len(x), len(each))) for each in knots]
    for index, (column, shape) in enumerate(base.input_sets):
        parts[column] += by_held[:, [index]] * _degree_by_knots(shape, knots[column], x[:, column])
    strength = base.firing(x) * policy.theta
    for name, shape in base.output.terms.items():
        support = strength[:, [rule.then == name for rule in base.rules]].sum(axis=1, keepdims=True)
        parts[-1] += support * (lever @ _degree_by_knots(shape, knots[-1], policy.grid))
    return np.hstack(parts)
