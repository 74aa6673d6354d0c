"""From an acceleration to a throttle and a brake, with gains learned from what the car does."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ..base.errors import InputError
from ..perception.motion import ROLLING, SMOOTHING
from .envelope import USUAL_BRAKING
from .follower import Decision
from .settings import ControlSettings

# A gain is corrected with this time constant. A shorter one lets noise and drag into it.
_LEARNING = 0.8  # s
# A command tells much about the gain only from this size on. Below it, drag dominates.
_FIRM = 0.7  # m/s^2
# A gain may be corrected by this factor either way, so a blocked car cannot wind it up.
_MOST_WRONG = 4.0


class PedalCurve:
    """What a pedal gives beyond coasting: straight lines from (0, 0) through some points."""

    def __init__(self, points: Sequence[float], gain: float) -> None:
        """`points` are pedals and m/s^2 by turns. If they end short of 1, that gives `gain`."""
        if len(points) % 2:
            raise InputError("needs pairs: a pedal, the m/s^2 that it gives, the next pedal...")
        given = list(zip(points[::2], points[1::2], strict=True))
        self._points = given if given[:1] == [(0, 0)] else [(0.0, 0.0), *given]
        for (pedal, gives), (deeper, more) in pairwise(self._points):
            if not pedal < deeper <= 1:
                raise InputError(f"the pedals must rise from above 0 to 1, and {deeper:g} does not")
            if more < gives:
                raise InputError(f"the pedal {deeper:g} gives less than {pedal:g} does")
        deepest, most = self._points[-1]
        if deepest < 1:
            self._points.append((1.0, max(gain, most)))
        elif not most:
            raise InputError("the full pedal must give something")

    def pedal_for(self, acceleration: float) -> float:
        """The least pedal that gives this acceleration, or else the full pedal."""
        for (pedal, gives), (deeper, more) in pairwise(self._points):
            if gives < acceleration <= more:
                return pedal + (deeper - pedal) * (acceleration - gives) / (more - gives)
        return 1.0 if acceleration > 0 else 0.0


class Pedals:
    """What the gains leave unexplained, such as drag, is treated as a slope by perception."""

    def __init__(
        self,
        throttle_gain: float,
        brake_gain: float,
        throttle_curve: Sequence[float] | None = None,
        brake_curve: Sequence[float] | None = None,
    ) -> None:
        """A gain is what the full pedal is said to give. What is learned scales a whole curve."""
        self._said = {
            True: PedalCurve(throttle_curve or (), throttle_gain),
            False: PedalCurve(brake_curve or (), brake_gain),
        }
        self.reset()

    def reset(self) -> None:
        """Go back to the gains that were said."""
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
        pedal = self._said[throttle].pedal_for(abs(acceleration) / self._factors[throttle])
        return math.copysign(pedal, acceleration)

    def _learn(self, decision: Decision, settings: ControlSettings, dt: float) -> None:
        before, self._speed, scale = self._speed, decision.believed.speed, settings.scale
        # Both sides of the comparison are smoothed alike, and one is delayed as the car delays it.
        share = dt / (dt + SMOOTHING)
        self._delayed += (self._command - self._delayed) * dt / (dt + settings.response_time)
        self._expected += (self._delayed - self._expected) * share
        if not (before > ROLLING * scale and self._speed > ROLLING * scale):
            self._seen = self._expected
            return
        self._seen += (
            (self._speed - before) / dt - decision.grade_acceleration - self._seen
        ) * share
        expected, throttle = self._expected, self._expected > 0
        error = (self._seen - expected) * expected / (expected**2 + (_FIRM * scale) ** 2)
        if throttle == (self._command > 0) and (abs(self._pedal) < 1 or error > 0):
            change = min(max(error, -1.0), 1.0) * dt / (dt + _LEARNING + settings.response_time)
            factor = self._factors[throttle] * math.exp(change)
            self._factors[throttle] = min(max(factor, 1 / _MOST_WRONG), _MOST_WRONG)
