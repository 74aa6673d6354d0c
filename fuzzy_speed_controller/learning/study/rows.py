"""A tally as a row of the paper's Tables 3 and 4, with 95% intervals and the paper's figures."""

import math
from dataclasses import dataclass
from typing import Any

from ...world.problems import TEST_PROBLEMS
from ..plan import Plan
from .tally import Sums, Tally

_Z = 1.959964
COLUMNS = (
    *("solved", "smooth", "mean_passes", "mean_t_in"),  # of Table 3
    *("passes_tests", "general", "general_share", "mean_test_t_in"),  # of Table 4
)
PAPER_RUNS = 10_000
_PAPER = {
    ("i", "r1"): (9873, 9036, 25.1, 17.6, 569, 563, 0.062, 19.5),
    ("ii", "r1"): (9921, 9087, 36.8, 16.8, 670, 668, 0.074, 20.0),
    ("iii", "r1"): (9908, 9539, 36.4, 17.0, 761, 760, 0.080, 19.9),
    ("i", "r2"): (9890, 8673, 19.3, 17.4, 545, 543, 0.063, 19.3),
    ("ii", "r2"): (9975, 9040, 16.7, 16.5, 576, 573, 0.063, 19.6),
    ("iii", "r2"): (9951, 9686, 18.8, 17.2, 649, 649, 0.067, 19.5),
}
COUNTS = ("solved", "smooth", "passes_tests", "general")

Estimate = tuple[float | None, list[float] | None]


@dataclass(frozen=True)
class Row:
    plan: Plan
    swept: dict[str, Any]  # the settings in which a sweep made it differ from its neighbours

    @property
    def label(self) -> str:
        settings = self.plan.settings
        swept = [f"{name}={value}" for name, value in self.swept.items()]
        name = "plus" if self.reward == "steps" else f"({settings.method}) {settings.reward}"
        return " ".join([name, *swept])

    @property
    def reward(self) -> str:
        return "steps" if self.plan.settings.method == "plus" else self.plan.settings.reward


def wilson(hits: int, trials: int) -> list[float]:
    """The 95% interval of a share, which holds up at 0 and 100% too."""
    middle = hits + _Z**2 / 2
    half = _Z * math.sqrt(hits * (trials - hits) / trials + _Z**2 / 4)
    return [min(max((middle + sign * half) / (trials + _Z**2), 0.0), 1.0) for sign in (-1, 1)]


def _mean(sums: Sums, per: int = 1) -> Estimate:
    if sums.count < 2:
        return (sums.total / per if sums.count else None), None
    mean = sums.total / sums.count
    variance = (sums.squares * sums.count - sums.total**2) / sums.count / (sums.count - 1)
    half = _Z * math.sqrt(variance / sums.count)
    return mean / per, [(mean - half) / per, (mean + half) / per]


def row_data(row: Row, tally: Tally) -> dict[str, Any]:
    def count(hits: int) -> Estimate:
        return hits, [share * tally.runs for share in wilson(hits, tally.runs)]

    settings, smooth, general = row.plan.settings, tally.t_in.count, tally.test_t_in.count
    estimates: dict[str, Estimate] = {
        "solved": count(tally.passes.count),
        "smooth": count(smooth),
        "mean_passes": _mean(tally.passes),
        "mean_t_in": _mean(tally.t_in, len(row.plan.problems)),
        "passes_tests": count(tally.passes_tests),
        "general": count(general),
        "general_share": (general / smooth, wilson(general, smooth)) if smooth else (None, None),
        "mean_test_t_in": _mean(tally.test_t_in, len(TEST_PROBLEMS)),
    }
    paper = _PAPER.get((settings.method, settings.reward))
    return {
        "label": row.label,
        "method": settings.method,
        "reward": row.reward,
        "swept": row.swept,
        "runs": tally.runs,
        **{name: value for name, (value, _) in estimates.items()},
        "most_steps": tally.most_steps or None,
        "intervals": {name: interval for name, (_, interval) in estimates.items()},
        "paper": paper and {"runs": PAPER_RUNS, **dict(zip(COLUMNS, paper, strict=True))},
        "best_weights": tally.best and list(tally.best),
    }
