"""Fit traffic that was made for a fast car to a car with a low top speed."""

from dataclasses import replace

from .car import CarSettings
from .scenario import STANDSTILL_GAP, Event, Leader, Scenario, Trace, Wave

FASTEST_TRAFFIC = 34.0  # m/s of a leader in the generated drives and on the report card
FASTEST_SHARE = 0.8  # of a car's top speed at which a leader drives. The rest is for catching up.


def pace(car: CarSettings) -> float:
    """The factor on every speed of the traffic. It is 1 for a car that can keep up with it."""
    return min(FASTEST_SHARE * car.top_speed / FASTEST_TRAFFIC, 1.0) if car.top_speed else 1.0


def slowed_gap(gap: float, factor: float) -> float:
    """What lies beyond the standstill gap shrinks with the speeds, which keeps all times."""
    return gap if factor == 1 else STANDSTILL_GAP + (gap - STANDSTILL_GAP) * factor


def for_car(scenario: Scenario, car: CarSettings) -> Scenario:
    """The scenario in this car, at its pace. A leader's events keep their accelerations."""
    if (factor := pace(car)) == 1:
        return replace(scenario, car=car)
    return replace(
        scenario,
        car=car,
        speed=scenario.speed and scenario.speed * factor,
        gap=scenario.gap and slowed_gap(scenario.gap, factor),
        set_speed=scenario.set_speed * factor,
        leader=_slowed_leader(scenario.leader, factor),
    )


def _slowed_leader(leader: Leader, factor: float) -> Leader:
    def slowed(event: Event) -> Event:
        speed = event.speed and event.speed * factor
        gap = event.gap and slowed_gap(event.gap, factor)
        return replace(event, speed=speed, gap=gap)

    trace = leader.trace
    return Leader(
        leader.speed * factor,
        tuple(map(slowed, leader.events)),
        tuple(Wave(each.amplitude * factor, each.period) for each in leader.waves),
        trace and Trace(trace.times, tuple(speed * factor for speed in trace.speeds)),
    )
