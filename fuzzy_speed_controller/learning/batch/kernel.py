"""Episodes of the paper's task, `WIDTH` at a time.

numba renews its cache of `play` only when this file changes. After editing a module that it
inlines, delete the __pycache__ folder beside it.
"""

import math
from typing import Any

import numpy as np
from numba import njit

from ...base.arrays import Array
from ...base.draws import GAMMA, MULTIPLIERS
from ...world.paper import DT, EPISODE_STEPS, MOST_ACCELERATION, TOO_FAR, TOUCHING
from ...world.units import KMH
from .inference import Lanes, Scratch, add_eligibility, centre, draw_pi, draw_pi_prime, fire
from .lanes import (
    WIDTH,
    any_nonzero,
    as_float32,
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
from .tables import Indices, Tables

STEADY, PI, PI_PRIME = range(3)
_GAMMA, _FIRST, _SECOND = (np.uint64(number) for number in (GAMMA, *MULTIPLIERS))


@inlined
def _uniform(key: Any, step: int) -> Any:
    """base/draws.py's `uniforms`."""
    key = key + np.uint64(step + 1) * _GAMMA
    key = (key ^ (key >> np.uint64(30))) * _FIRST
    key = (key ^ (key >> np.uint64(27))) * _SECOND
    return np.int64((key ^ (key >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@inlined
def _signal(kind: int, gap: Lanes, speed: Lanes, lead: Lanes, l1: Lanes, l2: Lanes) -> Lanes:
    """control/signals.py's SIGNALS, in their order."""
    if kind == 0:
        return (gap - (l1 + l2) * 0.5) / (l2 - l1)
    if kind == 1:
        return gap - (l1 + l2) * 0.5
    if kind == 2:
        return speed - lead
    if kind == 3:
        return (speed - lead) * (1 / KMH)
    return speed


@inlined
def _episodes(t: Tables, s: Scratch, sampling: int, state: Array, uniforms: Array) -> None:
    """`state` comes as (lead speed, speed, gap, l1, l2), and leaves as `play` describes."""
    lead, speed, gap = load(state, 0), load(state, 1), load(state, 2)
    l1, l2, seen = load(state, 3), load(state, 4), as_float32(gap)
    running, t_end, change = spread(1.0), spread(0.0), spread(0.0)
    t_in = if_less(seen, l1, 1.0, if_less(l2, seen, 1.0, 0.0))
    position, kept = spread(-t.low / t.step), 2 * t.smoothing / (1 + 2 * t.smoothing)
    for step in range(EPISODE_STEPS):
        for column in range(len(t.signals)):
            store(s.x, column, _signal(t.signals[column], seen, speed, lead, l1, l2))
        fire(t, s)
        y_g, total = centre(t, s)
        y_o = fma(position - y_g, kept, y_g)
        if sampling == PI:
            position = draw_pi(t, s, load(uniforms, step) * total)
            add_eligibility(t, s, False, position, running, total)
        elif sampling == PI_PRIME:
            position, mean = draw_pi_prime(t, s, y_o, load(uniforms, step))
            score = (position - mean) * running * (t.step * t.step / t.smooth_temperature)
            add_eligibility(t, s, True, y_g, score, total)
        else:
            position = lesser(greater(floor(y_o + 0.5), 0.0), t.points - 1)
        command = fma(position, t.step, t.low) * t.scale
        command = lesser(greater(command, -MOST_ACCELERATION), MOST_ACCELERATION)
        faster = greater(speed + command * DT, 0.0)
        change, speed = faster - speed, faster
        gap += (lead - speed) * DT * running
        gap = if_less(magnitude(gap), TOUCHING, 0.0, gap)
        seen, t_end = as_float32(gap), t_end + running
        t_in = if_less(seen, l1, t_end + 1.0, if_less(l2, seen, t_end + 1.0, t_in))
        running = if_less(seen, 0.0, 0.0, if_less(seen, TOO_FAR, running, 0.0))
        if not any_nonzero(running):
            break
    store(state, 0, t_in)
    store(state, 1, t_end)
    store(state, 2, seen)
    store(state, 3, change)
    store(state, 4, speed - lead)


@njit
def _rows(count: int) -> Any:
    """Zeros that start on a cache line: a vector that straddles two costs double."""
    flat = np.zeros(count * WIDTH + 8)
    skip = (64 - np.int64(flat.ctypes.data) % 64) % 64 // 8
    return flat[skip : skip + count * WIDTH].reshape(count, WIDTH)


@njit
def _scratch(t: Tables) -> Scratch:
    rules, segments = len(t.rule_term), len(t.segments)
    reach = min(t.points - 1, int(math.sqrt(37 / t.curvature) + 0.5) + 1)  # e^-37 is lost in 1.0
    return Scratch(
        _rows(len(t.signals)),
        _rows(len(t.set_input)),
        _rows(len(t.factor_starts) - 1),
        _rows(rules),
        _rows(rules),
        _rows(t.terms),
        _rows(segments),
        _rows(segments),
        _rows(segments),
        _rows(segments),
        _rows(segments),
        _rows(segments),
        _rows(2 * reach + 1),
    )


@njit(cache=True, nogil=True, error_model="numpy")
def play(
    t: Tables, sampling: int, theta: Array, who: Indices, problems: Array, which: Indices, keys: Any
) -> tuple[Array, Array]:
    """Episode e runs the weights `theta[who[e]]` on `problems[which[e]]` with the draws `keys[e]`.

    Returns rows of (t_in, t_end, gap, last change of speed, speed above the leader's), with
    t_in > t_end if the gap ends outside the band, and each episode's summed eligibility.
    """
    count, rules = len(who), theta.shape[1]
    endings, traces = np.empty((5, count)), np.empty((0 if sampling == STEADY else count, rules))
    s, state, uniforms = _scratch(t), _rows(5), _rows(EPISODE_STEPS)
    lane_keys, coolness = np.zeros(WIDTH, np.uint64), 1 / t.temperature
    for first in range(0, count, WIDTH):
        for lane in range(WIDTH):
            episode = min(first + lane, count - 1)
            for rule in range(rules):
                s.theta[rule, lane], s.trace[rule, lane] = theta[who[episode], rule] * coolness, 0.0
            for row in range(5):
                state[row, lane] = problems[which[episode], row]
            if sampling != STEADY:
                lane_keys[lane] = keys[episode]
        if sampling != STEADY:
            for step in range(EPISODE_STEPS):
                for lane in range(WIDTH):
                    uniforms[step, lane] = _uniform(lane_keys[lane], step)
        _episodes(t, s, sampling, state, uniforms)
        for lane in range(min(WIDTH, count - first)):
            for row in range(5):
                endings[row, first + lane] = state[row, lane]
            if sampling != STEADY:
                for rule in range(rules):
                    traces[first + lane, rule] = s.trace[rule, lane] * coolness
    return endings, traces
