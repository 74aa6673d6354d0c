"""One step of cruise control: perceive, list the ceilings on the command, and take the lowest."""

import math
from typing import NamedTuple

from ..perception.beliefs import Beliefs
from ..perception.detection import Frame
from ..perception.leaders import Leader
from ..perception.motion import ROLLING, Motion
from ..world.observation import Observation
from .briskness import briskly
from .ceiling import (
    CURVE,
    EMERGENCY_STOP,
    HOLD,
    INPUT_FAULT,
    NO_CEILING,
    RULES,
    SIGHT,
    SPEED_LIMIT,
    UNSEEN,
    Ceiling,
    lowest,
)
from .comfort import FAST, comfortable
from .curves import curve_ceiling
from .emergency_stop import EmergencyStop
from .envelope import BAND_SHARE, FASTEST, SURE_SHARE, Envelope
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
from .guard import Guard, sight_ceiling
from .inference import Inference
from .modes import Hold, Scene, State, next_state
from .settings import ControlSettings
from .signals import Situation
from .speed_loop import SpeedLoop

# Once the leader has been unseen for this long, we no longer speed up.
EASING_TIME = 1.0  # s
# The sensor's noise is averaged over this time, so that the target gap does not hunt.
NOISE_MEMORY = 5.0  # s
_REASONS = {"remembered": REMEMBERED, "left": REMEMBERED, "hidden": HIDDEN}


class Step(NamedTuple):
    """What one step has perceived."""

    beliefs: Beliefs
    motion: Motion  # as believed, or the fastest if our speed has never been heard
    nearest: Leader | None  # of the leaders that are more than suspected
    clearance: float  # m that our footprint can move, by the raw reading; NaN if that is unusable
    frame: Frame
    dt: float  # s


class Conditions(NamedTuple):
    """What the envelope depends on besides the settings."""

    interval: float  # s between two steps
    grade_acceleration: float  # m/s^2
    brakes: float  # the share of what is asked that they give
    noise: float  # m in the ranges


