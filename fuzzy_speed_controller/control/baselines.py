"""Two classical cruise controllers to compare with. Nothing else in the package drives by them."""

import math

from ..perception.beliefs import Perception
from ..world.observation import Observation
from ..world.scenario import STANDSTILL_GAP
from .envelope import setup_of
from .follower import Decision, Status
from .settings import ControlSettings

_STATUS = Status("following", "")


class Baseline:
    """A law behind the same perception as our controller's. It has no limits and no guard."""

    def __init__(self, settings: ControlSettings, time_gap: float) -> None:
        """`time_gap` may lie outside what the settings accept."""
        self.time_gap, self.set_speed = time_gap, settings.set_speed
        self._perception, self._setup, self._command = Perception(), setup_of(settings), 0.0

    def step(self, reading: Observation, dt: float) -> Decision:
        beliefs = self._perception.update(reading, self._command, self._setup, dt)
        speed = max(beliefs.motion.speed, 0.0)
        answers = [
            self.law(max(leader.gap, 0.1), speed, speed - leader.speed)
            for leader in beliefs.leaders
            if leader.presence != "suspected"
        ]
        self._command = min(answers) if answers else self.law(math.inf, speed, 0.0)
        return Decision(self._command, _STATUS)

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


BASELINES: dict[str, type[Baseline]] = {"idm": Idm, "acc": LinearAcc}
