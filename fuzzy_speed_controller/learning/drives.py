"""Drive a scenario in process, with our controller or a baseline, and measure the drive."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..base import interrupts
from ..base.arrays import Array
from ..control.ceiling import URGENT
from ..control.comfort import limits_at
from ..control.cruise import CruiseControl
from ..control.envelope import Envelope
from ..control.inference import Inference
from ..control.weights import Weights
from ..perception.estimate import whole_error
from ..world.road import RoadWorld
from ..world.scenario import Scenario
from .baselines import FILTERS, Baseline
from .episode import cruise_settings
from .step_log import StepLog

CLOSE_CALL = 5.0  # s to collision
_MOVING = 5.0  # m/s: below this, gap / speed says little

Watch = Callable[[float], None] | None  # is told now and then what share of a drive is done


class Drive(NamedTuple):
    """True values, followers by steps. The drive ends at the first collision."""

    gap: Array
    speed: Array
    lead_speed: Array
    command: Array
    guarded: Array
    dt: float


@dataclass(frozen=True)
class Metrics:
    """Of the first follower, except `collision` and `swing_ratios`."""

    collision: bool
    min_gap: float | None  # m
    mean_time_gap: float | None  # s
    rms_jerk: float  # m/s^3, of the car's real motion
    close_call_time: float  # s spent less than CLOSE_CALL from a collision
    hardest_braking: float  # m/s^2, commanded
    guard_share: float  # of the steps
    comfort_breaches: int  # steps without the guard whose command is beyond the limits
    swing_ratios: tuple[float | None, ...]  # deviation of each speed over that of the car ahead


def simulate(
    scenario: Scenario,
    follower: Callable[[], CruiseControl | Baseline],
    time_gap: float = 0.0,
    watch: Watch = None,
    log: StepLog | None = None,
) -> Drive:
    """The followers start at `time_gap`, if that is not the scenario's."""
    cars = [follower() for _ in range(scenario.followers)]
    world, dt = RoadWorld(scenario, time_gap), scenario.dt
    table: Array = np.empty((scenario.steps + 1, len(cars), 5))
    for step, rows in enumerate(table):
        commands, crashed = [], False
        for index, car in enumerate(cars):
            truth, (command, status, *_) = world.truth(index), car.step(world.observe(index), dt)
            guarded = status.limiter in URGENT
            rows[index], crashed = (*truth, command, guarded), crashed or truth.gap <= 0
            commands.append(command)
        if log and isinstance(cars[0], CruiseControl):
            log.add(step * dt, world.truth(), world.observe(), cars[0])
        if crashed:
            table = table[: step + 1]
            break
        if step % 1000 == 0:
            interrupts.check()
            if watch:
                watch(step / len(table))
        world.step(*commands)
    gap, speed, lead_speed, asked, guard = table.T
    return Drive(gap, speed, lead_speed, asked, guard, dt)


def starting_time_gap(scenario: Scenario) -> float:
    """The one that our controller keeps at the scenario's first speed."""
    speed = RoadWorld(scenario).truth().speed
    noise = 0.0 if scenario.sensor.lead_speed else whole_error(scenario.sensor.gap_noise**2)
    envelope = Envelope.of(cruise_settings(scenario), scenario.dt, noise=noise)
    beyond = envelope.target_gap(speed) - envelope.standstill_gap
    return beyond / speed if speed else scenario.time_gap


def drive(
    weights: Weights,
    scenario: Scenario,
    guarded: bool = True,
    watch: Watch = None,
    log: StepLog | None = None,
) -> Drive:
    settings, time_gap = cruise_settings(scenario), starting_time_gap(scenario)
    return simulate(
        scenario, lambda: CruiseControl(Inference(weights), settings, guarded), time_gap, watch, log
    )


def drive_baseline(
    kind: type[Baseline],
    scenario: Scenario,
    time_gap: float | None,
    filter_name: str,
    watch: Watch = None,
) -> Drive:
    """With no `time_gap`, it keeps our controller's target gap at each speed."""
    settings, first = cruise_settings(scenario), time_gap or starting_time_gap(scenario)
    return simulate(scenario, lambda: kind(settings, time_gap, filter_name), first, watch)


