"""How noisy a sensor is, from its own readings."""

import math

_READINGS, _SECONDS = 50, 3.0  # the average spans whichever of these is more
_FADING = 0.8  # of a guess, with each reading
_COARSEST = 1.5  # no sensor's steps are larger
_STEP_LASTS = 1.0  # s for which a rounding error stays much the same


class Noise:
    """A third difference cancels any steady acceleration, and leaves the noise.

    It misses the rounding of a coarse sensor, whose reading stands still and then steps. That
    shows as the size of the steps.
    """

    def __init__(self, variance: float, weight: float = 0.0, step: float = 0.0) -> None:
        """`variance` rests on `weight` readings. With none it is a guess, which soon fades."""
        self.variance = self._mean = self._guess = variance
        self.weight, self.step, self._guessed = weight, step, 0.0 if weight else 1.0
        self._recent: list[tuple[float, float]] = []
        self._reading, self._repeated = math.nan, False

    def add(self, time: float, reading: float, offset: float = 0.0) -> None:
        """`reading + offset` is what changes smoothly."""
        change = abs(reading - self._reading)
        if 0 < change <= _COARSEST and (self._repeated or change < self.step):
            self.step = change
        self._reading, self._repeated = reading, change == 0
        value, recent = reading + offset, self._recent
        if len(recent) == 3:
            (t0, z0), (t1, z1), (t2, z2) = recent
            # How far the reading lies off the parabola through the last three.
            a, b, c = time - t0, time - t1, time - t2
            k0, k2 = b * c / ((a - b) * (a - c)), a * b / ((a - c) * (b - c))
            k1 = 1 - k0 - k2
            off = value - k0 * z0 - k1 * z1 - k2 * z2
            sample = off * off / (1 + k0 * k0 + k1 * k1 + k2 * k2)
            if self.weight < _READINGS or self.weight * c < _SECONDS:
                self.weight += 1
            self._mean += (sample - self._mean) / self.weight
            self.variance = self._mean
            if self._guessed > 0.01:
                self._guessed *= _FADING
                share = self._guessed / (self._guessed + self.weight)
                self.variance = self._mean ** (1 - share) * self._guess**share
            del recent[0]
        recent.append((time, value))

    def as_white(self, dt: float) -> float:
        """The variance of white noise that would mislead a filter as much, at this interval."""
        return self.variance + self.step * self.step / 12 * _STEP_LASTS / dt
