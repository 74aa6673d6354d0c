"""One quantity that a sensor reports of one object: which readings are news, and how noisy."""

import math

from .noise import Noise

LONGEST_FREEZE = 1.0  # s, after which a repeat is news. Longer is slow to see that nothing moves.


class Channel:
    def __init__(self, guess: float) -> None:
        """`guess` is at the variance of its noise."""
        self.last = math.nan
        self.scatter = guess  # the variance of its white noise
        self.rounding = 0.0  # the variance of rounding, if the reading has ever stood still
        self._noise = Noise(guess)
        self._news_at = 0.0  # s
        self._stands_still = False
        self._finest = guess  # the square of half of its smallest step, as far as rounding can err

    def news(self, time: float, reading: float, at_rest: bool = False) -> float | None:
        """The time since the last news. A repeat is none, until it has outlasted any freeze.

        It is news at once if all is `at_rest`, so that a repeat is just what was expected.
        """
        change, interval = reading - self.last, time - self._news_at
        if change == 0 and interval < LONGEST_FREEZE and not (self._stands_still or at_rest):
            return None
        self.last, self._news_at, self._stands_still = reading, time, change == 0
        if change and (change / 2) ** 2 < self._finest:
            self._finest = (change / 2) ** 2
        if self._stands_still or self.rounding:
            self.rounding = self._finest
        if self._stands_still and not self._noise.samples:  # that rules the guess out
            self.scatter = 0.0
        return interval

    def learn(self, time: float, value: float) -> None:
        """Measure the noise on the last news, as a `value` that would be smooth without it."""
        if self._stands_still:
            self._noise.recent.clear()
        self._noise.add(time, value)
        if self._noise.samples:
            self.scatter = self._noise.variance
