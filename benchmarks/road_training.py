"""What road training gives in many cars: its report card, and the reward on fresh traffic."""

import argparse
import random
import time
from dataclasses import astuple, replace

import numpy as np

from fuzzy_speed_controller.base.pool import all_cores
from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.scenario_file import shipped_scenarios
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.card.marks import report_card
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.plan import Plan
from fuzzy_speed_controller.learning.plus_learner import PlusLearner
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import step_rewards
from fuzzy_speed_controller.report.tables import table
from fuzzy_speed_controller.world.car import CarSettings

HEADER = ["Car", "Delay", "Lag", "Engine", "Brakes", "Starting", "Shipped", "Own", "Own fails"]
RANGES = ((0, 0.6), (0.05, 0.9), (1, 4), (3, 8))  # delay and lag in s, engine and brakes in m/s^2
NAMED = {
    "Default": CarSettings(),
    "Slow": CarSettings(0.6, 0.4, 2.5),
    "Quick": CarSettings(0, 0.05),
    "Weak": CarSettings(0.1, 0.2, 1, 3),
}
EPISODES = 72  # of fresh traffic


def reward(weights: Weights, plan: Plan) -> float:
    """The mean for each step, as the controller drives: with the guard, and without exploring."""
    learner, draws = PlusLearner(plan, plan.recipe), random.Random(f"fresh {plan.settings.seed}")
    means = []
    for number in range(EPISODES):
        scenario = learner.scenario(draws.getrandbits(63), number)
        record = run_locally(weights, Episode(steps=scenario.steps, scenario=scenario))
        means.append(step_rewards(plan.recipe.terms, record, scenario.steps).sum(axis=0).mean())
    return float(np.mean(means))


def row(job: tuple[str, Plan]) -> list[str]:
    (label, plan), began = job, time.process_time()
    *_, progress = train(plan, run_locally, beginning(plan))
    seconds = time.process_time() - began
    card = report_card(progress.best, plan.recipe.case, shipped_scenarios())
    rules = (beginning(plan).latest, read_weights("road"), progress.best)
    cells = [
        label,
        *(f"{each:g}" for each in astuple(plan.recipe.car)[:4]),
        *(f"{reward(each, plan):.3f}" for each in rules),
        ", ".join(name for name, passed in card.marks.items() if not passed) or "nothing",
    ]
    print(*cells, f"trained in {seconds:.0f} s of one core", flush=True)
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=random.randrange(10_000))
    parser.add_argument("--cars", type=int, default=10, help="how many random ones")
    asked = parser.parse_args()
    draws, cars = random.Random(asked.seed), dict(NAMED)
    for number in range(asked.cars):
        cars[f"Random {number + 1}"] = CarSettings(*(round(draws.uniform(*r), 2) for r in RANGES))
    jobs = [("`lorry`", read_plan(TrainSettings(task="road", seed=asked.seed, recipe="lorry")))]
    for number, (label, car) in enumerate(cars.items(), 1):
        plan = read_plan(TrainSettings(task="road", seed=asked.seed + number))
        jobs.append((label, replace(plan, recipe=replace(plan.recipe, car=car))))
    with all_cores() as spread:
        print(f"\nSeed {asked.seed}.", table(HEADER, list(spread(row, jobs))), sep="\n")


if __name__ == "__main__":
    main()
