"""The pull of a slope: whatever acceleration our own commands do not explain."""

import math

_RESPONSE = 0.5  # s that the car is taken to need for a command
_AVERAGING = 3.0  # s
MOST_PULL = 1.2  # m/s^2, a grade of 12%
_ROLLING = 0.3  # m/s: a standing car tells nothing, as its brakes hold it


class SlopeEstimate:
    def __init__(self) -> None:
        self.pull = 0.0  # m/s^2, positive downhill
        self._delayed = self._expected = 0.0

    def update(self, command: float, before: float, speed: float, dt: float) -> None:
        """`command` was in force while the speed went from `before` to `speed`."""
        share = dt / (dt / 2 + _RESPONSE / 2) if dt < _RESPONSE else 1.0
        delayed, expected = self._delayed, self._expected
        self._delayed += (command - delayed) * share
        self._expected += ((delayed + self._delayed) / 2 - expected) * share
        if min(before, speed) > _ROLLING:
            unexplained = (speed - before) / dt - (expected + self._expected) / 2
            pull = self.pull + (unexplained - self.pull) * -math.expm1(-dt / _AVERAGING)
            self.pull = min(max(pull, -MOST_PULL), MOST_PULL)
