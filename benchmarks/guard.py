"""Collisions in random emergencies, for good and bad weights, with and without the guard."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

from fuzzy_speed_controller.control.decider import Decider
from fuzzy_speed_controller.control.driver import Driver
from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.drives import simulate
from fuzzy_speed_controller.learning.episode import cruise_settings, run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import Term
from fuzzy_speed_controller.world.traffic import emergency


def reckless() -> Weights:
    """Rewarded for speed alone."""
    plan = read_plan(TrainSettings(task="road", max_passes=5))
    recipe = replace(plan.recipe, pairs=4, step=(1, 1), terms={"haste": Term("speed", 1)})
    *_, progress = train(replace(plan, recipe=recipe), run_locally, beginning(plan))
    return progress.latest


def least_gap(weights: Weights, guarded: bool, key: int) -> float:
    scenario = emergency(key)
    settings = cruise_settings(scenario)
    return float(simulate(scenario, lambda: Driver(Decider(weights), settings, guarded)).gap.min())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--episodes", type=int, default=100_000)
    episodes = parser.parse_args().episodes
    with ProcessPoolExecutor() as pool:
        for name, weights in (("road", read_weights("road")), ("reckless", reckless())):
            for guarded, count in ((True, episodes), (False, max(episodes // 100, 1))):
                gaps = list(
                    pool.map(partial(least_gap, weights, guarded), range(count), chunksize=500)
                )
                crashes, label = sum(gap <= 0 for gap in gaps), "guard" if guarded else "no guard"
                print(
                    f"{name}, {label}: {crashes} of {count}, least gap {min(gaps):.2f} m",
                    flush=True,
                )


if __name__ == "__main__":
    main()
