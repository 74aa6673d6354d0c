"""One step of cruise control: perceive, ask the rules, hold or stop, limit, guard."""

import math

from ..perception.beliefs import Beliefs
from ..perception.detection import Frame
from ..perception.leaders import Leader
from ..perception.motion import ROLLING, Motion
from ..perception.way import Bends
from ..world.observation import Observation
from .briskness import briskly
from .comfort import FAST, comfortable
from .curves import curve_ceiling
from .envelope import BAND_SHARE, FASTEST, SURE_SHARE, Envelope, setup_of
from .follower import (
    HIDDEN,
    MISREPORTED,
    REMEMBERED,
    STOP_BRAKING,
    WEAK_BRAKES,
    Decision,
    Follower,
    Status,
)
from .guard import Ceilings, Guard, sight_ceiling
from .inference import Inference
from .modes import Hold, Scene, State, next_state
from .settings import ControlSettings
from .signals import Situation
from .speed_limit import LIMITER

EASING_TIME = 1.0  # s unseen until we no longer speed up. Shorter stutters at each missed reading.
NOISE_MEMORY = 5.0  # s over which the noise is averaged. Shorter makes the target gap hunt.
_REASONS = {"remembered": REMEMBERED, "left": REMEMBERED, "hidden": HIDDEN}


