"""One step of driving: check the input, track the leader, ask the rules, limit, guard."""

import math
from typing import NamedTuple

from .comfort import comfortable
from .decider import Decider
from .guard import FALLING_BACK, Guard
from .modes import Scene, State, next_state
from .settings import ControlSettings
from .signals import Situation
from .slope import MOST_PULL, SlopeEstimate
from .tracker import Tracker
from .validity import checked

STOP_BRAKING = 2.0  # m/s^2, when the input cannot be trusted
_BAND_SHARE = 0.4  # of the target gap: the width of the band, for rules that speak of one
_SHORTEST_STEP, _LONGEST_STEP = 1e-4, 2.0  # s


class Status(NamedTuple):
    """Why the last command was what it was."""

    state: State = "stopping"
    reason: str = "no input yet"  # for stopping
    limiter: str = ""  # what kept the command from being what the rules asked for
    target_gap: float = 0.0  # m


class Driver:
    def __init__(self, decider: Decider, settings: ControlSettings, guarded: bool = True) -> None:
        self.decider, self.settings, self._guarded = decider, settings, guarded
        self.reset()

    def reset(self) -> None:
        self.decider.reset()
        self.status, self.command, self.speed = Status(), 0.0, math.nan
        self.leader, self._slope, self._guard = Tracker(), SlopeEstimate(), Guard()
        self._blind_for, self._held_for = math.inf, 0.0

    def forget_the_road(self) -> None:
        """After a jump in time. The command is kept, so that the next one follows on smoothly."""
        self.decider.reset()
        self.leader.present, self.speed = False, math.nan

    def lose_input(self) -> None:
        """The caller has already waited out the timeout."""
        self._blind_for = math.inf

    @property
    def cruising(self) -> bool:
        keep = self.settings.keep
        return keep == "time_gap" or (keep == "auto" and self.decider.weights.task == "road")

    @property
    def _set_speed(self) -> float:
        return min(self.settings.set_speed / self.settings.scale, 70.0)

    def band(self, speed: float) -> tuple[float, float]:
        """The gap to keep, and the width of the band around it."""
        settings = self.settings
        if self.cruising:
            target = settings.standstill_gap + settings.time_gap * speed
            return target, target * _BAND_SHARE
        l1, l2 = settings.band
        return (l1 + l2) / 2 / settings.scale, (l2 - l1) / settings.scale

    def step(
        self, gap: float, speed: float, lead_speed: float, dt: float, fault: str = ""
    ) -> float:
        """The command in m/s^2. NaN marks a missing value; `fault` says why one is missing."""
        dt = min(max(dt, _SHORTEST_STEP), _LONGEST_STEP) if dt > 0 else self.decider.weights.period
        scale = self.settings.scale  # inside, every length is a full-size car's
        gap, speed, lead_speed, invalid = checked(gap / scale, speed / scale, lead_speed / scale)
        self._sense(gap, speed, lead_speed, dt)
        reason = (fault or invalid) if self._blind_for else ""
        if self.cruising:
            self._cruise(gap, reason, dt)
        else:
            self._keep_band(gap, reason, dt)
        return self.command * scale

    def public_status(self) -> Status:
        return self.status._replace(target_gap=self.status.target_gap * self.settings.scale)

    def _sense(self, gap: float, speed: float, lead_speed: float, dt: float) -> None:
        before, leader = self.speed, self.leader
        if math.isnan(speed):
            self.speed = max(before + self.command * dt, 0.0) if before >= 0 else math.nan
        else:
            self.speed = speed
            if before >= 0 and not self._blind_for:
                self._slope.update(self.command, before, speed, dt)
        if leader.present:
            leader.predict((before + self.speed) / 2 * dt, dt)
        if math.isnan(gap + speed):
            self._blind_for += dt
            leader.acceleration = min(leader.acceleration, 0.0)
            return
        if gap == math.inf or self._blind_for > self.settings.timeout:
            leader.present = False
        if gap < math.inf:
            leader.correct(gap, lead_speed, speed, dt)
        self._blind_for = 0.0

    def _keep_band(self, gap: float, reason: str, dt: float) -> None:
        """The paper's controller: the rules alone, on the readings as they come."""
        target, width = self.band(0.0)
        if self._blind_for:
            self.command, self.status = -STOP_BRAKING, Status("stopping", reason, "", target)
            return
        if self.leader.present:
            situation = Situation(gap, self.speed, self.leader.speed, target, width)
        else:
            situation = Situation(target, self.speed, self._set_speed, target, width)
        self.command = self.decider.decide([situation], dt)
        self.status = Status("following" if self.leader.present else "cruising", "", "", target)

    def _cruise(self, gap: float, reason: str, dt: float) -> None:
        settings, leader, pull = self.settings, self.leader, self._slope.pull
        speed = self.speed if self.speed >= 0 else 70.0  # never heard: take the tightest limits
        target, width = self.band(speed)
        scene = Scene(
            self._blind_for > settings.timeout,
            speed,
            leader.gap - settings.standstill_gap if leader.present else math.inf,
            leader.surely_moving_at(),
            settings.set_speed,
        )
        state = next_state(self.status.state, scene)
        # The set speed is a second, imagined leader at exactly the target gap.
        situations = [Situation(target, speed, self._set_speed, target, width)]
        if leader.present:
            lead_speed = leader.believed_speed(speed)
            situations.append(Situation(leader.gap, speed, lead_speed, target, width))
        wish = self.decider.decide(situations, dt) - pull
        self._held_for = self._held_for + dt if state == "holding" else 0.0
        if state == "stopping":
            wish = min(wish, -STOP_BRAKING - max(pull, 0.0))
        elif state == "holding":  # come to rest softly, then press hard enough for any slope
            wish = max(min(-0.1 - pull, 0.0) - 0.3 * self._held_for**2, -MOST_PULL - 0.1)
        else:
            state = "following" if self.decider.chosen else "cruising"
            wish = min(wish, -pull, 0.0) if self._blind_for else wish
        command, limiter = self._limit(wish, gap, speed, dt)
        self.command, self.status = command, Status(state, reason, limiter, target)

    def _limit(self, wish: float, gap: float, speed: float, dt: float) -> tuple[float, str]:
        guard, leader, pull = self._guard, self.leader, self._slope.pull
        reaction = self.settings.response_time + dt
        falling_back = leader.present and guard.intruded and wish > -FALLING_BACK - pull
        wish = -FALLING_BACK - pull if falling_back else wish
        command, limiter = comfortable(wish, self.command, speed, dt)
        limiter = "falling back" if falling_back else limiter
        if leader.present and self._guarded:
            nearest = gap if gap < leader.gap else leader.gap
            ceiling = guard.ceiling(leader, nearest, speed, command, pull, reaction)
            if ceiling < command:
                command, limiter = ceiling, "guard"
        guard.remember(command, reaction, dt)
        return command, limiter
