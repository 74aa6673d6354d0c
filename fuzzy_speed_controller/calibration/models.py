"""How a car's speed follows each kind of command: a first-order lag with dead time, and limits.

An acceleration or a pedal u gives a, with      lag a' + a = f(u(t - delay)),   v' = a - drag v^2.
A target speed u gives                          v' = (u(t - delay) - v) / lag,  within the limits.

For an acceleration f is a gain up to a limit on either side, and for a pedal it is a polyline.
The delay and the lag are the brakes'. The engine may have its own, and either may let go at another
pace than it takes hold.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtbtrs

from ..base.arrays import Array
from .samples import Samples

Values = dict[str, float]  # of a model's parameters, by name

PEDAL_STEPS = (0.03, 0.06, 0.1, 0.15, 0.22, 0.32, 0.45, 0.62, 0.8, 1.0)  # a point at most in each
# A command must be held for this long to show what it gives.
LEAST_HOLD = 0.25  # s


class Side(NamedTuple):
    sign: int
    pedal: str
    gain: str
    limit: str


ENGINE = Side(1, "throttle", "engine_gain", "max_acceleration")
BRAKES = Side(-1, "brake", "brake_gain", "max_braking")
SIDES = ENGINE, BRAKES
# The times that a simple car does not have, each with the one that it then equals.
SEPARATE_TIMES = {
    "engine_lag": "lag",
    "engine_delay": "delay",
    "engine_release": "lag",
    "brake_release": "lag",
}


class Model:
    def __init__(self, samples: Samples) -> None:
        self.samples, self.log = samples, samples.log
        squares = (self.log.speeds / samples.top_speed) ** 2
        self._dragging = np.append(0, np.cumsum(squares[1:] * np.diff(self.log.times)))
        pedals = self.log.kind == "pedal"
        self.pedals = {side: _pedals_tried(samples, side) if pedals else [] for side in SIDES}

    def rises(self, side: Side) -> list[str]:
        """The parameters of a pedal's curve: by how much it rises up to each of its points."""
        return [f"{side.pedal} {pedal}" for pedal in self.pedals[side]]

    def speeds(self, values: Values) -> Array:
        """At the times of the recorded ones, on the level, and but for a constant."""
        if self.log.kind == "speed":
            return self._following_a_target(values)
        forces, is_braking = self.forces(values, self.log.commands), self.log.commands < 0
        if "engine_lag" in values:
            engine_lags = np.where(is_braking, values["engine_release"], values["engine_lag"])
            brake_lags = np.where(is_braking, values["lag"], values["brake_release"])
            gained = self._through_the_lag(
                forces * ~is_braking, values["engine_delay"], engine_lags
            )
            gained += self._through_the_lag(forces * is_braking, values["delay"], brake_lags)
        else:
            lags = np.full(len(forces), values["lag"])
            gained = self._through_the_lag(forces, values["delay"], lags)
        gained -= values["drag"] * self._dragging
        return gained

    def forces(self, values: Values, commands: Array) -> Array:
        """f(u), in m/s^2."""
        total = np.zeros(len(commands))
        for side in SIDES:
            asked = np.maximum(side.sign * commands, 0)
            if pedals := self.pedals[side]:
                curve = np.cumsum([0, *(values[name] for name in self.rises(side))])
                given = np.interp(asked, [0, *pedals], curve) * np.maximum(asked / pedals[-1], 1)
            else:
                given = np.minimum(values[side.gain] * asked, values[side.limit])
            total += side.sign * given
        return total

    def _through_the_lag(self, forces: Array, delay: float, lags: Array) -> Array:
        """The integral of a, which is that of f - lag a'. It is exact for commands that hold."""
        starts = self.log.command_times
        holds = np.diff(starts)
        fades = np.exp(-holds / lags[:-1])
        # a[k + 1] - fade a[k] = (1 - fade) f[k] is a banded system.
        recursion = np.array([np.ones(len(starts)), np.append(-fades, 0)])
        at_starts = dtbtrs(recursion, np.append(0, (1 - fades) * forces[:-1]), uplo="L")[0]
        before = np.append(0, np.cumsum(forces[:-1] * holds - lags[:-1] * np.diff(at_starts)))
        times = np.maximum(self.log.times - delay, starts[0])
        last = np.searchsorted(starts, times, "right") - 1
        since, force, lag = times - starts[last], forces[last], lags[last]
        acceleration = force + (at_starts[last] - force) * np.exp(-since / lag)
        gained: Array = before[last] + force * since - lag * (acceleration - at_starts[last])
        return gained

    def _following_a_target(self, values: Values) -> Array:
        """From event to event: at the limit while the error is large, and exponentially after."""
        log, count = self.log, len(self.log.times)
        up = values[ENGINE.limit], values.get("engine_lag", values["lag"])
        down = -values[BRAKES.limit], values["lag"]
        targets = np.minimum(values["speed_gain"] * log.commands, values["top_speed"]).tolist()
        events = np.append(log.times, log.command_times + values["delay"])
        order = np.argsort(events, kind="stable")
        goes_on, speeds = [False, *self.samples.usable.tolist()], log.speeds.tolist()
        speed = target = speeds[0]
        steps = np.diff(events[order], prepend=events[order[0]])
        for event, step in zip(order.tolist(), steps.tolist(), strict=True):
            error = target - speed
            limit, lag = up if error > 0 else down
            if (limited := min(error / limit - lag, step)) > 0:
                error, step = error - limit * limited, step - limited
            speed = target - error * math.exp(-step / lag)
            if event >= count:
                target = targets[event - count]
            elif goes_on[event]:
                speeds[event] = speed
            else:
                speed = speeds[event]
        return np.array(speeds)


def _pedals_tried(samples: Samples, side: Side) -> list[float]:
    """The points of a curve, each of which has commands of its own to measure it by."""
    pressed, held = side.sign * samples.log.commands, samples.seconds_held()
    deepest, points = samples.highest(side.sign, LEAST_HOLD), [0.0]
    for low, high in pairwise((0.0, *PEDAL_STEPS)):
        within = (pressed > points[-1]) & (pressed <= min(high + 1e-6, deepest)) & (held > 0)
        if deepest > low and within.any() and (held[within].sum() >= LEAST_HOLD or high >= deepest):
            points.append(float(pressed[within].max()))
    return points[1:]
