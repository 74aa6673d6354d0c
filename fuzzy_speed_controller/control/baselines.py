"""Two classical cruise controllers to compare with. Nothing else in the package drives by them."""

import math
from dataclasses import dataclass

from ..world.scenario import STANDSTILL_GAP
from .tracker import Tracker


@dataclass
class Baseline:
    """Like our controller, it coasts through dropouts and estimates a missing leader's speed."""

    time_gap: float
    set_speed: float

    def __post_init__(self) -> None:
        self._leader = Tracker()

    def step(self, gap: float, speed: float, lead_speed: float, dt: float) -> float:
        leader, speed = self._leader, max(speed, 0.0)
        leader.predict(speed * dt, dt)
        if gap == math.inf:
            leader.present = False
        elif not math.isnan(gap):
            leader.correct(gap, lead_speed, speed, dt)
        if not leader.present:
            return self.law(math.inf, speed, 0.0)
        return self.law(max(leader.gap, 0.1), speed, speed - leader.believed_speed(speed))

    def law(self, gap: float, speed: float, closing: float) -> float:
        raise NotImplementedError


class Idm(Baseline):
    """The intelligent driver model, with a = 1.4 m/s^2, b = 2 m/s^2 and delta = 4."""

    def law(self, gap: float, speed: float, closing: float) -> float:
        a, b = 1.4, 2.0
        wanted = STANDSTILL_GAP + max(speed * (self.time_gap + closing / (2 * math.sqrt(a * b))), 0)
        return a * (1 - (speed / max(self.set_speed, 0.1)) ** 4 - (wanted / gap) ** 2)


class LinearAcc(Baseline):
    """Constant time gap, with gains of 0.2 /s^2 on the gap and 0.6 /s on the speeds."""

    def law(self, gap: float, speed: float, closing: float) -> float:
        following = 0.2 * (gap - STANDSTILL_GAP - self.time_gap * speed) - 0.6 * closing
        return min(following, 0.4 * (self.set_speed - speed), 2.0)
