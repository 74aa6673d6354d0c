"""fuzzy/policy.py and fuzzy/gradients.py again, on lanes and without a sum over the grid.

On a segment where every output set is linear, the odds exp(-E / T) form a geometric series. Two
exponentials and a few doublings then give its mass and its first two moments.
"""

from typing import Any, NamedTuple

from ...base.arrays import Array
from .lanes import (
    exp,
    floor,
    fma,
    greater,
    if_less,
    inlined,
    lesser,
    load,
    magnitude,
    spread,
    store,
)
from .tables import Tables

Lanes = Any


class Scratch(NamedTuple):
    """Working rows, each one vector of lanes."""

    x: Array  # by input
    held: Array  # by input set
    truth: Array  # by condition
    theta: Array  # by rule, divided by T
    trace: Array  # by rule: the eligibility so far, times T
    support: Array  # by output term
    peak: Array  # by segment: the largest -E / T, then its odds
    slope: Array  # by segment: of -E / T, for each grid point
    ratio: Array  # by segment: of the series, going downhill
    mass: Array  # by segment: the sum of the odds
    first: Array  # by segment: of the odds times the distance from its middle, in grid points
    second: Array  # by segment: the same with the distance squared
    window: Array  # the odds of pi' around y_O


@inlined
def fire(t: Tables, s: Scratch) -> None:
    """From the inputs to each output term's support."""
    for index in range(len(t.set_input)):
        x, held = load(s.x, t.set_input[index]), spread(t.set_floor[index])
        for ramp in range(t.ramp_starts[index], t.ramp_starts[index + 1]):
            left = t.ramps[ramp, 0]
            held = fma(lesser(greater(x, left), t.ramps[ramp, 1]) - left, t.ramps[ramp, 2], held)
        store(s.held, index, held)
    for condition in range(len(s.truth)):
        truth = spread(1.0)
        for factor in range(t.factor_starts[condition], t.factor_starts[condition + 1]):
            truth *= load(s.held, t.factors[factor])
        store(s.truth, condition, truth)
    for term in range(t.terms):
        store(s.support, term, spread(0.0))
    for rule in range(len(t.rule_term)):
        term, truth = t.rule_term[rule], load(s.truth, t.rule_condition[rule])
        store(s.support, term, fma(load(s.theta, rule), truth, load(s.support, term)))


@inlined
def _geometric(ratio: Lanes, length: int) -> tuple[Lanes, Lanes, Lanes]:
    """Sums of ratio^j times 1, j and j^2 for j below `length`, by doubling: nothing cancels."""
    s0, s1, s2, power, count, bit = spread(1.0), spread(0.0), spread(0.0), ratio, 1.0, 1
    while bit * 2 <= length:
        bit *= 2
    while bit > 1:
        bit //= 2
        moved = fma(s0, count, s1)
        s2 = fma(fma(moved + s1, count, s2), power, s2)
        s1 = fma(moved, power, s1)
        s0 = fma(s0, power, s0)
        power, count = greater(power * power, 1e-100), count * 2
        if length & bit:
            s0, s1, s2 = s0 + power, fma(power, count, s1), fma(power, count * count, s2)
            power, count = power * ratio, count + 1
    return s0, s1, s2


@inlined
def _middle(t: Tables, segment: int) -> Any:
    return t.segments[segment, 0] + (t.segments[segment, 1] - 1) / 2


@inlined
def centre(t: Tables, s: Scratch) -> tuple[Lanes, Lanes]:
    """y_G as a grid position, and the total of the odds."""
    top = spread(0.0)
    for segment in range(len(t.segments)):
        level, slope = spread(0.0), spread(0.0)
        for line in range(t.line_starts[segment], t.line_starts[segment + 1]):
            support = load(s.support, t.line_term[line])
            level = fma(support, t.lines[line, 0], level)
            slope = fma(support, t.lines[line, 1], slope)
        peak = fma(magnitude(slope), (t.segments[segment, 1] - 1) / 2, level)
        top = greater(top, peak)
        store(s.peak, segment, peak)
        store(s.slope, segment, slope)
    for segment in range(len(t.segments)):
        store(s.peak, segment, exp(load(s.peak, segment) - top))
        store(s.ratio, segment, exp(0.0 - magnitude(load(s.slope, segment))))
    total, moment = spread(0.0), spread(0.0)
    for segment in range(len(t.segments)):
        half, odds = (t.segments[segment, 1] - 1) / 2, load(s.peak, segment)
        s0, s1, s2 = _geometric(load(s.ratio, segment), t.segments[segment, 1])
        uphill = s0 * half - s1
        mass = odds * s0
        first = odds * if_less(load(s.slope, segment), 0.0, 0.0 - uphill, uphill)
        store(s.mass, segment, mass)
        store(s.first, segment, first)
        store(s.second, segment, odds * fma(uphill - s1, half, s2))
        total += mass
        moment += fma(mass, _middle(t, segment), first)
    return moment / total, total


