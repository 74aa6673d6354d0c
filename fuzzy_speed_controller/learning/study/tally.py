"""Sums over trainings. A tally has the same size for ten runs as for ten thousand."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .results import Results

Theta = tuple[float, ...]


@dataclass(frozen=True)
class Sums:
    count: int = 0
    total: int = 0
    squares: int = 0

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(
            self.count + other.count, self.total + other.total, self.squares + other.squares
        )


def _sums(values: Any) -> Sums:
    numbers = values.tolist()
    return Sums(len(numbers), sum(numbers), sum(number * number for number in numbers))


@dataclass(frozen=True)
class Tally:
    runs: int = 0
    passes_tests: int = 0
    most_steps: int = 0
    passes: Sums = Sums()  # of the solved runs
    t_in: Sums = Sums()  # of the smooth runs
    test_t_in: Sums = Sums()  # of the general runs
    best_test_t_in: int | None = None
    best: Theta | None = None  # the general run that is quickest on the test problems
    first_smooth: Theta | None = None
    first_rough: Theta | None = None  # solved, but not smooth

    def __add__(self, later: "Tally") -> "Tally":
        merged: dict[str, Any] = {}
        for name in (field.name for field in fields(self)):
            ours, theirs = getattr(self, name), getattr(later, name)
            if name.startswith("first"):
                merged[name] = ours or theirs
            elif name.startswith("best"):
                scores = self.best_test_t_in, later.best_test_t_in
                better = scores[1] is not None and (scores[0] is None or scores[1] < scores[0])
                merged[name] = theirs if better else ours
            else:
                merged[name] = max(ours, theirs) if name == "most_steps" else ours + theirs
        return Tally(**merged)


def tally(results: Results) -> Tally:
    def first(chosen: Any) -> Theta | None:
        return tuple(results.theta[chosen.argmax()].tolist()) if chosen.any() else None

    test_times = results.test_t_in[results.general]
    quickest = int(test_times.min()) if len(test_times) else None
    return Tally(
        runs=len(results.passes),
        passes_tests=int(results.passes_tests.sum()),
        most_steps=int(np.max(results.steps)),
        passes=_sums(results.passes[results.solved]),
        t_in=_sums(results.t_in[results.smooth]),
        test_t_in=_sums(test_times),
        best_test_t_in=quickest,
        best=first(results.general & (results.test_t_in == quickest)),
        first_smooth=first(results.smooth),
        first_rough=first(results.solved & ~results.smooth),
    )
