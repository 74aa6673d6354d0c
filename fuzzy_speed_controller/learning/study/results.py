"""What a study keeps of each training."""

from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Array


class Results(NamedTuple):
    """One entry for each run. The paper calls the four sets S, S_c, S' and S'_c."""

    passes: Any
    steps: Any  # world steps; 0 where the engine does not count them
    solved: Any
    smooth: Any
    t_in: Any  # s, summed over the training problems; only of smooth runs
    passes_tests: Any  # smooth, and solves every test problem
    general: Any  # and every one of them smoothly
    test_t_in: Any  # s, summed over the test problems; only of general runs
    theta: Array  # only of solved runs


def blank_results(runs: int, rules: int) -> Results:
    kinds = (int, int, bool, bool, int, bool, bool, int)
    columns: list[Any] = [np.zeros(runs, kind) for kind in kinds]
    return Results._make([*columns, np.zeros((runs, rules))])