class CruiseControl(Follower):
    def __init__(self, rules: Inference, settings: ControlSettings, guarded: bool = True) -> None:
        self._guarded = guarded
        super().__init__(rules, settings)

    def configure(self, settings: ControlSettings) -> None:
        super().configure(settings)
        self._setup, self._fitted = setup_of(settings), (math.nan,) * 4
        self._set_speed = settings.cruising_speed / settings.scale
        self._fit(self.rules.weights.period, 0.0, 1.0, 0.0)

    def reset(self) -> None:
        super().reset()
        self._guard, self._hold = Guard(), Hold()
        self._noise = 0.0  # m: the mean of our leaders'
        self._comfortable = 0.0  # m/s^2: the last command, before the guard had its say
        self._command = 0.0  # m/s^2
        self._interval = 0.0  # s

    def band(self, speed: float) -> tuple[float, float]:
        target = self._envelope.target_gap(speed if speed > 0 else 0.0)
        return target, target * BAND_SHARE

    def _fit(self, interval: float, pull: float, brakes: float, noise: float) -> None:
        """Work the envelope out anew, if any of these has changed."""
        fitted = interval, round(pull, 1), round(brakes, 2), round(noise, 3)
        if fitted != self._fitted:
            self._envelope, self._fitted = Envelope.of(self.settings, *fitted), fitted
            self._top_speed = self._envelope.top_speed()

    def _decide(self, reading: Observation, frame: Frame | None, dt: float, fault: str) -> Decision:
        beliefs = self.perception.update(reading, frame, self._command, self._setup, dt)
        motion = beliefs.motion
        if math.isnan(motion.speed):  # the highest speed has the tightest limits
            motion = motion._replace(speed=FASTEST, later_speed=FASTEST)
        # The usual step is the mean of the last second's.
        self._interval += (dt - self._interval) * min(dt, 1.0) if self._interval else dt
        self._fit(self._interval, motion.pull, motion.brakes, self._noise)
        # A leader that seems to have left still keeps us from speeding up, but gets no braking.
        in_the_way = leaders = known = beliefs.leaders
        if len(known) > 1 or (known and known[0].presence != "seen"):
            in_the_way = [each for each in known if each.presence != "left"]
            leaders = [each for each in in_the_way if each.presence != "suspected"]
            known = [each for each in known if each.presence != "suspected"]
        nearest = known[0] if known else None
        if any(each.oncoming for each in in_the_way):
            in_the_way, leaders = _where_they_stop(in_the_way), _where_they_stop(leaders)
        state = self._next_state(beliefs.lost, motion, nearest)
        if nearest and self._guarded:
            self._noise += (nearest.noise - self._noise) * dt / (dt + NOISE_MEMORY)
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
            wish = min(wish, self._while_unseen(beliefs, nearest))
            if state == "cruising" and self._top_speed < self._set_speed:
                limiter = "sight"
            if frame and frame.bends and (in_curve := self._for_curves(frame.bends, motion)) < wish:
                wish, limiter = in_curve, "curve"
        bound, heeded = self._limit(wish, motion, in_the_way, dt)
        by_the_rules = state == "following" and limiter != "curve" and bound != "sight"
        heeded = heeded or (leaders[self.rules.chosen - 1] if by_the_rules else None)
        limiter = bound or limiter
        reason = beliefs.fault and (fault or beliefs.fault)
        if nearest:
            reason = reason or _REASONS.get(nearest.presence, MISREPORTED * nearest.misreported)
            believed = Observation(nearest.gap, motion.speed, nearest.speed)
        else:
            believed = Observation(math.inf, beliefs.motion.speed, math.nan)
        reason = reason or WEAK_BRAKES * (motion.brakes < SURE_SHARE)
        status = Status(state, reason, limiter, band[0])
        return Decision(self._command, status, believed, motion.pull, heeded)

    def _next_state(self, lost: bool, motion: Motion, leader: Leader | None) -> State:
        beyond, moving = math.inf, 0.0
        if leader and leader.presence == "hidden":
            beyond = -math.inf
        elif leader:
            beyond, moving = leader.gap - self.settings.standstill_gap, leader.least_speed
        scene = Scene(lost, motion, beyond, moving, min(self._set_speed, self.speed_limit.speed))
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
        answer = self.rules.ask(situations, dt) / self._envelope.softening
        if answer > 0 and now > 0 and self.settings.scale < 1:  # a dead speedometer reads 0
            start = max(now, motion.later_speed)
            return briskly(answer, self.settings.scale, start, situations, self.rules, self.band)
        return max(answer, -FAST.braking)  # at any speed: harder braking is the guard's

    def _for_curves(self, bends: Bends, motion: Motion) -> float:
        lateral = self.settings.max_lateral_acceleration / self.settings.scale
        return curve_ceiling(bends, motion, lateral, self.settings.response_time)

    def _while_unseen(self, beliefs: Beliefs, leader: Leader | None) -> float:
        """A ceiling: no speeding up into what cannot be seen."""
        level = -beliefs.motion.pull
        if beliefs.fault:
            return min(level, 0.0)
        if self.perception.tracker.is_looking and beliefs.motion.speed > ROLLING:
            return level
        if leader and leader.unseen:
            easing = FAST.acceleration * max(1 - leader.unseen / EASING_TIME, 0.0)
            return max(min(self._comfortable, level + easing), level)
        return math.inf

    def _limit(
        self, wish: float, motion: Motion, leaders: list[Leader], dt: float
    ) -> tuple[str, Leader | None]:
        """Set the command. Returns the limit that bound it, and the guard's leader if it did."""
        envelope, cause = self._envelope, ""
        gentle, firm, leader = (
            self._guard.ceilings(leaders, motion, envelope, dt) if self._guarded else Ceilings()
        )
        if gentle < wish:
            wish, cause = gentle, "falling back"
        previous = max(self._command, self._command * self._fitted[2])  # as weak brakes gave it
        allowed = self._within_the_limit(motion.later_speed, motion.pull, previous, dt)
        # A planner's order cuts in at once. From any other limit we come back within comfort.
        eased = allowed if self.speed_limit.target is None else math.inf
        scale = self.settings.scale
        command, limiter = comfortable(min(wish, eased), self._comfortable, motion.speed, dt, scale)
        limiter = cause or limiter
        # Either ceiling cuts the throttle at once, and it comes back within the comfort limits.
        self._comfortable = min(command, max(min(gentle, firm, allowed), 0.0))
        command = min(command, max(gentle, 0.0))
        if allowed <= command or (eased < wish and not limiter) or self.speed_limit.speed == 0:
            command, limiter, cause = min(command, allowed), LIMITER, ""
        if (in_sight := sight_ceiling(motion, self._top_speed, envelope)) < command:
            command, limiter = in_sight, "sight"
        if firm < command:
            command, limiter = firm, "guard"
        brakes = self._fitted[2] if command < 0 else 1.0
        self._command = max(command, -envelope.full_braking) / brakes
        return limiter, leader if limiter in ("falling back", "guard") else None


def _where_they_stop(leaders: list[Leader]) -> list[Leader]:
    return [each._replace(gap=max(each.gap - each.oncoming, 0.0)) for each in leaders]
