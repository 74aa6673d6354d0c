"""How an episode turned out, by the paper's two requisites and two smoothness conditions."""

from dataclasses import dataclass
from enum import IntEnum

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


@dataclass(frozen=True)
class Outcome:
    case: Case
    t_in: int | None  # s: start of the last unbroken stay in the band, if it lasts to the end
    t_end: int  # s
    gap: float  # m, at the end
    smooth: bool  # solved, and both smoothness conditions hold

    @property
    def solved(self) -> bool:
        return self.case is Case.SOLVED


def judge(problem: Problem, gaps: Array, speeds: Array) -> Outcome:
    """The outcome of an episode with these gaps and speeds, one of each a second from t = 0."""
    t_end, gap = len(gaps) - 1, float(gaps[-1])
    outside = np.flatnonzero((gaps < problem.band[0]) | (gaps > problem.band[1]))
    t_in = int(outside[-1]) + 1 if len(outside) else 0
    if t_in > t_end:
        case = Case.COLLISION if gap < 0 else Case.TOO_FAR if gap >= TOO_FAR else Case.OUTSIDE
        return Outcome(case, None, t_end, gap, smooth=False)
    if t_in > DEADLINE:
        return Outcome(Case.LATE, t_in, t_end, gap, smooth=False)
    steady = abs(speeds[-1] - speeds[-2]) < SMOOTH_LIMIT
    matched = abs(speeds[-1] - problem.lead_speed) < SMOOTH_LIMIT
    return Outcome(Case.SOLVED, t_in, t_end, gap, smooth=bool(steady and matched))
