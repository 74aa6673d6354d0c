"""Between a planner and a base: the command is the planner's, unless something limits it.

The rules follow what moves, and what stands is approached to a small margin. The planner has
shaped its own speeds, so the comfort limits do not apply, and the ceilings are on the speed.
"""

import math

from ..perception.detection import Frame
from ..perception.leaders import Leader
from ..world.observation import Observation
from .braking import speed_to_stop_in
from .ceiling import INPUT_FAULT, OBSTACLE, RULES, SIGHT, SPEED_LIMIT, URGENT, Ceiling, lowest
from .cruise import CruiseControl, Step
from .follower import STOP_BRAKING, Decision
from .modes import STANDING, State

# The rules follow an object that moves away faster than this.
MOVING = 0.05  # m/s, at any scale


class PassThrough(CruiseControl):
    def reset(self) -> None:
        super().reset()
        self._clearance = 0.0  # m, which goes on shrinking while the readings are unusable

    def _decide(self, reading: Observation, frame: Frame | None, dt: float, fault: str) -> Decision:
        assert self.base
        scale, step = self.settings.scale, self._perceive(reading, frame, dt)
        self.base.observe(step.beliefs.motion.speed * scale, scale, dt)
        allowed = lowest(self._speed_ceilings(step))
        winner = lowest([Ceiling(self.speed_limit / scale, SPEED_LIMIT), allowed])
        change, most = (winner.value - self.base.target / scale) / dt, self._envelope.full_braking
        self._command = min(max(change, -most), most)
        decision = self._explained(step, self._state(step, winner), winner, fault)
        return decision._replace(allowed_speed=allowed.value * scale)

    def _perceive(self, reading: Observation, frame: Frame | None, dt: float) -> Step:
        """Only what moves is a leader. A sensor that misses a return does not clear the path."""
        step = super()._perceive(reading, frame, dt)
        leaders = step.beliefs.leaders
        if math.isnan(step.clearance):
            self._clearance -= max(step.motion.speed, 0.0) * dt
        else:
            missed = (each for each in leaders if each.presence == "remembered")
            self._clearance = min([step.clearance, *(each.gap for each in missed)])
        moving = [each for each in leaders if self._moves(each)]
        beliefs = step.beliefs._replace(leaders=moving)
        return step._replace(beliefs=beliefs, nearest=moving[0] if moving else None)

    def _moves(self, leader: Leader) -> bool:
        """Whether it drives ahead of us, or is about to cross or cut in."""
        recedes = leader.receding * self.settings.scale > MOVING
        return leader.presence != "suspected" and (recedes or leader.enters_in > 0)

    def _speed_ceilings(self, step: Step) -> list[Ceiling]:
        leaders, envelope = step.beliefs.leaders, self._envelope
        on_acceleration = [self._curve_ceiling(step), self._emergency_ceiling(step)]
        if step.beliefs.fault:
            on_acceleration.append(Ceiling(-STOP_BRAKING * step.beliefs.lost, INPUT_FAULT))
        if leaders:
            on_acceleration.append(self._ask_the_rules(leaders, step, set_speed=False))
            on_acceleration += self._guard_ceilings(leaders, step)
        return [
            Ceiling(self._set_speed, RULES),
            Ceiling(self._speed_to_stop_before(self._clearance, step.nearest), OBSTACLE),
            Ceiling(self._speed_to_stop_before(envelope.sight.most), SIGHT),
            self._as_a_speed(lowest(on_acceleration), step.dt),
        ]

    def _speed_to_stop_before(self, distance: float, leader: Leader | None = None) -> float:
        """If a leader is what lies there, its own stopping distance adds to our room."""
        envelope = self._envelope
        # Whatever we stop for must stay outside the blind zone, where it could not be seen.
        margin = max(envelope.sight.least + envelope.margin, self.settings.standstill_gap_ or 0.0)
        room = distance - margin
        if leader and leader.gap < distance + envelope.least_gap:
            room += leader.least_speed**2 / (2 * envelope.lead_braking)
        speed = speed_to_stop_in(room, envelope.sure_braking, envelope.reaction)
        return speed if speed > STANDING else 0.0

    def _as_a_speed(self, ceiling: Ceiling, dt: float) -> Ceiling:
        assert self.base
        scale, urgent = self.settings.scale, ceiling.name in URGENT
        acceleration = max(ceiling.value, -self._envelope.full_braking) * scale
        return ceiling._replace(value=self.base.target_for(acceleration, dt, urgent) / scale)

    def _state(self, step: Step, winner: Ceiling) -> State:
        if step.beliefs.lost:
            return "stopping"
        if max(winner.value, abs(step.motion.speed)) < STANDING:
            return "holding"
        return "following" if winner.leader or winner.name == OBSTACLE else "cruising"
