"""The paper's world: a leader at constant speed, a follower without lag, one step a second."""

from .car import CarSettings
from .observation import Observation, as_range
from .problems import Problem
from .scenario import Leader, Scenario
from .sensor import SensorSettings
from .units import KMH

DT = 1.0  # s
EPISODE_STEPS = 110
TOO_FAR = 200.0  # m
TOUCHING = 1e-9  # m: an exact 0 is common, and rounding errors must not make it a collision
MOST_ACCELERATION = 10 * KMH  # m/s^2, at y = 5
_FAR_SIGHT = 1e5  # m


def as_scenario(problem: Problem, dt: float = DT) -> Scenario:
    """For a simulator that plays scenarios: a car without lag, and an exact sensor."""
    car = CarSettings(0, 0, MOST_ACCELERATION, MOST_ACCELERATION)
    leader, sensor = Leader(problem.lead_speed), SensorSettings(range=_FAR_SIGHT)
    return Scenario(
        dt=dt, speed=problem.speed, gap=problem.gap, leader=leader, car=car, sensor=sensor
    )


class PaperWorld:
    dt, followers = DT, 1

    def __init__(self, problem: Problem) -> None:
        self._gap, self._speed, self._lead_speed = problem.gap, problem.speed, problem.lead_speed

    def observe(self, car: int = 0) -> Observation:
        return Observation(as_range(self._gap), self._speed, self._lead_speed)

    def step(self, *commands: float) -> None:
        acceleration = min(max(commands[0], -MOST_ACCELERATION), MOST_ACCELERATION)
        self._speed = max(self._speed + acceleration * DT, 0.0)
        self._gap += (self._lead_speed - self._speed) * DT  # with the new speed
        if abs(self._gap) < TOUCHING:
            self._gap = 0.0
