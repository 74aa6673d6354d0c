"""The paper's controller: the rules alone keep the gap in a band, on the readings as they come."""

import math

from ..perception.detection import Frame
from ..perception.validity import checked
from ..world.observation import Observation
from .ceiling import INPUT_FAULT, Ceiling, lowest
from .envelope import FASTEST
from .follower import STOP_BRAKING, Decision, Follower, Status
from .signals import Situation


class BandKeeper(Follower):
    def band(self, speed: float) -> tuple[float, float]:
        (l1, l2), scale = self.settings.band, self.settings.scale
        return (l1 + l2) / 2 / scale, (l2 - l1) / scale

    def _decide(self, reading: Observation, frame: Frame | None, dt: float, fault: str) -> Decision:
        settings, (target, width) = self.settings, self.band(0.0)
        (gap, speed, lead_speed), invalid = checked(reading, settings.scale)
        spatial = frame is not None and frame.detections is not None
        if spatial or math.isnan(lead_speed):
            leaders = self.perception.update(reading, frame, 0.0, self._setup, dt).leaders
            if spatial:  # the leader may be round a bend
                gap = min([gap, *(each.gap for each in leaders if not each.unseen)])
            if math.isnan(lead_speed):  # that of whatever gave the gap; our own until it is known
                misfits = [(abs(each.gap - gap), each.speed) for each in leaders]
                lead_speed = min(misfits)[1] if misfits else speed
        if invalid:
            status = Status("stopping", fault or invalid, INPUT_FAULT, target)
            return Decision(-STOP_BRAKING, status, Observation(math.inf, speed, math.nan))
        speed = max(speed, 0.0)
        if gap < math.inf:
            situation = Situation(gap, speed, lead_speed, target, width)
        else:
            set_speed = min(settings.cruising_speed / settings.scale, FASTEST)
            situation = Situation(target, speed, set_speed, target, width)
        rules = Ceiling(self.rules.ask([situation], dt))
        command, limiter, _ = lowest(
            [rules, self._within_the_limit(speed, 0.0, self._applied(), dt)]
        )
        status = Status("following" if gap < math.inf else "cruising", "", limiter, target)
        return Decision(command, status, Observation(gap, speed, lead_speed))
