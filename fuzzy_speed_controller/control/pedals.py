"""From an acceleration to a throttle and a brake, with gains learned from what the car does."""

import math

from ..perception.motion import ROLLING, SMOOTHING
from .envelope import USUAL_BRAKING
from .follower import Decision
from .settings import ControlSettings

_LEARNING = 0.8  # s in which a gain is corrected. Shorter lets noise and drag into it.
_FIRM = 0.7  # m/s^2 from which a command tells much about the gain. Less learns from drag.
_MOST_WRONG = 4.0  # times, either way. More lets a blocked car wind the gain up farther.


class Pedals:
    """What is left over, such as drag, is taken for a slope further up."""

    def __init__(self, throttle_gain: float, brake_gain: float) -> None:
        """Each is the acceleration that the full pedal is said to give."""
        self._said = {True: throttle_gain, False: brake_gain}
        self._factors = {True: 1.0, False: 1.0}
        self._speed, self._command, self._pedal = math.nan, 0.0, 0.0
        self._delayed = self._expected = self._seen = 0.0

    def press(self, decision: Decision, settings: ControlSettings, dt: float) -> float:
        """From -1, the full brake, to 1, the full throttle."""
        self._learn(decision, settings, dt)
        self._command = decision.acceleration
        self._pedal = self.for_acceleration(self._command)
        full = settings.max_braking or USUAL_BRAKING * settings.scale
        if math.isclose(self._command, -full):
            self._pedal = -1.0  # an emergency does not wait on a gain
        return self._pedal

    def for_acceleration(self, acceleration: float) -> float:
        throttle = acceleration > 0
        return min(max(acceleration / self._said[throttle] / self._factors[throttle], -1.0), 1.0)

    def _learn(self, decision: Decision, settings: ControlSettings, dt: float) -> None:
        before, self._speed, scale = self._speed, decision.believed.speed, settings.scale
        # Both sides of the comparison are smoothed alike, and one is delayed as the car delays it.
        share = dt / (dt + SMOOTHING)
        self._delayed += (self._command - self._delayed) * dt / (dt + settings.response_time)
        self._expected += (self._delayed - self._expected) * share
        if not (before > ROLLING * scale and self._speed > ROLLING * scale):
            self._seen = self._expected
            return
        self._seen += ((self._speed - before) / dt - decision.pull - self._seen) * share
        expected, throttle = self._expected, self._expected > 0
        error = (self._seen - expected) * expected / (expected**2 + (_FIRM * scale) ** 2)
        if throttle == (self._command > 0) and (abs(self._pedal) < 1 or error > 0):
            change = min(max(error, -1.0), 1.0) * dt / (dt + _LEARNING + settings.response_time)
            factor = self._factors[throttle] * math.exp(change)
            self._factors[throttle] = min(max(factor, 1 / _MOST_WRONG), _MOST_WRONG)
