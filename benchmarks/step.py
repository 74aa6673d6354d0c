"""A whole `Controller.step` beside scikit-fuzzy on the same rules; cost by trace length."""

import argparse
import math
import random
import sys
import tempfile
import time
import warnings
from functools import reduce
from itertools import product
from operator import and_
from pathlib import Path

import numpy as np
from releases import imported_from
from skfuzzy import control

from fuzzy_speed_controller import Controller, Obstacle
from fuzzy_speed_controller.control.signals import Situation
from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.fuzzy.sets import degrees
from fuzzy_speed_controller.learning.drives import drive, measure

ROAD = read_weights("road")
TIME = np.arange(4000) * 0.1
READINGS = np.c_[33 + 4 * np.sin(TIME), 20 + 0 * TIME, 20 + 4 * np.cos(TIME)].tolist()


def ours(name: str) -> float:
    controller, began = Controller.load(name), time.perf_counter()
    for reading in READINGS:
        controller.step(*reading, 0.1)
    return (time.perf_counter() - began) / len(READINGS)


def among(count: int) -> float:
    """The seconds for a step, with so many cars in five lanes."""
    controller, noise, seconds = Controller.load("road"), random.Random(0).gauss, 0.0
    places = [(30 + 25 * (n // 5), 3.5 * (n % 5 - 2)) for n in range(count)]
    for _ in range(300):
        cars = [Obstacle(x + noise(0, 0.1), y + noise(0, 0.1), 20.0, 0.0) for x, y in places]
        began = time.process_time()
        controller.step_objects(cars, 20.0, dt=0.1)
        seconds += time.process_time() - began
    return seconds / 300


def scikit_fuzzy(weights: Weights) -> float:
    base = weights.policy.rule_base
    inputs = {name: control.Antecedent(np.linspace(-50, 50, 101), name) for name in base.inputs}
    output = control.Consequent(base.output.grid, "y")
    pairs = zip((*inputs.values(), output), (*base.inputs.values(), base.output), strict=True)
    for theirs, variable in pairs:
        for term, shape in variable.terms.items():
            theirs[term] = degrees(shape, theirs.universe)
    rules = [
        control.Rule(
            reduce(and_, (inputs[k][v] for k, v in rule.when.items())), output[rule.then] % w
        )
        for rule, w in zip(base.rules, weights.policy.theta.tolist(), strict=True)
    ]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules))
    began = time.perf_counter()
    for reading in READINGS[:60]:
        simulation.inputs(
            dict(zip(inputs, weights.inputs(Situation(*reading, 33.5, 13)), strict=True))
        )
        simulation.compute()
    return (time.perf_counter() - began) / 60


def trace_seconds(rows: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        lines = (f"{row / 10},{15 + 5 * np.sin(row / 90):.3f}" for row in range(rows))
        (path := Path(folder, "trace.csv")).write_text("\n".join(["time,speed (m/s)", *lines]))
        began = time.perf_counter()
        measure(drive(ROAD, read_scenario(str(path), TraceOptions())))
        return time.perf_counter() - began


def against(checkout: Path) -> None:
    """By short turns in one process, so that both meet the same machine."""
    noise, steps = random.Random(0).gauss, range(40_000)
    readings = [
        (33 + 4 * math.sin(n / 40) + noise(0, 0.2), 20, 20 + math.cos(n / 40)) for n in steps
    ]
    with imported_from(checkout) as release:
        theirs = release.Controller.load(checkout / "config/weights/road.yaml")
    cars = Controller.load("road"), theirs
    for label, inputs in (("given", 3), ("estimated", 2)):
        seconds = [0.0, 0.0]
        for first, (which, car) in product(steps[::200], enumerate(cars)):
            began = time.process_time()
            for reading in readings[first : first + 200]:
                car.step(*reading[:inputs], dt=0.1)
            seconds[which] += time.process_time() - began
        own, peer = (each / len(steps) for each in seconds)
        print(f"speed {label}: {own * 1e6:.0f} us against {peer * 1e6:.0f}, {own / peer:.2f} times")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="Only compare with a release's checkout.")
    if checkout := parser.parse_args().against:
        against(checkout)
        sys.exit()
    warnings.simplefilter("ignore", DeprecationWarning)
    for name in ("road", "paper-task"):
        times = [(ours(name), scikit_fuzzy(read_weights(name))) for _ in range(5)]
        own, peer = np.median(times, axis=0)
        print(
            f"{name}: {own * 1e6:.0f} us, scikit-fuzzy {peer * 1e3:.1f} ms, {peer / own:.0f} times"
        )
    few, many = np.median([(among(30), among(300)) for _ in range(3)], axis=0)
    print(f"30 objects: {few * 1e3:.2f} ms, and 300 cost {many / few:.1f} times as much")
    short = long = 0.0
    for _ in range(5):  # equal work on both, by turns, so that both meet the same machine
        short += sum(trace_seconds(10_000) for _ in range(10)) / 10
        long += trace_seconds(100_000)
    print(f"a trace ten times as long costs {long / short:.1f} times as much")
