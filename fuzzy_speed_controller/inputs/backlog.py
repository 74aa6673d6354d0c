"""How far the controller has fallen behind a world that runs freely."""

from collections.abc import Sequence

import numpy as np

BURST = 2.0  # times the usual pace, from which readings must have been waiting in a queue


def pace_and_backlog(readings: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """The usual simulated seconds for each real one, and the longest backlog in simulated seconds.

    `readings` are the simulated time and the wall time at which each was answered. A controller
    that was held up finds several readings waiting, and answers them in a burst. The world has
    meanwhile driven on with an old command.
    """
    simulated, real = np.diff(np.array(readings).reshape(-1, 2), axis=0).T
    if not len(simulated):
        return 0.0, 0.0
    paces = simulated / np.maximum(real, 1e-9)
    usual = float(np.median(paces))
    backlog = longest = 0.0
    for step, pace in zip(simulated.tolist(), paces.tolist(), strict=True):
        backlog = backlog + step if pace > BURST * usual else 0.0
        longest = max(longest, backlog)
    return usual, longest
