"""From an acceleration to a target speed, with an integrator that cannot wind up.

A base that takes a target speed may run fast or slow, ignore small targets, or never reach the
target. So the integrator stops while it is well ahead of the real speed, and braking starts from
the target that holds the real speed. All is in real units.
"""

import math

from ..perception.motion import STEADY
from .modes import STANDING

# The target may lead the real speed by this much time of the acceleration.
LEAD_TIME = 1.0  # s
# A base may run fast or slow by this factor. Beyond that it is taken to be saturated.
GAIN_TOLERANCE = 1.3
BREAKAWAY = 2.0  # m/s that a standing base may be sent, to get it out of its dead band


class SpeedLoop:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.target = math.nan  # m/s, as last sent, and never negative
        self.applied = 0.0  # m/s^2 of the last command that the target has followed
        self._speed = self._mean_speed = 0.0  # m/s, as measured and smoothed
        self._ratio = 1.0  # of the target to the speed that it gives
        self._scale = 1.0

    def observe(self, speed: float, scale: float, dt: float) -> None:
        """Take the measured speed. While that is steady, it shows the base's gain."""
        was_moving, self._scale = self._is_moving, scale
        self._speed = speed = speed if speed > 0 else 0.0
        if math.isnan(self.target) or (was_moving and not self._is_moving):
            self.target = self._mean_speed = speed
        share = dt / (dt + LEAD_TIME)
        self._mean_speed += (speed - self._mean_speed) * share
        is_steady = abs(speed - self._mean_speed) < STEADY * scale * LEAD_TIME
        if self._is_moving and is_steady:
            ratio = self.target / speed
            is_a_gain = 1 / GAIN_TOLERANCE < ratio < GAIN_TOLERANCE
            self._ratio += ((ratio if is_a_gain else 1.0) - self._ratio) * share

    @property
    def _is_moving(self) -> bool:
        return self._speed > STANDING * self._scale

    def target_for(self, acceleration: float, dt: float, urgent: bool = False) -> float:
        """The next target. `urgent` braking does not rely on the gain that was learned."""
        ratio = min(self._ratio, 1.0) if urgent and acceleration < 0 else self._ratio
        lead = max(acceleration + STEADY * self._scale, 0.0) * LEAD_TIME
        highest = self._speed * ratio + lead
        if acceleration <= 0:
            return max(min(self.target, highest) + acceleration * dt, 0.0)
        if not self._is_moving:
            highest = max(highest, BREAKAWAY)
        # After braking that the base could not follow, the target lies far below the speed.
        start = max(self.target, self._speed / GAIN_TOLERANCE)
        return max(min(start + acceleration * dt, highest), start)

    def send(self, target: float, acceleration: float, dt: float) -> None:
        """Record the target that goes out for this acceleration."""
        change = (target - self.target) / dt
        self.applied = min(max(change, min(acceleration, 0.0)), max(acceleration, 0.0))
        self.target = target
