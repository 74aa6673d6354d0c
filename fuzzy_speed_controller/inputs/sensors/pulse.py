"""A sensor whose driver goes on stamping a reading that no longer changes."""

import numpy as np

from ...base.arrays import Array, Points
from ...perception.estimate import HARDEST

LIVELY = 5  # readings in a row that mostly changed. Fewer takes a coarse sensor for a frozen one.
FROZEN_AFTER = 0.7  # s. It must be found before the tracker takes a repeat for news.
BY_CHANCE = 6  # repeats in a row that a coarse sensor may give, with the same trade as LIVELY
STRAIGHT = 1e-3  # m within which a wall runs along our way. More overlooks a frozen, noisy scan.


def is_featureless(points: Points) -> bool:
    """Whether a scan shows only noise-free walls along our way, which look alike from anywhere."""
    in_line = np.abs(np.diff(points.imag)) < STRAIGHT
    return len(points) > 1 and bool((np.append(in_line, False) | np.append(False, in_line)).all())


class Pulse:
    """An exact sensor comes to rest by degrees. One that stops dead as we drive is frozen."""

    def __init__(self) -> None:
        self._last: Array = np.zeros(0)
        self._lively = 0
        self._still_for = 0.0  # s of driving
        self._repeats = 0  # in that time
        self._is_coarse = False  # it has repeated itself before, and gone on

    def is_frozen(self, numbers: Array, step: float, driving_for: float) -> bool:
        """`numbers` are those of a reading, with inf or NaN where it shows nothing.

        After a change of no more than `step`, it is natural that they come to rest.
        """
        last, self._last = self._last, numbers
        shown = np.isfinite(numbers)
        changes = np.abs(numbers - last if len(last) == len(numbers) else numbers + np.inf)[shown]
        if len(changes) and not changes.any():
            self._still_for += driving_for
            self._repeats += driving_for > 0
            by_chance = self._is_coarse and len(changes) == 1 and self._repeats <= BY_CHANCE
            return self._lively >= LIVELY and self._still_for > FROZEN_AFTER and not by_chance
        if driving_for > FROZEN_AFTER:  # so slow a sensor cannot show the degrees
            step = max(step, HARDEST * driving_for**2)
        lively = 2 * np.count_nonzero(changes > step) > len(changes) and not self._repeats
        self._is_coarse = self._is_coarse or self._repeats > 0
        self._lively, self._still_for, self._repeats = self._lively + 1 if lively else 0, 0.0, 0
        return False
