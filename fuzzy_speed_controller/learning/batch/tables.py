"""A policy's structure as the flat arrays that compiled code can read."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Array
from ...fuzzy.policy import Policy
from ...fuzzy.sets import degrees

Indices = Any  # an array of int64
# The signals that kernel.py works out, in its order. Rules with any other run on the plain engine.
COMPILED_SIGNALS = (
    "band_offset",
    "gap_error",
    "closing_speed",
    "closing_speed_kmh",
    "speed",
    "braking_needed",
    "closing_for_time_gap",
    "lead_trend",
    "lead_speed",
    "closing_rate",
    "braking_foreseen",
)


class Tables(NamedTuple):
    """Lists of lists are stored end to end, with an array of where each one starts."""

    signals: Indices  # of each input, its place in COMPILED_SIGNALS
    set_input: Indices
    set_floor: Array  # the degree left of the first corner
    ramp_starts: Indices
    ramps: Array  # (left, right, slope) for each sloping piece of an input set
    factor_starts: Indices
    factors: Indices  # the input sets of each condition
    rule_condition: Indices
    rule_term: Indices
    terms: int
    segments: Indices  # (first grid point, length): stretches on which every output set is linear
    longest: int
    line_starts: Indices
    line_term: Indices
    lines: Array  # (degree in the middle, slope per grid point) of the sets that hold there
    low: float
    step: float
    points: int
    scale: float
    temperature: float
    smooth_temperature: float
    smoothing: float
    curvature: float  # of E' / T', for each squared grid step


def _starts(lists: list[list[Any]]) -> Indices:
    return np.cumsum([0, *map(len, lists)], dtype=np.int64)


def _integers(values: Any) -> Indices:
    return np.array(list(values), dtype=np.int64)


def _linear_stretches(sets: Array) -> list[tuple[int, int]]:
    straight = (np.abs(np.diff(sets, n=2, axis=1)) < 1e-13).all(axis=0)
    stretches, first, points = [], 0, sets.shape[1]
    while first < points:
        length = min(2, points - first)
        while first + length < points and straight[first + length - 2]:
            length += 1
        stretches.append((first, length))
        first += length
    return stretches


def tabulate(policy: Policy) -> Tables:
    base, output, constants = policy.rule_base, policy.rule_base.output, policy.constants
    ramps = [
        [(x0, x1, (h1 - h0) / (x1 - x0)) for (x0, h0), (x1, h1) in pairwise(shape) if h0 != h1]
        for _, shape in base.input_sets
    ]
    sets = np.array([degrees(shape, output.grid) for shape in output.terms.values()])
    segments = _linear_stretches(sets)
    lines = [
        [
            (term, (row[0] + row[-1]) / 2, (row[-1] - row[0]) / max(length - 1, 1))
            for term, row in enumerate(sets[:, first : first + length])
            if row.any()
        ]
        for first, length in segments
    ]
    factors = [list(condition) for condition in base.conditions]
    return Tables(
        signals=_integers(COMPILED_SIGNALS.index(each.signal) for each in base.inputs.values()),
        set_input=_integers(column for column, _ in base.input_sets),
        set_floor=np.array([shape[0][1] for _, shape in base.input_sets], dtype=float),
        ramp_starts=_starts(ramps),
        ramps=np.array([ramp for each in ramps for ramp in each], dtype=float).reshape(-1, 3),
        factor_starts=_starts(factors),
        factors=_integers(factor for each in factors for factor in each),
        rule_condition=_integers(base.condition_of),
        rule_term=_integers(list(output.terms).index(rule.then) for rule in base.rules),
        terms=len(sets),
        segments=_integers(segments),
        longest=max(length for _, length in segments),
        line_starts=_starts(lines),
        line_term=_integers(line[0] for each in lines for line in each),
        lines=np.array([line[1:] for each in lines for line in each]),
        low=float(output.range[0]),
        step=float(output.step),
        points=len(output.grid),
        scale=float(output.scale),
        temperature=float(constants.temperature),
        smooth_temperature=float(constants.smooth_temperature),
        smoothing=float(constants.smoothing),
        curvature=(0.5 + constants.smoothing) * output.step**2 / constants.smooth_temperature,
    )
