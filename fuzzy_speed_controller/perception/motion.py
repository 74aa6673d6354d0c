"""Our own car: its speed, what it is about to do, and the pull of the slope."""

import math
from typing import NamedTuple

MOST_PULL = 1.2  # m/s^2, a grade of 12%
_NO_SLOPE = 1.6  # m/s^2 unexplained: someone else has the pedals, or the engine is at its limit
_SMOOTHING, _LEARNING, _HILL_START, _SETTLING = 0.3, 3.0, 0.8, 10.0  # s
_SLACK, _TOLERATED, _STEADY = 0.05, 0.1, 0.2  # m/s^2
_ROLLING = 0.3  # m/s


class Motion(NamedTuple):
    speed: float  # m/s, negative when rolling back; NaN if it has never been heard
    pull: float  # m/s^2 of the slope, positive downhill
    coming: float  # m/s^2: the mean acceleration of the commands that are still on their way


class MotionEstimate:
    """The slope is whatever acceleration our own commands do not explain.

    A pedal or a weak engine leaves some unexplained too. So the estimate grows slowly, and goes
    back to its settled value at once when the evidence ends or no slope could be that steep.
    Only steady driving settles it.
    """

    def __init__(self) -> None:
        self.speed, self._heard = math.nan, False
        self._delayed = self._force = 0.0  # the commands, as the car is taken to answer them
        self._unexplained = self._acceleration = self._pull = self._settled = 0.0
        self._overruled = False
        self._change = self._jitter = 0.0  # m/s: of the speed in a step, and how much that varies

    def forget(self) -> None:
        self.speed, self._heard = math.nan, False

    def update(self, speed: float, command: float, response_time: float, dt: float) -> Motion:
        """`command` was in force during the last `dt`. A `speed` of NaN is worked out from it."""
        before, delayed, force = self.speed, self._delayed, self._force
        share = 2 * dt / (dt + response_time) if dt < response_time else 1.0
        self._delayed += (command - delayed) * share
        self._force += ((delayed + self._delayed) / 2 - force) * share
        force = (force + self._force) / 2 if dt < response_time else command
        if math.isnan(speed):
            self.speed = before if math.isnan(before) else max(before + command * dt, 0.0)
        else:
            self.speed = speed
            # Near rest, a brake holds the car whichever way the slope pulls.
            if self._heard and (min(before, speed) > _ROLLING or min(force, command) > 0):
                self._learn((speed - before) / dt, force, response_time, dt)
        self._heard = not math.isnan(speed)
        return Motion(self.speed, self._pull, (self._delayed + self._force) / 2 + self._pull)

    def _learn(self, acceleration: float, force: float, response_time: float, dt: float) -> None:
        change, self._change = self._change, acceleration * dt
        self._jitter += (abs(self._change - change) / 2 - self._jitter) * dt / (dt + _LEARNING)
        share = dt / (dt + _SMOOTHING + self._jitter / _TOLERATED)  # more for a noisy speedometer
        self._acceleration += (acceleration - self._acceleration) * share
        self._unexplained += (acceleration - force - self._unexplained) * share
        seen, settled = self._unexplained, self._settled
        steady = abs(self._acceleration) < _STEADY
        if abs(seen) > _NO_SLOPE:
            self._overruled = True
        elif abs(seen - settled) < _STEADY or (steady and abs(seen) < MOST_PULL):
            self._overruled = False
        if self._overruled:
            self._pull += (settled - self._pull) * share
            return
        time = (_LEARNING if self.speed > _ROLLING else _HILL_START) * max(2 * response_time, 1.0)
        time = _SMOOTHING if self.speed < 0 else time  # nothing but a slope makes us roll back
        pull = self._pull + (seen - self._pull) * dt / (dt + time)
        pull = min(max(pull, min(settled, seen - _SLACK)), max(settled, seen + _SLACK))
        self._pull = min(max(pull, -MOST_PULL), MOST_PULL)
        if steady and abs(seen - self._pull) < _TOLERATED and self.speed > _ROLLING:
            self._settled += (self._pull - settled) * dt / (dt + _SETTLING)
