"""One step of driving."""

import math

from .decider import Decider
from .settings import ControlSettings
from .signals import Situation

STOP_BRAKING = 2.0  # m/s^2, when the input cannot be trusted


class Driver:
    def __init__(self, decider: Decider, settings: ControlSettings) -> None:
        self.decider, self.settings = decider, settings

    def reset(self) -> None:
        self.decider.reset()

    def step(self, gap: float, speed: float, lead_speed: float, dt: float) -> float:
        if math.isnan(gap) or not math.isfinite(speed + lead_speed + dt) or dt <= 0:
            return -STOP_BRAKING
        return self.decider.decide(Situation(gap, speed, lead_speed, *self.band(speed)), dt)

    def band(self, speed: float) -> tuple[float, float]:
        """The gap to keep, and the width of the band around it."""
        l1, l2 = self.settings.band
        return (l1 + l2) / 2, l2 - l1
