"""The collision guard: a ceiling on the command that owes nothing to the learned rules.

docs/safety.md gives the argument. In short: the car must always be able to stop behind the point
at which the leader would stop if it braked as hard as a car can, starting now.
"""

import math
from collections import deque

from ..perception.motion import Motion
from ..perception.track import Leader
from .comfort import limits_at
from .envelope import Envelope, ramp

FALLING_BACK = 1.0  # m/s^2 of braking that regains the envelope after a cut-in
_ON_SUSPICION = 2.5  # m/s^2: the hardest braking for an object that may be a ghost
_FIRM, _FOR_COURTESY = 3.0, 1.0  # m/s^2: the braking for courtesy, or so much more than it was
_NO_TIME = 0.35  # s of gap
_LETTING_GO = 2 / 3  # s that it would take to let go of full braking altogether
_EASING_TIME = 2.0  # s of closing that comfortable braking needs to take hold


class Guard:
    def __init__(self) -> None:
        self._peaks: deque[tuple[float, float]] = deque([(0.0, 0.0)])  # (time, command), falling
        self._now = 0.0
        self._inside: dict[int, bool] = {}  # by leader: it cut in, and we are not yet out again

    def remember(self, command: float, envelope: Envelope, dt: float) -> None:
        """Note a command that was sent: for a while it may still be on its way to the wheels."""
        self._now += dt
        while self._peaks and self._peaks[-1][1] <= command:
            self._peaks.pop()
        self._peaks.append((self._now, command))
        while self._peaks[0][0] < self._now - 2 * envelope.reaction:
            self._peaks.popleft()

    def intruded(self, leaders: list[Leader], motion: Motion, envelope: Envelope) -> bool:
        """Whether a car has cut in inside the envelope. Call this once a step, before `ceiling`."""
        speed, held, inside = max(motion.speed, 0.0), self._peaks[0][1] + motion.pull, {}
        for leader in leaders:
            if leader.presence != "suspected":
                inside[leader.number] = (
                    leader.new or self._inside.get(leader.number, True)
                ) and envelope.spare(
                    leader.gap, speed, max(held, 0.0), leader.speed, envelope.lead_braking
                ) < ramp(speed) + _EASING_TIME * max(speed - leader.speed, 0.0)
        self._inside = inside
        return any(inside.values())

    def ceiling(self, leader: Leader, motion: Motion, wish: float, envelope: Envelope) -> float:
        """The highest safe command, or inf if `wish` is safe."""
        braking = envelope.lead_braking
        if self._inside.get(leader.number, True):
            # No braking undoes a cut-in at once. The car falls back gently, and hard braking is
            # kept for what the newcomer is seen to do.
            braking = min(max(braking / 8, 0.5 - 1.5 * leader.acceleration), braking)
        ceiling = self._behind(leader.gap, leader.speed, braking, motion, wish, envelope)
        if leader.presence == "suspected":
            return max(ceiling, -_ON_SUSPICION)
        if leader.new and leader.gap < _NO_TIME * motion.speed:  # to wait and see what it does
            return min(ceiling, -_ON_SUSPICION)
        return ceiling

    def release(self, speed: float, envelope: Envelope, dt: float) -> float:
        """A ceiling that lets braking beyond the comfort limit go quickly, but not in one step."""
        easing = self._peaks[-1][1] + envelope.full_braking * dt / _LETTING_GO
        return easing if easing < 0 and easing < -limits_at(speed).braking else math.inf

    def sight_ceiling(self, motion: Motion, wish: float, envelope: Envelope) -> float:
        """For a standing object that may be just out of sight: within the comfort limit."""
        ceiling = self._behind(envelope.horizon(motion.speed), 0.0, 1.0, motion, wish, envelope)
        return max(ceiling, -limits_at(motion.speed).braking) if ceiling < 0 else ceiling

    def _behind(
        self,
        gap: float,
        lead_speed: float,
        braking: float,
        motion: Motion,
        wish: float,
        envelope: Envelope,
    ) -> float:
        speed, sent = max(motion.speed, 0.0), self._peaks[0][1]
        if speed == 0 and max(wish, sent) + motion.pull <= 0:
            return math.inf  # standing, we can do no more
        margin = ramp(speed)
        held = envelope.effect(max(wish, sent), motion.pull)
        wished = envelope.spare(gap, speed, held, lead_speed, braking)
        if wished >= margin:
            return math.inf
        spare = envelope.spare(gap, speed, envelope.effect(sent, motion.pull), lead_speed, braking)
        if spare >= margin:  # only the wish is too much
            return sent + (wish - sent) * (spare - margin) / (spare - wished)
        ceiling = min(sent, envelope.full_braking * (1.5 * max(spare, 0.0) / margin - 1))
        if spare + envelope.courtesy(speed) >= margin:  # safety does not need this room
            return max(ceiling, sent - _FOR_COURTESY if sent < -_FIRM else -_FIRM)
        return ceiling
