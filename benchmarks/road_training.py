"""What road training gives in many cars: its report card, and the reward on fresh traffic."""

import argparse
import random
import time
from dataclasses import astuple, replace

from fuzzy_speed_controller.base.pool import all_cores
from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.scenario_file import shipped_scenarios
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.card.criteria import report_card
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.evaluation import mean_reward
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.plan import Plan
from fuzzy_speed_controller.learning.plus_learner import PlusLearner
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import Term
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
    roads = [learner.scenario(draws.getrandbits(63), number) for number in range(EPISODES)]
    drives = [Episode(steps=each.steps, scenario=each) for each in roads]
    return mean_reward(plan.recipe.terms, drives, [run_locally(weights, each) for each in drives])


def what_learning_adds(seed: int) -> str:
    """With no reward, an update only moves the rules to where they keep the constraints."""
    plan = read_plan(TrainSettings(task="road", seed=seed))
    unrewarded = replace(plan, recipe=replace(plan.recipe, terms={"none": Term("jerk", 0)}))
    rules = {"Equal weights": beginning(plan).latest}
    for name, each in (("The constraints alone", unrewarded), ("With the reward", plan)):
        *_, progress = train(each, run_locally, beginning(each))
        rules[name] = progress.best
    rows = [[name, f"{reward(each, plan):.3f}", failed(each, plan)] for name, each in rules.items()]
    return table(["Rules", "Reward of a step", "Marks failed"], rows)


def failed(weights: Weights, plan: Plan) -> str:
    card = report_card(weights, plan.recipe.case, shipped_scenarios())
    return ", ".join(name for name, passed in card.criteria.items() if not passed) or "nothing"


def row(job: tuple[str, Plan]) -> list[str]:
    (label, plan), began = job, time.process_time()
    *_, progress = train(plan, run_locally, beginning(plan))
    seconds = time.process_time() - began
    rules = (beginning(plan).latest, read_weights("road"), progress.best)
    cells = [
        label,
        *(f"{each:g}" for each in astuple(plan.recipe.car)[:4]),
        *(f"{reward(each, plan):.3f}" for each in rules),
        failed(progress.best, plan),
    ]
    print(*cells, f"trained in {seconds:.0f} s of one core", flush=True)
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=random.randrange(10_000))
    parser.add_argument("--cars", type=int, default=10, help="how many random ones")
    parser.add_argument("--parts", action="store_true", help="only what the reward adds")
    asked = parser.parse_args()
    if asked.parts:
        print(f"Seed {asked.seed}.", what_learning_adds(asked.seed), sep="\n")
        return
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
