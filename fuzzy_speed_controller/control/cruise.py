"""One step of cruise control: perceive, ask the rules, hold or stop, limit, guard."""

import math

from ..perception.beliefs import Beliefs, Perception
from ..perception.motion import Motion
from ..perception.track import Leader
from ..perception.tracker import FLICKER
from ..world.observation import Observation
from .comfort import comfortable, steadied
from .envelope import BAND_SHARE, Envelope, setup_of
from .follower import HIDDEN, REMEMBERED, STOP_BRAKING, Decision, Follower, Status
from .guard import FALLING_BACK, Guard
from .inference import Inference
from .modes import Hold, Scene, State, next_state
from .settings import ControlSettings
from .signals import Situation

_EASING_OFF = 0.5  # s to stop speeding up, once a leader has gone unseen for more than a flicker
_UNKNOWN_SPEED = 70.0  # m/s, which has the tightest limits
_REASONS = {"remembered": REMEMBERED, "hidden": HIDDEN}


class CruiseControl(Follower):
    def __init__(self, rules: Inference, settings: ControlSettings, guarded: bool = True) -> None:
        self._guarded = guarded
        super().__init__(rules, settings)

    def configure(self, settings: ControlSettings) -> None:
        super().configure(settings)
        self._setup, self._fitted = setup_of(settings), (math.nan, math.nan)
        self._fit(self.rules.weights.period, 0.0)

    def reset(self) -> None:
        super().reset()
        self._perception, self._guard = Perception(), Guard()
        self._command = self._lasting = 0.0  # the last command; the same, but for a suspicion
        self._hold, self._interval = Hold(), math.nan

    def forget_the_road(self) -> None:
        super().forget_the_road()
        self._perception.forget()

    def time_out(self) -> None:
        self._perception.time_out()

    def band(self, speed: float) -> tuple[float, float]:
        target = self._envelope.target_gap(speed if speed > 0 else 0.0)
        return target, target * BAND_SHARE

    def _fit(self, interval: float, pull: float) -> None:
        """Work the envelope out anew, if the rate of the readings or the slope has changed."""
        if not (abs(interval - self._fitted[0]) < 0.005 and abs(pull - self._fitted[1]) < 0.05):
            self._envelope, self._fitted = (
                Envelope.of(self.settings, interval, pull),
                (interval, pull),
            )
            self._top_speed = self._envelope.top_speed()

    def _decide(self, reading: Observation, dt: float, fault: str) -> Decision:
        beliefs = self._perception.update(reading, self._command, self._setup, dt)
        motion = beliefs.motion
        if math.isnan(motion.speed):
            motion = motion._replace(speed=_UNKNOWN_SPEED)
        self._interval = dt if math.isnan(self._interval) else 0.9 * self._interval + 0.1 * dt
        self._fit(self._interval, motion.pull)
        leaders = [each for each in beliefs.leaders if each.presence != "suspected"]
        nearest = leaders[0] if leaders else None
        state = self._next_state(beliefs.lost, motion, nearest)
        band = self.band(motion.speed)
        wish = self._ask_the_rules(motion, leaders, band, dt) - motion.pull
        limiter = ""
        if state == "stopping":
            wish = min(wish, -STOP_BRAKING - max(motion.pull, 0.0))
        elif state == "holding":
            wish = self._hold.brake(motion, dt)
        else:
            self._hold.release(motion)
            state = "following" if self.rules.chosen else "cruising"
            if self.rules.chosen:
                wish = steadied(wish, self._lasting, leaders[self.rules.chosen - 1].doubt, dt)
            wish, limiter = self._restrain(wish, beliefs, nearest)
        limiter = self._limit(wish, motion, beliefs.leaders, dt) or limiter
        reason = beliefs.fault and (fault or beliefs.fault)
        believed = Observation(math.inf, beliefs.motion.speed, math.nan)
        if nearest:
            reason = reason or _REASONS.get(nearest.presence, "")
            believed = Observation(nearest.gap, motion.speed, nearest.speed)
        status = Status(state, reason, limiter, band[0])
        return Decision(self._command, status, believed, motion.pull)

    @property
    def _set_speed(self) -> float:
        return self.settings.set_speed / self.settings.scale

    def _next_state(self, lost: bool, motion: Motion, leader: Leader | None) -> State:
        beyond, moving = math.inf, 0.0
        if leader and leader.presence == "hidden":
            beyond = -math.inf
        elif leader:
            beyond, moving = leader.gap - self.settings.standstill_gap, leader.sure_speed
        scene = Scene(lost, motion, beyond, moving, self._set_speed)
        return next_state(self.decision.status.state, scene)

    def _ask_the_rules(
        self, motion: Motion, leaders: list[Leader], band: tuple[float, float], dt: float
    ) -> float:
        """A car that answers later than the rules expect is shown to them as it will be by then."""
        ahead, now = self._envelope.excess, motion.speed
        speed = max(now + motion.coming * ahead, min(now, 0.0)) if ahead else now
        target, width = self.band(speed) if ahead else band
        # The set speed is one more, imagined leader at exactly the target gap.
        situations = [
            Situation(target, speed, min(self._set_speed, self._top_speed), target, width)
        ]
        for leader in leaders:
            gap = leader.gap + (leader.speed - (now + speed) / 2) * ahead
            situations.append(
                Situation(
                    gap, speed, leader.speed, target, width, self.settings.time_gap, leader.trend
                )
            )
        answer = self.rules.ask(situations, dt)
        return self._envelope.softened(answer) if ahead else answer

    def _restrain(self, wish: float, beliefs: Beliefs, leader: Leader | None) -> tuple[float, str]:
        """No speeding up into what cannot be seen."""
        level = -beliefs.motion.pull
        if beliefs.fault:
            return min(wish, level, 0.0), ""
        if leader and leader.unseen:
            kept = min(max(1 - (leader.unseen - FLICKER) / _EASING_OFF, 0.0), 1.0)
            return min(wish, level + max(self._lasting - level, 0.0) * kept), ""
        return wish, "sight" if self._top_speed < self._set_speed and not self.rules.chosen else ""

    def _limit(self, wish: float, motion: Motion, leaders: list[Leader], dt: float) -> str:
        """Set the command, and name the limit that bound it."""
        guard, envelope, falling_back = self._guard, self._envelope, -FALLING_BACK - motion.pull
        intruded = self._guarded and guard.intruded(leaders, motion, envelope)
        cause = "falling back" if intruded and wish > falling_back else ""
        command, limiter = comfortable(
            falling_back if cause else wish, self._lasting, motion.speed, dt
        )
        limiter, lasting = cause or limiter, math.inf
        if self._guarded:
            if (easing := guard.release(motion.speed, envelope, dt)) < command:
                command, limiter = easing, "guard"
            if motion.speed > self._top_speed / 2:
                ceiling = guard.sight_ceiling(motion, command, envelope)
                if ceiling < command:
                    command, limiter = ceiling, "sight"
            for leader in sorted(leaders, key=lambda each: each.presence == "suspected"):
                if leader.presence == "suspected":
                    lasting = min(lasting, command)
                if (ceiling := guard.ceiling(leader, motion, command, envelope)) < command:
                    command, limiter = ceiling, "guard"
        self._command = max(command, -envelope.full_braking)
        self._lasting = self._command if lasting == math.inf else lasting
        guard.remember(self._command, envelope, dt)
        return limiter