def mean_time_gap(run: Drive) -> float | None:
    counted = (run.speed[0] > _MOVING) & np.isfinite(run.gap[0])
    return float(np.mean(run.gap[0, counted] / run.speed[0, counted])) if counted.any() else None


class Matched(NamedTuple):
    run: Drive
    time_gap: float  # s: the setting at which the mean time gap is the one asked for
    filter: str


def drive_matched(
    kind: type[Baseline], scenario: Scenario, goal: float | None, watch: Watch = None
) -> Matched:
    """A baseline at a mean time gap of `goal`, behind the filter that serves it better.

    That is the one without a collision, or else the one with less jerk.
    """
    tried, setting = [], scenario.time_gap
    for name in reversed(FILTERS):  # the quick one finds the setting for the other to start from
        run, setting = _at_mean_time_gap(kind, scenario, goal, setting, name, watch)
        tried.append(Matched(run, setting, name))
    return min(tried, key=lambda each: ((each.run.gap <= 0).any(), rms_jerk(each.run)))


def _at_mean_time_gap(
    kind: type[Baseline],
    scenario: Scenario,
    goal: float | None,
    setting: float,
    filter_name: str,
    watch: Watch,
) -> tuple[Drive, float]:
    """By the secant method, from `setting`."""
    alone = replace(scenario, followers=1)
    tried: list[tuple[float, float]] = []
    while goal is not None and len(tried) < 8:
        run = drive_baseline(kind, alone, setting, filter_name, watch)
        found = mean_time_gap(run)
        tried.append((setting, (found or goal) - goal - 0.002))
        if abs(tried[-1][1]) < 0.002:
            if scenario.followers == 1:
                return run, setting
            break
        (s0, e0), (s1, e1) = tried[max(len(tried) - 2, 0)], tried[-1]
        slope = max((e1 - e0) / (s1 - s0), 0.2) if s1 != s0 else 1.0
        setting = min(max(s1 - e1 / slope, 0.3), 4.0)
    setting = min(tried, key=lambda each: abs(each[1]))[0] if tried else setting
    return drive_baseline(kind, scenario, setting, filter_name, watch), setting


def _breaches(run: Drive) -> int:
    command, free = run.command[0], run.guarded[0] == 0
    most, least, jerk = np.array([limits_at(speed) for speed in run.speed[0].tolist()]).T
    change = np.diff(command, prepend=0.0) / run.dt
    released = np.diff(run.guarded[0], prepend=0) < 0  # the guard's braking is let go at once
    beyond: Any = (command > most + 1e-9) | (command < -least - 1e-9) | (change < -jerk - 1e-9)
    return int((free & (beyond | ((change > jerk + 1e-9) & ~released))).sum())


def rms_jerk(run: Drive) -> float:
    jerk = np.diff(run.speed[0], n=2) / run.dt**2
    return float(np.sqrt(np.mean(jerk**2))) if len(jerk) else 0.0


def measure(run: Drive) -> Metrics:
    gap, speed = run.gap[0], run.speed[0]
    swings = np.std([run.lead_speed[0], *run.speed], axis=1).tolist()
    return Metrics(
        collision=bool((run.gap <= 0).any()),
        min_gap=float(gap.min()) if np.isfinite(gap).any() else None,
        mean_time_gap=mean_time_gap(run),
        rms_jerk=rms_jerk(run),
        close_call_time=float((gap < CLOSE_CALL * (speed - run.lead_speed[0])).sum() * run.dt),
        hardest_braking=max(-float(run.command[0].min()), 0.0),
        guard_share=float(run.guarded[0].mean()),
        comfort_breaches=_breaches(run),
        swing_ratios=tuple(
            own / ahead if ahead > 1e-6 else None
            for ahead, own in zip(swings, swings[1:], strict=False)
        ),
    )
