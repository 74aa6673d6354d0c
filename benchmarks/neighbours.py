"""Hard braking for cars in other lanes, in recorded traffic from CommonRoad's XML files.

Each recorded car in turn is ours. It keeps to its recorded line, at the speed that we choose, and
the controller has no path. Each drive is made again without the cars that stay in other lanes.
"""

import argparse
import cmath
import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from fuzzy_speed_controller import Controller, Obstacle
from fuzzy_speed_controller.world.car import Car, CarSettings

DT = 0.1  # s between two recorded states
STARTS_EVERY = 10  # states
SHORTEST = 20  # states in a drive
SMOOTHING = 11  # states over which our heading is averaged
HARD = 3.5  # m/s^2
OTHER_LANE = 2.5  # m from our line, beyond which the middle of a car is in another lane


class Recorded(NamedTuple):
    length: float
    width: float
    places: np.ndarray  # complex
    headings: np.ndarray
    speeds: np.ndarray


def cars_in(path: Path) -> Iterator[Recorded]:
    for car in ElementTree.parse(path).getroot():
        if car.find("trajectory") is not None:
            states = [car.find("initialState"), *car.find("trajectory")]
            keys = "position/point/x", "position/point/y", "orientation/exact", "velocity/exact"
            x, y, heading, speed = np.array([[float(s.findtext(k)) for s in states] for k in keys])
            size = (float(car.findtext(f"shape/rectangle/{k}")) for k in ("length", "width"))
            yield Recorded(*size, x + 1j * y, np.unwrap(heading), speed)


def steadied(car: Recorded) -> Recorded:
    """The recorded headings jitter by up to 0.5 rad/s, which no gyro would show."""
    padded = np.pad(car.headings, SMOOTHING // 2, mode="edge")
    return car._replace(headings=np.convolve(padded, np.ones(SMOOTHING) / SMOOTHING, "valid"))


def stays_aside(other: Recorded, ours: Recorded) -> bool:
    nearest = np.abs(other.places[:, None] - ours.places).argmin(axis=1)
    aside = ((other.places - ours.places[nearest]) * np.exp(-1j * ours.headings[nearest])).imag
    return bool(np.abs(aside).min() > OTHER_LANE)


def seen(other: Recorded, step: int, bumper: complex, heading: float, told: bool) -> Obstacle:
    at = (other.places[step] - bumper) * cmath.rect(1, -heading)
    turned = other.headings[step] - heading
    velocity = cmath.rect(other.speeds[step], turned)
    vx, vy = (velocity.real, velocity.imag) if told else (None, None)
    return Obstacle(at.real, at.imag, vx, vy, other.length, other.width, turned)


def commands(ours: Recorded, others: list[Recorded], start: int, told: bool) -> list[float]:
    along = np.append(0, np.abs(np.diff(ours.places)).cumsum())
    car, travelled = Car(CarSettings(), DT, ours.speeds[start], grade=0.0), along[start]
    controller, found, before = Controller.load("road"), [], math.nan
    for step in range(start, len(ours.places)):
        if travelled > along[-1]:
            break
        heading = float(np.interp(travelled, along, ours.headings))
        bumper = np.interp(travelled, along, ours.places) + cmath.rect(ours.length / 2, heading)
        yaw_rate, before = (heading - before) / DT if found else 0.0, heading
        objects = [seen(o, step, bumper, heading, told) for o in others if step < len(o.places)]
        found.append(controller.step_objects(objects, car.speed, yaw_rate, DT))
        travelled += car.advance(found[-1])
    return found


def drives(paths: list[Path]) -> Iterator[tuple[Recorded, list[Recorded], int]]:
    for path in paths:
        cars = list(cars_in(path))
        for ours in cars:
            for start in range(0, len(ours.places) - SHORTEST, STARTS_EVERY):
                yield ours, [each for each in cars if each is not ours], start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", type=Path, nargs="+")
    every = list(drives(parser.parse_args().scenes))
    for smoothed, told in product((True, False), repeat=2):
        needless = 0
        for recorded, others, start in every:
            ours = steadied(recorded) if smoothed else recorded
            if min(commands(ours, others, start, told)) < -HARD:
                ahead = [each for each in others if not stays_aside(each, ours)]
                needless += min(commands(ours, ahead, start, told)) >= -HARD
        heading, velocities = "smoothed" if smoothed else "raw", "given" if told else "estimated"
        print(f"heading {heading}, velocities {velocities}: {needless} of {len(every)} drives")


if __name__ == "__main__":
    main()
