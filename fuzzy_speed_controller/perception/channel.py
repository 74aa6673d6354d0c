"""One quantity that a sensor reports of one object: its new samples, and their noise."""

import math

from .noise import Noise

# A reading that has repeated itself for this long is true, and counts as a new sample.
LONGEST_FREEZE = 1.0  # s


class Channel:
    def __init__(self, guess: float) -> None:
        """`guess` is the variance that its noise is assumed to have at first."""
        self.last = math.nan
        self.scatter = guess  # the variance of its white noise
        self.rounding = 0.0  # the variance of rounding, if the reading has ever stood still
        self._noise = Noise(guess)
        self._sampled_at = 0.0  # s
        self._stands_still = False
        self._finest = guess  # the square of half of its smallest step, as far as rounding can err

    def new_sample(self, time: float, reading: float, at_rest: bool = False) -> float | None:
        """The time since the last new sample, or None if this reading only repeats that.

        A repeat counts once it has outlasted any freeze, and at once if both cars are `at_rest`.
        """
        change, interval = reading - self.last, time - self._sampled_at
        if change == 0 and interval < LONGEST_FREEZE and not (self._stands_still or at_rest):
            return None
        self.last, self._sampled_at, self._stands_still = reading, time, change == 0
        if change and (change / 2) ** 2 < self._finest:
            self._finest = (change / 2) ** 2
        if self._stands_still or self.rounding:
            self.rounding = self._finest
        if self._stands_still and not self._noise.samples:  # A noisy sensor never repeats.
            self.scatter = 0.0
        return interval

    def learn(self, time: float, value: float) -> None:
        """Measure the noise on the last sample, from a `value` that would be smooth without it."""
        if self._stands_still:
            self._noise.recent.clear()
        self._noise.add(time, value)
        if self._noise.samples:
            self.scatter = self._noise.variance
