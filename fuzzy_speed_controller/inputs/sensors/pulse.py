"""A sensor whose driver goes on stamping a reading that no longer changes."""

import numpy as np

from ...base.arrays import Array
from ...perception.channel import LONGEST_FREEZE

LIVELY = 5  # readings in a row that mostly changed. Fewer takes a coarse sensor for a frozen one.


class Pulse:
    """An exact sensor comes to rest by degrees. One that stops dead as we drive is frozen."""

    def __init__(self) -> None:
        self._last: Array = np.zeros(0)
        self._lively = 0
        self._still_for = 0.0  # s of driving

    def is_frozen(self, numbers: Array, driving_for: float) -> bool:
        """`numbers` are those of a reading, with inf or NaN where it shows nothing."""
        last, self._last = self._last, numbers
        shown = np.isfinite(numbers)
        total = changed = np.count_nonzero(shown)
        if len(last) == len(numbers):
            changed = np.count_nonzero(shown & (numbers != last))
        if total and not changed:
            self._still_for += driving_for
            return self._lively >= LIVELY and self._still_for > LONGEST_FREEZE
        self._lively = self._lively + 1 if 2 * changed > total and not self._still_for else 0
        self._still_for = 0.0
        return False
