"""A sensor whose driver goes on stamping a reading that no longer changes."""

import numpy as np

from ...base.arrays import Array

LIVELY = 5  # readings in a row that mostly changed. Fewer takes a coarse sensor for a frozen one.
FROZEN_AFTER = 0.7  # s. It must be found before the tracker takes a repeat for news.


class Pulse:
    """An exact sensor comes to rest by degrees. One that stops dead as we drive is frozen."""

    def __init__(self) -> None:
        self._last: Array = np.zeros(0)
        self._lively = 0
        self._still_for = 0.0  # s of driving

    def is_frozen(self, numbers: Array, step: float, driving_for: float) -> bool:
        """`numbers` are those of a reading, with inf or NaN where it shows nothing.

        After a change of no more than `step`, it is natural that they come to rest.
        """
        last, self._last = self._last, numbers
        shown = np.isfinite(numbers)
        changes = np.abs(numbers - last if len(last) == len(numbers) else numbers + np.inf)[shown]
        if len(changes) and not changes.any():
            self._still_for += driving_for
            return self._lively >= LIVELY and self._still_for > FROZEN_AFTER
        lively = 2 * np.count_nonzero(changes > step) > len(changes) and not self._still_for
        self._lively, self._still_for = self._lively + 1 if lively else 0, 0.0
        return False
