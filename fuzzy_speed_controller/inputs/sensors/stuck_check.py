"""The stuck-sensor check: a driver may go on stamping a reading that no longer changes."""

import numpy as np

from ...base.arrays import Array, Points
from ...perception.estimate import HARDEST

# A sensor can only be found stuck after this many readings in a row that mostly changed.
LIVELY = 5
# It is stuck after repeating for this long, which is before the tracker believes a repeat.
FROZEN_AFTER = 0.7  # s
# A coarse sensor may repeat a single number this often by chance.
BY_CHANCE = 6
# Points whose lateral positions agree within this lie on a wall along our path.
STRAIGHT = 1e-3  # m


def is_featureless(points: Points) -> bool:
    """Whether a scan shows only noise-free walls along our path, which look alike from anywhere."""
    in_line = np.abs(np.diff(points.imag)) < STRAIGHT
    return len(points) > 1 and bool((np.append(in_line, False) | np.append(False, in_line)).all())


class StuckSensorCheck:
    """An exact sensor's changes die away gradually. If they stop dead as we drive, it is stuck."""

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
        if len(last) != len(numbers):  # Nothing can be compared, so all that shows is new.
            self._note_a_change(lively=bool(np.count_nonzero(shown)))
            return False
        changes = np.abs(numbers - last)[shown]
        if len(changes) and not changes.any():
            self._still_for += driving_for
            self._repeats += driving_for > 0
            by_chance = self._is_coarse and len(changes) == 1 and self._repeats <= BY_CHANCE
            return self._lively >= LIVELY and self._still_for > FROZEN_AFTER and not by_chance
        if driving_for > FROZEN_AFTER:
            # This sensor is so slow that a car could stop between two of its readings.
            step = max(step, HARDEST * driving_for**2)
        self._note_a_change(lively=2 * np.count_nonzero(changes > step) > len(changes))
        return False

    def _note_a_change(self, lively: bool) -> None:
        self._lively = self._lively + 1 if lively and not self._repeats else 0
        self._is_coarse = self._is_coarse or self._repeats > 0
        self._still_for, self._repeats = 0.0, 0
