"""How far the controller has fallen behind a world that runs freely."""

from collections import deque
from collections.abc import Sequence

import numpy as np

# Readings that are answered this many times faster than usual must have waited in a queue.
BURST = 2.0
REMEMBERED = 200  # steps, also of earlier episodes, that show what is usual


class Backlog:
    """A controller that was held up skips readings, or answers several in a burst.

    Either way, the world has meanwhile driven on with an old command.
    """

    def __init__(self) -> None:
        self._steps: deque[tuple[float, float]] = deque(maxlen=REMEMBERED)
        self.pace = 0.0  # simulated seconds for each real one
        self.longest = 0.0  # simulated seconds without a fresh command, in the last episode

    def measure(self, readings: Sequence[tuple[float, float]]) -> None:
        """`readings` are the simulated time and the wall time of each answer in an episode."""
        steps = np.diff(np.reshape(readings, (-1, 2)), axis=0).tolist()
        self._steps.extend(steps)
        self.longest = backlog = 0.0
        if not steps:
            return
        usual_step, usual_wait = np.median(self._steps, axis=0).tolist()
        self.pace = usual_step / usual_wait if usual_wait > 0 else 0.0
        for step, wait in steps:
            backlog = backlog + step if wait < usual_wait / BURST else step - usual_step
            self.longest = max(self.longest, backlog)
