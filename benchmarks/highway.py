"""Crashes and jerk in highway-env through `step_objects`, beside its own IDM."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fuzzy_speed_controller import Controller, Obstacle

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "examples"))
from drive_highway_env import CONFIG, DT, REACH, SET_SPEED, Drive, episode

SETTINGS = {"set_speed": SET_SPEED, "response_time": 0, "lead_braking": 6, "max_range": REACH}
CASES = {  # the configuration, and the steps that are left out of the jerk
    "20 cars at density 2": (CONFIG, 0),
    "15 cars at density 2, after 3 s": (CONFIG | {"vehicles_count": 15}, 30),
    "15 cars at density 1, after 3 s": (CONFIG | {"vehicles_count": 15, "vehicles_density": 1}, 30),
}


def around(car: Any) -> list[Obstacle]:
    """The true places and velocities, which IDM knows too. highway-env's y points to the right."""
    found = []
    for other in car.road.vehicles:
        (ahead, right), (vx, vy) = other.position - car.position, other.velocity
        if other is not car and abs(ahead) < REACH:
            size = other.LENGTH, other.WIDTH
            found.append(Obstacle(ahead - car.LENGTH / 2, -right, vx, -vy, *size, -other.heading))
    return found


def both(weights: str, case: str, seed: int) -> list[Drive]:
    ours = Controller.load(weights, **SETTINGS)
    drivers = lambda car: ours.step_objects(around(car), car.speed, dt=DT), None
    return [episode(seed, driver, *CASES[case]) for driver in drivers]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--episodes", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="Of the first episode.")
    parser.add_argument("--weights", default="road")
    given = parser.parse_args()
    seeds = range(given.seed, given.seed + given.episodes)
    with ProcessPoolExecutor() as pool:
        for case in CASES:
            results = np.array(list(pool.map(partial(both, given.weights, case), seeds)))
            crashes, jerk = results[..., 0].sum(axis=0), results[..., 1].mean(axis=0)
            print(
                f"{case}: {crashes[0]:.0f} crashes against IDM's {crashes[1]:.0f}, "
                f"jerk {jerk[0]:.2f} m/s^3 against {jerk[1]:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
