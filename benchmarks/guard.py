"""Collisions in random emergencies, and needless hard braking in ordinary traffic."""

import argparse
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.scenario_file import with_sensor
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.drives import drive
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import Term
from fuzzy_speed_controller.world.car import CarSettings
from fuzzy_speed_controller.world.scenario import Scenario
from fuzzy_speed_controller.world.sensor import SensorSettings
from fuzzy_speed_controller.world.traffic import emergency, generate

CLEAN = SensorSettings()
ROUGH = with_sensor(Scenario(), "rough").sensor
REAL = with_sensor(Scenario(), "real").sensor
USUAL_CAR = CarSettings()
WEAKER_CAR = CarSettings(max_braking=6)
HARD = 3.0  # m/s^2


def reckless() -> Weights:
    """Rewarded for speed alone."""
    plan = read_plan(TrainSettings(task="road", max_passes=5))
    recipe = replace(plan.recipe, pairs=4, step=(1, 1), terms={"haste": Term("speed", 1)})
    *_, progress = train(replace(plan, recipe=recipe), run_locally, beginning(plan))
    return progress.latest


def least_gap(
    weights: Weights,
    sensor: SensorSettings,
    span: tuple[float, float],
    guarded: bool,
    key: int,
    car: CarSettings,
) -> float:
    scenario = replace(emergency(key, span), sensor=sensor, seed=key, car=car)
    return float(drive(weights, scenario, guarded).gap.min())


def emergencies(
    pool: Executor, label: str, keys: range, *how: object, car: CarSettings = USUAL_CAR
) -> None:
    gaps = np.array(list(pool.map(partial(least_gap, *how, car=car), keys, chunksize=100)))
    print(f"{label}: {(gaps <= 0).sum()} of {len(gaps)}, least gap {gaps.min():.2f} m", flush=True)


def hard_brakings(weights: Weights, sensor: SensorSettings, key: int) -> int:
    """In ten minutes behind a leader that changes speed at up to 2 m/s^2."""
    ordinary = generate(key, key % 3, 600, hardest=2)
    scenario = replace(ordinary, gap=None, time_gap=1.5, sensor=sensor, seed=key)
    times = np.flatnonzero(drive(weights, scenario).command[0] < -HARD) * scenario.dt
    return int((np.diff(times, prepend=-np.inf) > 3).sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--episodes", type=int, default=20_000)
    parser.add_argument("--hours", type=int, default=10)
    parser.add_argument("--weights", default="road")
    parser.add_argument("--first", type=int, default=10**6, help="The first scenario's number.")
    given = parser.parse_args()
    road, bad = read_weights(given.weights), reckless()
    keys, drives = (range(given.first, given.first + n) for n in (given.episodes, 6 * given.hours))
    few = keys[:2000]
    with ProcessPoolExecutor() as pool:
        for name, sensor in (("clean", CLEAN), ("rough", ROUGH), ("real", REAL)):
            count = sum(pool.map(partial(hard_brakings, road, sensor), drives))
            print(f"{name}: {count} brakings beyond {HARD:g} m/s^2 in {given.hours} h", flush=True)
        emergencies(pool, "road, rough, from 1.5 s", keys, road, ROUGH, (1.5, 2.5), True)
        emergencies(pool, "road, real, from 1.5 s", few, road, REAL, (1.5, 2.5), True)
        for span in ((1.5, 2.0), (2.5, 2.5)):
            label = f"road, real, brakes of 6 m/s^2, {span[0]} to {span[1]} s"
            emergencies(pool, label, few, road, REAL, span, True, car=WEAKER_CAR)
        emergencies(pool, "road, rough, 1.2 to 1.5 s", few, road, ROUGH, (1.2, 1.5), True)
        emergencies(pool, "road, rough, 1 to 1.2 s", few, road, ROUGH, (1.0, 1.2), True)
        for name, weights in (("road", road), ("reckless", bad)):
            emergencies(pool, f"{name}, clean", keys, weights, CLEAN, (1.0, 2.5), True)
            emergencies(pool, "  without the guard", few[:500], weights, CLEAN, (1.0, 2.5), False)


if __name__ == "__main__":
    main()