class CruiseControl(Follower):
    def __init__(
        self,
        rules: Inference,
        settings: ControlSettings,
        guarded: bool = True,
        base: SpeedLoop | None = None,
    ) -> None:
        self._guarded = guarded
        super().__init__(rules, settings, base)

    def configure(self, settings: ControlSettings) -> None:
        super().configure(settings)
        self._conditions = Conditions(math.nan, 0.0, 1.0, 0.0)  # NaN differs from any interval.
        self._set_speed = settings.cruising_speed / settings.scale
        self._fit(self.rules.weights.period, 0.0, 1.0, 0.0)

    def reset(self) -> None:
        super().reset()
        self._guard, self._hold, self._emergency_stop = Guard(), Hold(), EmergencyStop()
        self._noise = 0.0  # m: the mean of our leaders'
        self._followed_for = 0.0  # s over which that mean is taken
        self._comfortable = 0.0  # m/s^2 from which the jerk is limited
        self._command = 0.0  # m/s^2
        self._interval = 0.0  # s

    def band(self, speed: float) -> tuple[float, float]:
        target = self._envelope.target_gap(speed if speed > 0 else 0.0)
        return target, target * BAND_SHARE

    def _fit(self, interval: float, grade_acceleration: float, brakes: float, noise: float) -> None:
        """Work the envelope out anew, if any of these has changed."""
        conditions = Conditions(
            interval, round(grade_acceleration, 1), round(brakes, 2), round(noise, 3)
        )
        if conditions != self._conditions:
            self._conditions = conditions
            self._envelope = Envelope.of(self.settings, *conditions)
            self._top_speed = self._envelope.top_speed()

    def _decide(self, reading: Observation, frame: Frame | None, dt: float, fault: str) -> Decision:
        step = self._perceive(reading, frame, dt)
        state = self._next_state(step)
        winner = lowest(self._ceilings(step, state))
        self._command = max(winner.value, -self._envelope.full_braking)
        if self._command < 0:  # Weak brakes are asked for more.
            self._command /= self._conditions.brakes
        if state == "following" and not self.rules.chosen:
            state = "cruising"
        return self._explained(step, state, winner, fault)

    def _ceilings(self, step: Step, state: State) -> list[Ceiling]:
        """Every ceiling on the acceleration, of which the lowest will win.

        The first is reached within the comfort limits, and the others hold at once. To add one,
        append it to `_driving_ceilings` if comfort applies to it, and otherwise to the list here.
        """
        motion = step.motion
        falling_back, guard = self._guard_ceilings(step.beliefs.leaders, step)
        speed_limit = self._speed_limit_ceiling(step)
        wanted = lowest([*self._driving_ceilings(step, state), falling_back, speed_limit])
        if self.speed_limit == 0 and state == "holding":
            wanted = wanted._replace(name=SPEED_LIMIT)
        ceilings = [
            self._within_comfort(wanted, step),
            falling_back._replace(value=max(falling_back.value, 0.0)),  # It cuts the throttle.
            speed_limit,
            guard,
            self._handover_ceiling(step, state),
            self._emergency_ceiling(step),
        ]
        # After any ceiling has cut the throttle, it comes back within the comfort limits.
        self._comfortable = min(ceilings[0].value, max(lowest(ceilings).value, 0.0))
        return [*ceilings, Ceiling(sight_ceiling(motion, self._top_speed, self._envelope), SIGHT)]

    def _driving_ceilings(self, step: Step, state: State) -> list[Ceiling]:
        motion = step.motion
        rules = self._ask_the_rules(step.beliefs.leaders, step)
        if state == "stopping":
            return [
                rules,
                Ceiling(-STOP_BRAKING - max(motion.grade_acceleration, 0.0), INPUT_FAULT),
            ]
        if state == "holding":
            return [Ceiling(self._hold.brake(motion, self.settings.scale, step.dt), HOLD)]
        self._hold.release(motion)
        return [rules, self._unseen_ceiling(step), self._curve_ceiling(step)]

    def _perceive(self, reading: Observation, frame: Frame | None, dt: float) -> Step:
        beliefs = self.perception.update(reading, frame, self._applied(), self._setup, dt)
        motion = beliefs.motion
        if math.isnan(motion.speed):  # The highest speed has the tightest limits.
            motion = motion._replace(speed=FASTEST, later_speed=FASTEST)
        # The usual interval between steps is the mean over about the last second.
        self._interval += (dt - self._interval) * min(dt, 1.0) if self._interval else dt
        self._fit(self._interval, motion.grade_acceleration, motion.brakes, self._noise)
        nearest = next((each for each in beliefs.leaders if each.presence != "suspected"), None)
        if nearest and self._guarded and not math.isnan(nearest.noise):
            self._followed_for = min(self._followed_for + dt, NOISE_MEMORY)
            self._noise += (nearest.noise - self._noise) * dt / self._followed_for
        return Step(beliefs, motion, nearest, beliefs.clearance, frame or Frame(), dt)

    def _next_state(self, step: Step) -> State:
        beyond, moving, leader = math.inf, 0.0, step.nearest
        if leader and leader.presence == "hidden":
            beyond = -math.inf
        elif leader:
            beyond, moving = leader.gap - self.settings.standstill_gap, leader.least_speed
        set_speed = min(self._set_speed, self.speed_limit)
        scene = Scene(step.beliefs.lost, step.motion, beyond, moving, set_speed)
        return next_state(self.decision.status.state, scene)

    def _explained(self, step: Step, state: State, winner: Ceiling, fault: str) -> Decision:
        beliefs, motion, nearest = step.beliefs, step.motion, step.nearest
        reason = beliefs.fault and (fault or beliefs.fault)
        if nearest:
            reason = reason or _REASONS.get(nearest.presence, MISREPORTED * nearest.misreported)
            believed = Observation(nearest.gap, motion.speed, nearest.speed)
        else:
            believed = Observation(math.inf, beliefs.motion.speed, math.nan)
        reason = reason or WEAK_BRAKES * (motion.brakes < SURE_SHARE)
        status = Status(state, reason, winner.name, self.band(motion.speed)[0])
        return Decision(self._command, status, believed, motion.grade_acceleration, winner.leader)

    def _ask_the_rules(self, leaders: list[Leader], step: Step, set_speed: bool = True) -> Ceiling:
        """A car that answers later than the rules expect is shown to them as it will be by then."""
        motion, scale = step.motion, self.settings.scale
        leaders = [each for each in leaders if each.presence not in ("suspected", "left")]
        ahead, now = self._envelope.excess, motion.speed
        speed = max(now + motion.coming * ahead, min(now, 0.0)) if ahead else now
        target, width = self.band(speed)
        # The set speed is one more, imagined leader at exactly the target gap.
        cruising_speed = min(self._set_speed, self._top_speed) if set_speed else FASTEST
        situations = [Situation(target, speed, cruising_speed, target, width)]
        for leader in leaders:
            gap = leader.stopping_gap + (leader.speed - (now + speed) / 2) * ahead
            time_gap = self.settings.time_gap
            situations.append(
                Situation(gap, speed, leader.speed, target, width, time_gap, leader.trend)
            )
        answer = self.rules.ask(situations, step.dt) / self._envelope.softening
        if answer > 0 and now > 0 and scale < 1:  # A dead speedometer reads 0.
            start = max(now, motion.later_speed)
            answer = briskly(answer, scale, start, situations, self.rules, self.band)
        answer = max(answer, -FAST.braking)  # Harder braking is the guard's.
        answer -= motion.grade_acceleration
        if self.rules.chosen:
            return Ceiling(answer, RULES, leaders[self.rules.chosen - 1])
        return Ceiling(answer, SIGHT if cruising_speed < self._set_speed else RULES)

    def _unseen_ceiling(self, step: Step) -> Ceiling:
        """Do not speed up into what cannot be seen."""
        level, leader = -step.motion.grade_acceleration, step.nearest
        if step.beliefs.fault:
            return Ceiling(min(level, 0.0), INPUT_FAULT)
        if self.perception.tracker.is_looking and step.motion.speed > ROLLING:
            return Ceiling(level, UNSEEN)
        if leader and leader.unseen:
            easing = FAST.acceleration * max(1 - leader.unseen / EASING_TIME, 0.0)
            return Ceiling(max(min(self._comfortable, level + easing), level), UNSEEN, leader)
        return NO_CEILING

    def _curve_ceiling(self, step: Step) -> Ceiling:
        if not (bends := step.frame.bends):
            return NO_CEILING
        lateral = self.settings.max_lateral_acceleration / self.settings.scale
        allowed = curve_ceiling(bends, step.motion, lateral, self.settings.response_time)
        return Ceiling(allowed, CURVE)

    def _speed_limit_ceiling(self, step: Step) -> Ceiling:
        motion = step.motion
        return self._within_the_limit(
            motion.later_speed, motion.grade_acceleration, self._last_given, step.dt
        )

    @property
    def _last_given(self) -> float:
        """The last command, as weak brakes gave it."""
        return max(self._command, self._command * self._conditions.brakes)

    def _guard_ceilings(self, leaders: list[Leader], step: Step) -> tuple[Ceiling, Ceiling]:
        if not self._guarded:
            return NO_CEILING, NO_CEILING
        return self._guard.ceilings(leaders, step.motion, self._envelope, step.dt)

    def _handover_ceiling(self, step: Step, state: State) -> Ceiling:
        """The hold may take over from the guard while the car rolls, and must not then ease off."""
        is_rolling = step.motion.speed > ROLLING
        if self._guarded and state == "holding" and is_rolling:
            return Ceiling(self._last_given, HOLD)
        return NO_CEILING

    def _emergency_ceiling(self, step: Step) -> Ceiling:
        if not self._guarded:
            return NO_CEILING
        allowed = self._emergency_stop.ceiling(
            step.clearance, step.motion, self._envelope, step.dt, step.frame.like_the_road
        )
        return Ceiling(allowed, EMERGENCY_STOP, step.nearest)

    def _within_comfort(self, wanted: Ceiling, step: Step) -> Ceiling:
        """Braking keeps the name of its cause, even while a comfort limit softens it."""
        speed, scale = step.motion.speed, self.settings.scale
        command, limit = comfortable(wanted.value, self._comfortable, speed, step.dt, scale)
        if not limit:
            return wanted
        keeps_its_name = command > wanted.value and wanted.name
        return Ceiling(command, keeps_its_name or limit, wanted.leader)
