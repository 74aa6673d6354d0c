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
from ...control.envelope import STOPPING_TOLERANCE
from ...control.signals import USUAL_TIME_GAP
from ...world.paper import DT, EPISODE_STEPS, MOST_ACCELERATION, TOO_FAR, TOUCHING
from ...world.units import KMH
from .inference import Lanes, Scratch, add_eligibility, centre, draw_pi, draw_pi_prime, fire
from .lanes import (
    WIDTH,
    as_float32,
    floor,
    fma,
    greater,
    if_less,
    inlined,
    lesser,
    load,
    magnitude,
    store,
)
from .tables import Indices, Tables

STEADY, PI, PI_PRIME = range(3)
# The rows of the lanes' state. The first five are also the columns of a problem.
_LEAD, _SPEED, _GAP, _L1, _L2, _POSITION, _CHANGE, _T_IN, _T_END, _RUNNING, _UNIFORM = range(11)
_STEPS_BETWEEN_REFILLS = 2
_GAMMA, _FIRST, _SECOND = (np.uint64(number) for number in (GAMMA, *MULTIPLIERS))


@inlined
def _uniform(key: Any) -> Any:
    """base/draws.py's `uniforms`, for a key that has been advanced to the step."""
    key = (key ^ (key >> np.uint64(30))) * _FIRST
    key = (key ^ (key >> np.uint64(27))) * _SECOND
    return np.int64((key ^ (key >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@inlined
def _signal(kind: int, gap: Lanes, speed: Lanes, lead: Lanes, l1: Lanes, l2: Lanes) -> Lanes:
    """The signal of control/signals.py that has the place `kind` in COMPILED_SIGNALS."""
    if kind == 0:
        return (gap - (l1 + l2) * 0.5) / (l2 - l1)
    if kind == 1:
        return gap - (l1 + l2) * 0.5
    if kind == 2:
        return speed - lead
    if kind == 3:
        return (speed - lead) * (1 / KMH)
    if kind == 4:
        return speed
    if kind == 6:
        return (speed - lead) * (1 / (USUAL_TIME_GAP - 0.4))
    if kind == 7:
        return lead * 0.0  # the paper's leader is steady
    if kind == 8:
        return lead
    closing = greater(speed - lead, 0.0)
    if kind == 9:
        return closing / greater(gap, 0.1)
    if kind == 10:
        room = gap - (l1 + l2) * 0.5 + speed * USUAL_TIME_GAP
        return closing * closing / (greater(room, STOPPING_TOLERANCE) * 2.0)
    return closing * closing / (greater(gap - 2.0, 0.5) * 2.0)


@inlined
def _step(t: Tables, s: Scratch, sampling: int, state: Array) -> None:
    """One second in every lane. A lane whose episode has ended stays as it is."""
    lead, speed, gap = load(state, _LEAD), load(state, _SPEED), load(state, _GAP)
    l1, l2, running = load(state, _L1), load(state, _L2), load(state, _RUNNING)
    for column in range(len(t.signals)):
        store(s.x, column, _signal(t.signals[column], as_float32(gap), speed, lead, l1, l2))
    fire(t, s)
    y_g, total = centre(t, s)
    y_o = fma(load(state, _POSITION) - y_g, 2 * t.smoothing / (1 + 2 * t.smoothing), y_g)
    if sampling == PI:
        position = draw_pi(t, s, load(state, _UNIFORM) * total)
        add_eligibility(t, s, False, position, running, total)
    elif sampling == PI_PRIME:
        position, mean = draw_pi_prime(t, s, y_o, load(state, _UNIFORM))
        score = (position - mean) * running * (t.step * t.step / t.smooth_temperature)
        add_eligibility(t, s, True, y_g, score, total)
    else:
        position = lesser(greater(floor(y_o + 0.5), 0.0), t.points - 1)
    command = fma(position, t.step, t.low) * t.scale
    command = lesser(greater(command, -MOST_ACCELERATION), MOST_ACCELERATION)
    faster = greater(speed + command * DT * running, 0.0)
    gap += (lead - faster) * DT * running
    gap = if_less(magnitude(gap), TOUCHING, 0.0, gap)
    seen, t_end, t_in = as_float32(gap), load(state, _T_END) + running, load(state, _T_IN)
    near = if_less(seen, 0.0, 0.0, if_less(seen, TOO_FAR, running, 0.0))
    store(state, _CHANGE, if_less(running, 1.0, load(state, _CHANGE), faster - speed))
    store(state, _SPEED, faster)
    store(state, _GAP, gap)
    store(state, _POSITION, position)
    store(state, _T_END, t_end)
    store(state, _T_IN, if_less(seen, l1, t_end + 1.0, if_less(l2, seen, t_end + 1.0, t_in)))
    store(state, _RUNNING, if_less(t_end, EPISODE_STEPS, near, 0.0))


@inlined
def _begin(t: Tables, s: Scratch, state: Array, lane: int, theta: Array, problem: Array) -> None:
    coolness, seen = 1 / t.temperature, np.float32(problem[_GAP])
    for rule in range(len(theta)):
        s.theta[rule, lane], s.trace[rule, lane] = theta[rule] * coolness, 0.0
    for row in range(len(problem)):
        state[row, lane] = problem[row]
    state[_T_IN, lane] = 0.0 if problem[_L1] <= seen <= problem[_L2] else 1.0
    state[_POSITION, lane], state[_T_END, lane], state[_RUNNING, lane] = -t.low / t.step, 0.0, 1.0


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
    s, state, coolness = _scratch(t), _rows(_UNIFORM + 1), 1 / t.temperature
    state[_L2] = 1.0  # so that an idle lane does not divide by 0
    playing, streams = np.full(WIDTH, -1), np.zeros(WIDTH, np.uint64)
    begun, ended = np.int64(0), np.int64(0)
    while ended < count:
        # Most exploring episodes are aborted early, so a lane takes the next one as it comes free.
        for lane in range(WIDTH):
            if state[_RUNNING, lane]:
                continue
            episode = playing[lane]
            if episode >= 0:
                endings[0, episode] = state[_T_IN, lane]
                endings[1, episode] = state[_T_END, lane]
                endings[2, episode] = np.float32(state[_GAP, lane])
                endings[3, episode] = state[_CHANGE, lane]
                endings[4, episode] = state[_SPEED, lane] - state[_LEAD, lane]
                for rule in range(rules if sampling != STEADY else 0):
                    traces[episode, rule] = s.trace[rule, lane] * coolness
                playing[lane], ended = -1, ended + 1
            if begun < count:
                _begin(t, s, state, lane, theta[who[begun]], problems[which[begun]])
                if sampling != STEADY:
                    streams[lane] = keys[begun]
                playing[lane], begun = begun, begun + 1
        for _ in range(_STEPS_BETWEEN_REFILLS):
            for lane in range(WIDTH if sampling != STEADY else 0):
                streams[lane] += _GAMMA
                state[_UNIFORM, lane] = _uniform(streams[lane])
            _step(t, s, sampling, state)
    return endings, traces