@inlined
def draw_pi(t: Tables, s: Scratch, target: Lanes) -> Lanes:
    """The grid point at which the running sum of the odds passes `target`."""
    zero = spread(0.0)
    before, rest, start, length, odds, ratio, slope = zero, zero, zero, zero, zero, zero, zero
    for segment in range(len(t.segments)):
        mass, into = load(s.mass, segment), target - before
        rising = load(s.slope, segment)
        rest = if_less(into, 0.0, rest, if_less(rising, 0.0, into, mass - into))
        start = if_less(into, 0.0, start, t.segments[segment, 0])
        length = if_less(into, 0.0, length, t.segments[segment, 1])
        odds = if_less(into, 0.0, odds, load(s.peak, segment))
        ratio = if_less(into, 0.0, ratio, load(s.ratio, segment))
        slope = if_less(into, 0.0, slope, rising)
        before += mass
    walked = zero  # from the segment's high end
    for _ in range(t.longest):
        rest -= odds
        walked += if_less(rest, 0.0, 0.0, 1.0)
        odds = greater(odds * ratio, 1e-100)
    walked = lesser(walked, length - 1.0)
    return start + if_less(slope, 0.0, walked, length - 1.0 - walked)


@inlined
def draw_pi_prime(t: Tables, s: Scratch, y_o: Lanes, uniform: Lanes) -> tuple[Lanes, Lanes]:
    """A draw from pi' and its mean, as grid positions. The odds are a bell about `y_o`."""
    reach, curvature = len(s.window) // 2, t.curvature
    nearest = lesser(greater(floor(y_o + 0.5), 0.0), t.points - 1)
    total, moment, decay = spread(1.0), spread(0.0), exp(spread(-2 * curvature))
    store(s.window, reach, total)
    for side in (-1, 1):
        odds = spread(1.0)
        ratio = exp(lesser(((y_o - nearest) * (2 * side) - 1.0) * curvature, 0.0))
        room = nearest if side < 0 else (t.points - 1) - nearest
        for distance in range(1, reach + 1):
            odds, ratio = odds * ratio, ratio * decay
            inside = if_less(room, distance, 0.0, odds)
            store(s.window, reach + side * distance, inside)
            total, moment = total + inside, fma(inside, side * distance, moment)
    rest, drawn = uniform * total, nearest - reach
    for row in range(len(s.window) - 1):
        rest -= load(s.window, row)
        drawn += if_less(rest, 0.0, 0.0, 1.0)
    return lesser(drawn, t.points - 1), nearest + moment / total


@inlined
def add_eligibility(
    t: Tables, s: Scratch, smooth: bool, position: Lanes, factor: Lanes, total: Lanes
) -> None:
    """Add `factor` A_i <(y - y_G) B_i> if `smooth`, else `factor` A_i (B_i(y) - <B_i>).

    `position` is that of y_G in the first case, and of the drawn y in the second.
    """
    share = factor / total
    for term in range(t.terms):
        store(s.support, term, spread(0.0))
    for segment in range(len(t.segments)):
        offset = _middle(t, segment) - position
        mass, first = load(s.mass, segment), load(s.first, segment)
        if smooth:
            by_level = share * fma(offset, mass, first)
            by_slope = share * fma(offset, first, load(s.second, segment))
        else:
            hit = if_less(magnitude(offset), t.segments[segment, 1] / 2, factor, 0.0)
            by_level = hit - share * mass
            by_slope = 0.0 - fma(hit, offset, share * first)
        for line in range(t.line_starts[segment], t.line_starts[segment + 1]):
            term = t.line_term[line]
            sum_ = fma(by_level, t.lines[line, 0], load(s.support, term))
            store(s.support, term, fma(by_slope, t.lines[line, 1], sum_))
    for rule in range(len(t.rule_term)):
        truth, change = load(s.truth, t.rule_condition[rule]), load(s.support, t.rule_term[rule])
        store(s.trace, rule, fma(truth, change, load(s.trace, rule)))
