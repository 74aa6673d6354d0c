"""How noisy a sensor is, from its own readings."""

from bisect import insort
from collections import deque

# The median is taken over this many samples.
MEMORY = 60
# The first guess is worth this many samples, so that a few lucky readings do not mislead.
GUESS_WEIGHT = 3.0
_EXACT = 1e-12  # a variance that is only the rounding of floats
_MEDIAN_OF_CHI_SQUARE = 0.455  # with one degree of freedom


class Noise:
    """The variance of the white part, from the median of the third differences.

    Those cancel any steady acceleration, and the median ignores jumps.
    """

    def __init__(self, guess: float) -> None:
        self.variance = self._guess = guess
        self.samples = 0  # that it has ever taken
        self.recent: list[tuple[float, float]] = []  # times and readings
        self._window: deque[float] = deque()
        self._sorted: list[float] = []

    def add(self, time: float, reading: float) -> None:
        recent = self.recent
        if len(recent) == 3:
            # Lagrange's weights for the parabola through the last three readings.
            (t0, z0), (t1, z1), (t2, z2) = recent
            w0 = (time - t1) * (time - t2) / ((t0 - t1) * (t0 - t2))
            w2 = (time - t0) * (time - t1) / ((t2 - t0) * (t2 - t1))
            w1 = 1 - w0 - w2
            residual = reading - w0 * z0 - w1 * z1 - w2 * z2
            self._take(residual * residual / (1 + w0 * w0 + w1 * w1 + w2 * w2))
            del recent[0]
        recent.append((time, reading))

    def _take(self, sample: float) -> None:
        self.samples += 1
        self._window.append(sample)
        insort(self._sorted, sample)
        if self.samples > MEMORY:
            self._sorted.remove(self._window.popleft())
        measured = max(self._sorted[len(self._sorted) // 2], _EXACT) / _MEDIAN_OF_CHI_SQUARE
        # A geometric mean, so that an exact sensor shows as one at once.
        share = GUESS_WEIGHT / (GUESS_WEIGHT + self.samples)
        self.variance = measured ** (1 - share) * self._guess**share
