"""The road: a leader, one or more followers behind it, and what their sensors read."""

import random

from .car import Car
from .leader import LeadCar
from .observation import Observation
from .scenario import STANDSTILL_GAP, Scenario
from .sensor import Sensor


class RoadWorld:
    def __init__(self, scenario: Scenario, time_gap: float | None = None) -> None:
        """Unless the scenario gives a gap, followers start at `time_gap`, or at its own."""
        self.dt, self.followers = scenario.dt, scenario.followers
        self._leader, self._steps = LeadCar(scenario.leader, self.dt), 0
        draws = random.Random(scenario.seed)
        self._sensors = [Sensor(scenario.sensor, self.dt, draws) for _ in range(self.followers)]
        speed = self._leader.speed if scenario.speed is None else scenario.speed
        self._cars = [
            Car(scenario.car, self.dt, speed, scenario.grade) for _ in range(self.followers)
        ]
        self._gaps = [STANDSTILL_GAP + (time_gap or scenario.time_gap) * speed] * self.followers
        self._gaps[0] = self._leader.swap(0.0) or scenario.gap or self._gaps[0]
        self._read()

    def truth(self, car: int = 0) -> Observation:
        ahead = self._cars[car - 1] if car else self._leader
        return Observation(self._gaps[car], self._cars[car].speed, ahead.speed)

    def observe(self, car: int = 0) -> Observation:
        return self._readings[car]

    def step(self, *commands: float) -> None:
        self._steps += 1
        self.move(self._steps * self.dt, commands)
        self._read()

    def move(self, time: float, commands: tuple[float, ...]) -> None:
        ahead = self._leader.advance(time)
        for index, (car, command) in enumerate(zip(self._cars, commands, strict=True)):
            moved = car.advance(command)
            self._gaps[index] += ahead - moved
            ahead = moved
        self._gaps[0] = self._leader.swap(time) or self._gaps[0]

    def _read(self) -> None:
        time = self._steps * self.dt
        self._readings = [
            each.read(self.truth(car), time) for car, each in enumerate(self._sensors)
        ]
