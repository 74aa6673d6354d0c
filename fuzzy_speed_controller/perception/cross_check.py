"""Check an object's reported speed against how its range changes, which is more direct.

This is a two-sided cumulative sum test (Page, 1954) on the difference of the two.
"""

import math

# The two may differ by this much for ever, which allows for a biased speedometer.
TOLERANCE = 1.0  # m/s
# One reading adds at most this much range noise to the sum, so that a single hop proves nothing.
STEP_SIGMAS = 3.0  # standard deviations
# For an exact sensor, one reading adds at most this.
LEAST_STEP = 0.15  # m
# This many such steps refute the speed. Fewer would let a wandering echo do so.
STEPS = 2.5
# A refuted speed is believed again after the two have agreed for this long.
RECOVERY = 2.0  # s


class CrossCheck:
    def __init__(self) -> None:
        self.is_refuted = False
        self._place = self._speed = math.nan  # m over the ground, and m/s, at the last range
        self._above = self._below = 0.0  # m that the ranges have gained on the speed, and lost
        self._agreed_for = 0.0  # s

    def compare(self, place: float, speed: float, white_variance: float, interval: float) -> None:
        """`place` is the range plus our own travel, and `white_variance` that of its noise."""
        surplus = place - self._place - (speed + self._speed) / 2 * interval
        self._place, self._speed = place, speed
        if math.isnan(surplus):
            return
        step = max(STEP_SIGMAS * math.sqrt(2 * white_variance), LEAST_STEP)
        allowed = TOLERANCE * interval
        proof = STEPS * step
        self._above = min(max(self._above + min(surplus - allowed, step), 0.0), proof)
        self._below = min(max(self._below + min(-surplus - allowed, step), 0.0), proof)
        evidence = max(self._above, self._below)
        self._agreed_for = 0.0 if evidence > step else self._agreed_for + interval
        self.is_refuted = evidence == proof or (self.is_refuted and self._agreed_for < RECOVERY)
