"""The paper's controller: the rules alone keep the gap in a band, on the readings as they come."""

import math

from ..perception.beliefs import Perception
from ..perception.validity import checked
from ..world.observation import Observation
from .envelope import setup_of
from .follower import STOP_BRAKING, Decision, Follower, Status
from .signals import Situation


class BandKeeper(Follower):
    def reset(self) -> None:
        super().reset()
        self._perception = Perception()

    def forget_the_road(self) -> None:
        super().forget_the_road()
        self._perception.forget()

    def band(self, speed: float) -> tuple[float, float]:
        (l1, l2), scale = self.settings.band, self.settings.scale
        return (l1 + l2) / 2 / scale, (l2 - l1) / scale

    def _decide(self, reading: Observation, dt: float, fault: str) -> Decision:
        settings, (target, width) = self.settings, self.band(0.0)
        (gap, speed, lead_speed), invalid = checked(reading, settings.scale)
        if math.isnan(lead_speed):
            lead_speed = self._estimate(reading, gap, speed, dt)
        if invalid:
            status = Status("stopping", fault or invalid, "", target)
            return Decision(-STOP_BRAKING, status, Observation(math.inf, speed, math.nan))
        speed = max(speed, 0.0)
        if gap < math.inf:
            situation = Situation(gap, speed, lead_speed, target, width)
        else:
            set_speed = min(settings.set_speed / settings.scale, 70.0)
            situation = Situation(target, speed, set_speed, target, width)
        status = Status("following" if gap < math.inf else "cruising", "", "", target)
        return Decision(
            self.rules.ask([situation], dt), status, Observation(gap, speed, lead_speed)
        )

    def _estimate(self, reading: Observation, gap: float, speed: float, dt: float) -> float:
        """The speed of whatever gave the gap; our own until that is known."""
        leaders = self._perception.update(reading, 0.0, setup_of(self.settings), dt).leaders
        return min(leaders, key=lambda each: abs(each.gap - gap)).speed if leaders else speed
