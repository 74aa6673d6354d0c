"""How a default training without a seed fares, from the study's own runs of method iii with r2."""

import numpy as np

from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.batch.trainings import train_many
from fuzzy_speed_controller.learning.restarts import PATIENCE
from fuzzy_speed_controller.learning.settings import TrainSettings

RUNS = 10_000


def main() -> None:
    plan = read_plan(TrainSettings())
    results, most = train_many(plan, range(RUNS)), plan.settings.max_passes
    passes = np.where(results.solved, results.passes, np.inf)

    def unsolved_after(count: int) -> float:
        """Seeds are independent. The last has all the passes that are left."""
        given_up = min(count // PATIENCE, most // PATIENCE - 1)
        return float(
            (passes > PATIENCE).mean() ** given_up * (passes > count - given_up * PATIENCE).mean()
        )

    print(f"solved within {PATIENCE} passes: {(passes <= PATIENCE).mean():.1%} of {RUNS} seeds")
    for count in (60, most):
        one = (passes > count).mean()
        print(f"unsolved after {count}: {unsolved_after(count):.4%}, and with one seed {one:.2%}")


if __name__ == "__main__":
    main()
