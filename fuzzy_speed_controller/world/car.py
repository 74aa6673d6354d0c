"""A car that answers its commands late and gradually, on a slope."""

import math
from collections import deque
from dataclasses import dataclass

from ..base.schema import setting

GRAVITY = 9.81  # m/s^2


@dataclass(frozen=True)
class CarSettings:
    delay: float = setting(0.2, "Dead time before a command takes effect.", "s", 0, 5)
    lag: float = setting(0.3, "Time constant of the actuator after that.", "s", 0, 5)
    max_acceleration: float = setting(4.0, "The most that the engine gives.", "m/s^2", 0, 20)
    max_braking: float = setting(8.0, "The most that the brakes give.", "m/s^2", 0, 20)
    rolls_back: bool = setting(False, "Whether it can roll backwards down a hill.")
    top_speed: float | None = setting(
        None, "It is driven no faster, and trained and judged at lower speeds.", "m/s", 0.01, 1000
    )


class Car:
    def __init__(self, settings: CarSettings, dt: float, speed: float, grade: float) -> None:
        self.speed, self._dt, self._settings = speed, dt, settings
        self._grade_acceleration = -GRAVITY * grade / math.hypot(1, grade)
        whole, self._late_share = divmod(round(settings.delay / dt, 9), 1)
        self._sent = deque([0.0] * (int(whole) + 2), maxlen=int(whole) + 2)
        self._force = 0.0  # m/s^2
        self._fade = math.exp(-dt / settings.lag) if settings.lag else 0.0
        self._mean_fade = (1 - self._fade) * settings.lag / dt

    def actuate(self, command: float) -> float:
        """Take a command, and return the mean acceleration over the coming step."""
        settings, sent = self._settings, self._sent
        sent.append(min(max(command, -settings.max_braking), settings.max_acceleration))
        asked = sent[1] + self._late_share * (sent[0] - sent[1])
        force = asked + (self._force - asked) * self._mean_fade
        self._force = asked + (self._force - asked) * self._fade
        if not settings.rolls_back or self.speed > 0:
            return force + self._grade_acceleration
        if force >= 0 or self.speed < 0:  # the engine pushes forwards, and so do the brakes now
            return abs(force) + self._grade_acceleration
        return math.copysign(
            max(abs(self._grade_acceleration) + force, 0.0), self._grade_acceleration
        )

    def advance(self, command: float) -> float:
        """Move on by one step, and return the distance covered."""
        acceleration, before = self.actuate(command), self.speed
        self.speed += acceleration * self._dt
        if before * self.speed < 0:  # it stands, at least until the next step
            self.speed = 0.0
            return before * before / (-2 * acceleration)
        if not self._settings.rolls_back:
            self.speed = max(self.speed, 0.0)
        return (before + self.speed) / 2 * self._dt
