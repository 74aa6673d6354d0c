"""What a driver asks of a cruise controller, each swept over speeds and beside both baselines.

All have the clean sensor and a time gap of 1.5 s, or the longer gap that the car needs to be safe,
which the baselines then keep too. Each gives a figure of which less is better.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...base.pool import Spread
from ...control.envelope import USUAL_BRAKING, USUAL_RESPONSE
from ...control.weights import Weights
from ...world.car import CarSettings
from ...world.scenario import STANDSTILL_GAP, Event, Leader, Scenario
from ...world.slowing import pace
from ..baselines import BASELINES, FILTERS
from ..drives import Drive, drive, drive_baseline, starting_time_gap
from ..step_rewards import crawling
from .trials import FAR_SIGHTED

QUEUE = 10  # cars
STARTING_UP = 4  # cars, whose headways traffic engineers leave out
CAR_LENGTH = 4.5  # m
SPACING = CAR_LENGTH + STANDSTILL_GAP  # m from car to car in a queue
TOO_FAR = 20.0  # m beyond the target gap, from which the car closes up
NEAR_ENOUGH = 2.0  # m


def firm_stop(speed: float, rate: float) -> Scenario:
    leader = Leader(speed, (Event(1.0, "speed", 0.0, rate),))
    return Scenario(duration=6 + speed / rate, leader=leader)


def peak_braking(run: Drive) -> float:
    """m/s^2, of the car's real motion."""
    return -float(np.diff(run.speed[0]).min()) / run.dt


def _extra_braking(run: Drive, _: CarSettings) -> float:
    return peak_braking(run) + float(np.diff(run.lead_speed[0]).min()) / run.dt


def _firm_stops(speed: float, car: CarSettings) -> list[Scenario]:
    weaker = min(car.max_braking / USUAL_BRAKING, 1.0)
    return [firm_stop(speed, rate * weaker) for rate in (1.5, 2.5, 3.5, 5.0)]


def _approach(speed: float, _: CarSettings) -> list[Scenario]:
    gap = STANDSTILL_GAP + 2 * speed + speed**2 / 3
    return [Scenario(duration=30 + speed, speed=speed, set_speed=speed, gap=gap, leader=Leader(0))]


def _crawl_time(run: Drive, car: CarSettings) -> float:
    return float(crawling(run.speed[0] / pace(car)).sum()) * run.dt


def moving_off(car: CarSettings) -> float:
    """m/s^2 of the head of a queue."""
    return min(max(car.max_acceleration, 0.1), 2.0)


def _green_light(speed: float, car: CarSettings) -> list[Scenario]:
    rate = moving_off(car)
    leader = Leader(0, (Event(1.0, "speed", speed, rate),))
    for_a_slow_queue = QUEUE * SPACING / speed * (1 - pace(car))  # s
    return [Scenario(duration=16 + 48 / rate + for_a_slow_queue, followers=QUEUE, leader=leader)]


def _headway(run: Drive, _: CarSettings) -> float:
    """Between cars, as they pass the place where the front of the head of the queue stood."""
    behind = (np.arange(QUEUE)[:, None] + 1) * SPACING
    passed_at = (run.speed.cumsum(axis=1) * run.dt < behind).sum(axis=1) * run.dt
    if passed_at[-1] >= run.speed.shape[1] * run.dt:  # the last car never got there
        return float(passed_at[-1]) / (QUEUE - STARTING_UP)
    return float(np.diff(passed_at[STARTING_UP - 1 :]).mean())


def _closing_up(speed: float, _: CarSettings) -> list[Scenario]:
    return [Scenario(duration=80, leader=Leader(speed))]


def _closing_time(run: Drive, car: CarSettings) -> float:
    """Until the gap stays near where it ends. IDM's ends farther back than it is asked."""
    gap = run.gap[0] / pace(car)
    if gap[0] - gap[-1] < TOO_FAR - 2 * NEAR_ENOUGH:  # it has not closed up at all
        return len(gap) * run.dt
    return float((np.abs(gap - gap[-1]) > NEAR_ENOUGH).sum()) * run.dt


class Manoeuvre(NamedTuple):
    speeds: tuple[float, ...]  # m/s
    scenarios: Callable[[float, CarSettings], list[Scenario]]
    figure: Callable[[Drive, CarSettings], float]
    limit: float  # for the default car
    farther: float = 0.0  # m beyond the target gap at which it starts


MANOEUVRES = {
    "firm stop": Manoeuvre((8.0, 20.0, 33.0), _firm_stops, _extra_braking, 1.0),
    "crawl": Manoeuvre((8.0, 20.0, 32.0), _approach, _crawl_time, 6.0),
    "green light": Manoeuvre((14.0, 22.0), _green_light, _headway, 2.25),
    "closing up": Manoeuvre((12.0, 20.0, 28.0), _closing_up, _closing_time, 20.0, TOO_FAR),
}


@dataclass(frozen=True)
class Sweep:
    speeds: tuple[float, ...]  # m/s
    figures: dict[str, tuple[float | None, ...]]  # by controller, then speed; None: a collision
    limit: float

    @property
    def passed(self) -> bool:
        """At each speed: within the limit, or else no worse than either baseline."""
        ours, *theirs = (
            [math.inf if each is None else each for each in row] for row in self.figures.values()
        )
        return all(
            own < math.inf and own <= max(self.limit, min(others))
            for own, *others in zip(ours, *theirs, strict=True)
        )


def speeds(name: str, car: CarSettings) -> tuple[float, ...]:
    """In m/s, at the car's pace."""
    return tuple(each * pace(car) for each in MANOEUVRES[name].speeds)


def limit(name: str, car: CarSettings) -> float:
    """A slow car's limits grow in proportion to its response time."""
    allowed = MANOEUVRES[name].limit * max((car.delay + car.lag) / USUAL_RESPONSE, 1.0)
    if name == "green light":  # Each car takes longer to cover its own place in the queue.
        allowed += SPACING / min(speeds(name, car)) - SPACING / min(MANOEUVRES[name].speeds)
    return allowed


def sweeps(weights: Weights, car: CarSettings, spread: Spread) -> dict[str, Sweep]:
    jobs = [
        (name, speed, who, weights, car)
        for name in MANOEUVRES
        for who, speed in product(("fuzzy", *BASELINES), speeds(name, car))
    ]
    figures = iter(spread(_figure, jobs))
    return {
        name: Sweep(
            speeds(name, car),
            {who: tuple(next(figures) for _ in each.speeds) for who in ("fuzzy", *BASELINES)},
            limit(name, car),
        )
        for name, each in MANOEUVRES.items()
    }


def _figure(job: tuple[str, float, str, Weights, CarSettings]) -> float | None:
    """The worst over the scenarios at one speed; for a baseline, behind its better filter."""
    name, speed, who, weights, car = job
    manoeuvre, worst = MANOEUVRES[name], []
    for scenario in manoeuvre.scenarios(speed, car):
        scenario = replace(scenario, car=car, sensor=FAR_SIGHTED)
        if manoeuvre.farther:
            time_gap = starting_time_gap(scenario)
            scenario = replace(
                scenario, gap=STANDSTILL_GAP + time_gap * speed + manoeuvre.farther * pace(car)
            )
        if who == "fuzzy":
            runs = [drive(weights, scenario)]
        else:
            runs = [drive_baseline(BASELINES[who], scenario, None, each) for each in FILTERS]
        worst.append(
            min(math.inf if (r.gap <= 0).any() else manoeuvre.figure(r, car) for r in runs)
        )
    return max(worst) if max(worst) < math.inf else None
