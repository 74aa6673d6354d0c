"""One quantity that a sensor reports of one object: which readings are news, and how noisy."""

import math

from .noise import Noise

LONGEST_FREEZE = 1.0  # s, after which a repeat is news. Longer is slow to see that nothing moves.


class Channel:
    def __init__(self, guess: float) -> None:
        """`guess` is at the variance of its noise."""
        self.last = math.nan
        self._noise = Noise(guess)
        self._news_at = 0.0  # s
        self._stands_still = self._is_rounded = False
        self._rounding = guess  # the variance of rounding to its smallest step, step^2 / 12

    @property
    def variance(self) -> float:
        """Of the white noise. A reading that has ever stood still may be a rounded one."""
        if not self._is_rounded:
            return self._noise.variance
        return max(self._noise.variance if self._noise.samples else 0.0, self._rounding)

    def news(self, time: float, reading: float) -> float | None:
        """The time since the last news. A repeat is none, until it has outlasted any freeze."""
        change, interval = reading - self.last, time - self._news_at
        if change == 0 and interval < LONGEST_FREEZE and not self._stands_still:
            return None
        self.last, self._news_at, self._stands_still = reading, time, change == 0
        if self._stands_still:
            self._is_rounded = True
        elif change * change / 12 < self._rounding:
            self._rounding = change * change / 12
        return interval

    def learn(self, time: float, value: float) -> None:
        """Measure the noise on the last news, as a `value` that would be smooth without it."""
        if not self._stands_still:
            self._noise.add(time, value)
