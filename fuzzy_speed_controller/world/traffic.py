"""Generated traffic to learn on and to test with. No recorded drive goes into it."""

import math
import random
from bisect import bisect_left
from collections.abc import Callable

from .leader import LeadCar
from .scenario import STANDSTILL_GAP, Event, Leader, Scenario, Trace, Wave
from .sensor import SensorSettings

UNSTEADIEST = 0.42  # m/s by which a driver misses the speed that they mean
_RIDES = ("varied", "waves", "town")
_KINDS = (
    *(*_RIDES, "town", "approach", "queue"),
    *(*_RIDES, "standing car", "firm stop", "queue"),
    *(*_RIDES, "town", "closing up", "cut in"),
)


def _time_gap(uniform: Callable[[float, float], float]) -> float:
    return min(max(uniform(0.5, 1.5) + uniform(0, 1.1), 1.0), 2.5)


def _human(leader: Leader, duration: float, uniform: Callable[[float, float], float]) -> Leader:
    """The same with an unsteady foot: each second, its speed is a little off, unless it stands."""
    car, times, speeds = LeadCar(leader, 1.0), range(math.ceil(duration) + 1), [leader.speed]
    unsteadiness = uniform(0, UNSTEADIEST)
    for time in times[1:]:
        car.swap(time - 1)
        car.advance(time)
        speeds.append(car.speed + unsteadiness * uniform(-1, 1) * min(car.speed / 2, 1.0))
    return Leader(trace=Trace(tuple(map(float, times)), tuple(speeds)))


def generate(key: int, number: int, duration: float, hardest: float = 3.5) -> Scenario:
    """A scenario that `key` decides, of the kind whose turn `number` is.

    Its leader never changes speed at over `hardest`.
    """
    uniform, kind = random.Random(key).uniform, _KINDS[number % len(_KINDS)]
    time_gap = _time_gap(uniform)
    lead_speed = max(uniform(-4, 14), 0.0) if kind == "town" else uniform(5, 34)
    speed, gap = lead_speed, STANDSTILL_GAP + time_gap * lead_speed
    events, waves = [], []
    if kind == "waves":
        period = math.exp(uniform(math.log(5), math.log(60)))
        waves.append(Wave(min(uniform(0.3, 1) * period / math.tau, 4) * uniform(-1, 1), period))
    elif kind == "approach":
        lead_speed = max(uniform(-25, 25), 0.0)
        speed = min(lead_speed + max(uniform(-4, 34), 0.0), 36.0)
        braking = (speed - lead_speed) ** 2 / (2 * uniform(1.2, 2.6))
        gap = STANDSTILL_GAP + time_gap * lead_speed + max(braking, uniform(10, 60))
    elif kind == "standing car":
        speed, lead_speed = lead_speed / 2, 0.0
        gap = STANDSTILL_GAP + speed + speed**2 / (2 * uniform(1.2, 2.4))
    elif kind == "firm stop":
        events.append(Event(uniform(0, 3), "speed", 0.0, uniform(hardest / 2, hardest)))
    elif kind == "queue":
        goal, lead_speed, speed, gap = lead_speed, 0.0, 0.0, STANDSTILL_GAP
        events.append(Event(uniform(0, 3), "speed", goal, uniform(hardest / 4, hardest * 3 / 4)))
    elif kind == "closing up":
        gap += uniform(10, 40)
    elif kind == "cut in":
        speed, gap = max(lead_speed + uniform(-6, 3), 0.0), max(gap * uniform(0.4, 1.3), 8.0)
    else:
        time, goal = uniform(0, 2), lead_speed
        while time < duration:
            stopping = goal > 0 and uniform(0, 1) < (0.5 if kind == "town" else 0.08)
            before, goal = goal, 0.0 if stopping else min(abs(goal + uniform(-9, 9)), 36)
            rate = uniform(0.3, 1.6) if uniform(0, 1) < 0.85 else uniform(1.6, hardest)
            events.append(Event(time, "speed", goal, rate))
            time += abs(goal - before) / rate + uniform(0, 4)
    leader = Leader(lead_speed, tuple(events), tuple(waves))
    if kind in ("varied", "town", "queue"):
        leader = _human(leader, duration, uniform)
    return Scenario(
        about=kind,
        duration=duration,
        speed=speed,
        gap=gap,
        time_gap=time_gap,
        set_speed=45.0,
        leader=leader,
        sensor=SensorSettings(range=10_000),
    )


def excerpt(key: int, traces: tuple[Trace, ...], duration: float) -> Scenario:
    """Steady following, and then a stretch of one of the recorded leaders."""
    draws = random.Random(key)
    [trace] = draws.choices(traces, [each.times[-1] for each in traces])
    start = draws.uniform(0, max(trace.times[-1] - duration, 0.0))
    first = min(bisect_left(trace.times, start), len(trace.times) - 2)
    span = slice(first, max(bisect_left(trace.times, start + duration) + 1, first + 2))
    times = tuple(time - trace.times[first] for time in trace.times[span])
    return Scenario(
        about="recorded",
        duration=duration,
        time_gap=_time_gap(draws.uniform),
        set_speed=70.0,
        leader=Leader(trace=Trace(times, trace.speeds[span])),
        sensor=SensorSettings(range=10_000),
    )


def emergency(key: int, time_gaps: tuple[float, float] = (1.0, 2.5)) -> Scenario:
    """Steady following until the leader brakes at up to 8 m/s^2. Extremes are drawn often."""
    uniform = random.Random(key).uniform
    speed, rate, time = uniform(1, 40), min(uniform(1, 11), 8.0), 3 * uniform(0, 1) ** 2
    goal, (least, most) = max(uniform(-3, 1) * speed, 0.0), time_gaps
    return Scenario(
        duration=time + (speed - goal) / rate + 4,
        time_gap=least + (most - least) * min(max(uniform(-0.2, 1.07), 0.0), 1.0),
        set_speed=45.0,
        leader=Leader(speed, (Event(time, "speed", goal, rate),)),
    )
