"""How an episode turned out, by the paper's two requisites and two smoothness conditions."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from .paper import TOO_FAR
from .problems import Problem
from .units import KMH

DEADLINE = 80  # s: the gap must be in the band from here to the end
SMOOTH_LIMIT = 0.1 * KMH  # m/s


class Case(IntEnum):
    """The paper's five cases, by their numbers."""

    SOLVED = 1
    LATE = 2
    OUTSIDE = 3
    COLLISION = 4
    TOO_FAR = 5


class Outcome(NamedTuple):
    """Of one episode, with numbers for fields, or of many, with arrays."""

    t_in: Any  # s: start of the last unbroken stay in the band; past t_end if it ends outside
    t_end: Any  # s
    gap: Any  # m, at the end
    speed_change: Any  # m/s, in the last step
    closing_speed: Any  # m/s, at the end

    @property
    def solved(self) -> Any:
        return (self.t_in <= self.t_end) & (self.t_in <= DEADLINE)

    @property
    def smooth(self) -> Any:
        """Solved, and both smoothness conditions hold."""
        unrest = np.maximum(np.abs(self.speed_change), np.abs(self.closing_speed))
        return self.solved & (unrest < SMOOTH_LIMIT)

    @property
    def case(self) -> Any:
        inside = np.where(self.t_in <= DEADLINE, Case.SOLVED.value, Case.LATE.value)
        near = np.where(self.gap < 0, Case.COLLISION.value, Case.OUTSIDE.value)
        outside = np.where(self.gap >= TOO_FAR, Case.TOO_FAR.value, near)
        return np.where(self.t_in <= self.t_end, inside, outside)


def judge(problem: Problem, gaps: Array, speeds: Array) -> Outcome:
    """The outcome of an episode with these gaps and speeds, one of each a second from t = 0."""
    outside = np.flatnonzero((gaps < problem.band[0]) | (gaps > problem.band[1]))
    t_in = int(outside[-1]) + 1 if len(outside) else 0
    change, closing = speeds[-1] - speeds[-2], speeds[-1] - problem.lead_speed
    return Outcome(t_in, len(gaps) - 1, gaps[-1], change, closing)
