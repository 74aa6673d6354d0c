"""An object's speed is told twice: as a reading, and more directly by how its range changes.

This is a two-sided cumulative sum test (Page, 1954) on the difference of the two.
"""

import math

TOLERANCE = 1.0  # m/s by which they may differ for ever. Less minds a biased speedometer.
STEP_SIGMAS = 3.0  # of the range's noise that one reading adds at most, so that a hop is no lie
LEAST_STEP = 0.15  # m, the same for an exact sensor
STEPS = 2.5  # of those that prove a lie. Fewer finds it sooner, and takes a wandering echo for one.
RECOVERY = 2.0  # s of agreement until a speed is believed again. Shorter flips to and fro.


class CrossCheck:
    def __init__(self) -> None:
        self.lies = False
        self._place = self._speed = math.nan  # m over the ground, and m/s, at the last range
        self._above = self._below = 0.0  # m that the ranges have gained on the speed, and lost
        self._agreed_for = 0.0  # s

    def compare(self, place: float, speed: float, white: float, interval: float) -> None:
        """`place` is the range plus our own travel, and `white` the variance of its noise."""
        surplus = place - self._place - (speed + self._speed) / 2 * interval
        self._place, self._speed = place, speed
        if math.isnan(surplus):
            return
        step = max(STEP_SIGMAS * math.sqrt(2 * white), LEAST_STEP)
        allowed = TOLERANCE * interval
        proof = STEPS * step
        self._above = min(max(self._above + min(surplus - allowed, step), 0.0), proof)
        self._below = min(max(self._below + min(-surplus - allowed, step), 0.0), proof)
        evidence = max(self._above, self._below)
        self._agreed_for = 0.0 if evidence > step else self._agreed_for + interval
        self.lies = evidence == proof or (self.lies and self._agreed_for < RECOVERY)
