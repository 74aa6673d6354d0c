"""The road: a leader, one or more followers behind it, and what their sensors read."""

import math
import random

from .car import Car
from .leader import LeadCar
from .observation import Observation, as_range
from .scenario import STANDSTILL_GAP, Scenario


class RoadWorld:
    def __init__(self, scenario: Scenario, time_gap: float | None = None) -> None:
        """Unless the scenario gives a gap, followers start at `time_gap`, or at its own."""
        self.dt, self.followers, self._sensor = scenario.dt, scenario.followers, scenario.sensor
        self._leader, self._steps = LeadCar(scenario.leader, self.dt), 0
        self._random = random.Random(scenario.seed)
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
        """The gap is NaN in a dropout; the leader's speed is NaN where it is not measured."""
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
        self._readings = [self._reading(self.truth(car)) for car in range(self.followers)]

    def _reading(self, truth: Observation) -> Observation:
        (gap, speed, lead_speed), sensor, noise = truth, self._sensor, self._random.gauss
        if sensor.gap_noise:
            gap += noise(0, sensor.gap_noise)
        if sensor.speed_noise:
            speed += noise(0, sensor.speed_noise)
            lead_speed += noise(0, sensor.speed_noise)
        if truth.gap > sensor.range:
            gap = math.inf
        if sensor.dropout_rate and self._random.random() < sensor.dropout_rate:
            gap = math.nan
        for start, end in sensor.dropouts:
            if start <= self._steps * self.dt < end:
                gap = math.nan
        measured = sensor.lead_speed and math.isfinite(gap)
        return Observation(as_range(gap), speed, lead_speed if measured else math.nan)
