"""The paper's control problems: 16 to learn on and 697 to test on."""

from dataclasses import dataclass
from itertools import product

from ..base.errors import InputError
from ..base.schema import setting
from .units import KMH

Band = tuple[float, float]


def check_band(band: Band) -> None:
    if band[1] - band[0] < 1e-3:
        raise InputError(f"band: l1 ({band[0]:g}) must be below l2 ({band[1]:g})")


@dataclass(frozen=True)
class Problem:
    """The defaults are the paper's first problem."""

    lead_speed: float = setting(20 * KMH, "The leader's constant speed.", "m/s", 0, 100)
    speed: float = setting(30 * KMH, "The follower's speed at the start.", "m/s", 0, 100)
    gap: float = setting(50.0, "The gap at the start.", "m", 0, 199)
    band: Band = setting((30.0, 45.0), "The gap to reach and keep, [l1, l2].", "m", 0, 199)

    def __post_init__(self) -> None:
        check_band(self.band)


def _grid(
    lead_speeds: list[int], speeds: list[int], gaps: list[int], bands: list[tuple[int, int]]
) -> tuple[Problem, ...]:
    return tuple(
        Problem(lead * KMH, speed * KMH, float(gap), (float(l1), float(l2)))
        for lead, speed, gap, (l1, l2) in product(lead_speeds, speeds, gaps, bands)
    )


TRAINING_PROBLEMS = _grid([20, 30, 50, 60], [30], [50, 10], [(30, 45), (10, 15)])

TEST_PROBLEMS = _grid(
    [45, 55, 65, 75, 85],
    [0, 10, 30, 50, 70],
    [30, 45, 65, 70, 80],
    [(10, 30), (20, 40), (40, 60), (50, 60), (60, 70)],
) + tuple(
    problem
    for problem in _grid([40, 50, 60], [20, 40, 60], [20, 40, 60], [(10, 20), (40, 50), (45, 60)])
    if (problem.lead_speed, problem.gap) != (50 * KMH, 20)
)
