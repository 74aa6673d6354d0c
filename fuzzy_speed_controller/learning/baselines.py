"""Two classical cruise controllers to compare with. Nothing else in the package drives by them.

Each can sit behind our perception or behind a plain filter, so that a fault of ours cannot hide by
spoiling them too.
"""

import math
from collections.abc import Callable

from ..control.envelope import Envelope, setup_of
from ..control.follower import Decision, Status
from ..control.settings import ControlSettings
from ..perception.beliefs import Perception
from ..world.observation import Observation
from ..world.scenario import STANDSTILL_GAP

FILTER_TIME = 0.3  # s of the plain filter's double pole
FILTER_GATE = 6.0  # m off its prediction, beyond which a reading is of another car
FILTER_MEMORY = 2.0  # s for which it predicts a leader that is not seen
_STATUS = Status("following", "")

Ahead = list[tuple[float, float]]  # the gap and the speed of each leader


class OurTracker:
    def __init__(self, settings: ControlSettings) -> None:
        self._perception, self._setup = Perception(), setup_of(settings)

    def update(self, reading: Observation, command: float, dt: float) -> Ahead:
        leaders = self._perception.update(reading, None, command, self._setup, dt).leaders
        sure = [each for each in leaders if each.presence not in ("suspected", "left")]
        return [(each.gap, each.speed) for each in sure]


class AlphaBeta:
    """A critically damped alpha-beta filter on the gap and the leader's speed."""

    def __init__(self, _settings: ControlSettings) -> None:
        self._gap, self._speed, self._unseen = math.inf, 0.0, 0.0

    def update(self, reading: Observation, _command: float, dt: float) -> Ahead:
        self._gap += (self._speed - reading.speed) * dt
        self._unseen += dt
        if math.isfinite(reading.gap):
            residual, self._unseen = reading.gap - self._gap, 0.0
            if abs(residual) < FILTER_GATE:
                pole = math.exp(-dt / FILTER_TIME)
                alpha, beta = 1 - pole**2, (1 - pole) ** 2
                self._gap += alpha * residual
                self._speed += beta * residual / dt
            else:
                self._gap, self._speed = reading.gap, reading.speed
            if not math.isnan(reading.lead_speed):
                self._speed = reading.lead_speed
        elif self._unseen > FILTER_MEMORY:
            self._gap = math.inf
        return [(self._gap, self._speed)] if self._gap < math.inf else []


FILTERS: dict[str, Callable[[ControlSettings], OurTracker | AlphaBeta]] = {
    "ours": OurTracker,
    "alpha-beta": AlphaBeta,
}


class Baseline:
    """A law behind one of FILTERS. It has no limits and no guard."""

    def __init__(self, settings: ControlSettings, time_gap: float | None, filter_name: str) -> None:
        """`time_gap` may lie outside what the settings accept. None keeps our own target gap."""
        self._time_gap, self._envelope = time_gap, Envelope.of(settings)
        self.set_speed = settings.set_speed
        self._filter, self._command = FILTERS[filter_name](settings), 0.0

    def step(self, reading: Observation, dt: float) -> Decision:
        ahead, speed = self._filter.update(reading, self._command, dt), max(reading.speed, 0.0)
        self._command = min(
            self.law(max(gap, 0.1), speed, speed - lead_speed)
            for gap, lead_speed in ahead or [(math.inf, speed)]
        )
        return Decision(self._command, _STATUS)

    def headway(self, speed: float) -> float:
        """m to keep beyond the standstill gap."""
        if self._time_gap is None:
            return self._envelope.target_gap(speed) - STANDSTILL_GAP
        return self._time_gap * speed

    def law(self, gap: float, speed: float, closing: float) -> float:
        raise NotImplementedError


class Idm(Baseline):
    """The intelligent driver model, with a = 1.4 m/s^2, b = 2 m/s^2 and delta = 4."""

    def law(self, gap: float, speed: float, closing: float) -> float:
        a, b = 1.4, 2.0
        braking = speed * closing / (2 * math.sqrt(a * b))
        wanted = STANDSTILL_GAP + max(self.headway(speed) + braking, 0)
        return a * (1 - (speed / max(self.set_speed, 0.1)) ** 4 - (wanted / gap) ** 2)


class LinearAcc(Baseline):
    """Constant time gap."""

    BY_GAP = 0.2  # 1/s^2
    BY_SPEED = 0.6  # 1/s

    def law(self, gap: float, speed: float, closing: float) -> float:
        beyond = gap - STANDSTILL_GAP - self.headway(speed)
        following = self.BY_GAP * beyond - self.BY_SPEED * closing
        return min(following, 0.4 * (self.set_speed - speed), 2.0)


BASELINES: dict[str, type[Baseline]] = {"idm": Idm, "acc": LinearAcc}
