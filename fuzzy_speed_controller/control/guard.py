"""The collision guard: a ceiling on the command that owes nothing to the learned rules.

docs/safety.md gives the argument. In short: the car must always be able to stop behind the point
at which the leader would stop if it braked as hard as a car can, starting now.
"""

import math
from collections import deque

from .tracker import Tracker

FULL_BRAKING = 8.0  # m/s^2 that the guard commands
OWN_BRAKING = 7.0  # m/s^2 that this is taken to give, on a 10% downhill too
LEAD_BRAKING = 8.0  # m/s^2
CLEARANCE = 0.5  # m
FALLING_BACK = 1.0  # m/s^2 of braking that regains the envelope after a cut-in
_EASING_TIME = 2.0  # s of closing that comfortable braking needs to take hold
_FREE = 4.0  # m/s^2: the ceiling where the ramp to full braking begins


def room_needed(
    speed: float, held: float, reaction: float, lead_speed: float, lead_braking: float
) -> float:
    """The most that the gap shrinks if we hold `held` for `reaction`, then brake to rest."""
    top = speed + held * reaction
    ours = (speed + top) / 2 * reaction
    need = ours + top * top / (2 * OWN_BRAKING) - lead_speed * abs(lead_speed) / (2 * lead_braking)
    if lead_braking < OWN_BRAKING:  # the speeds may meet while both cars still move
        lead_then = lead_speed - lead_braking * reaction
        meeting = (top - lead_then) / (OWN_BRAKING - lead_braking)
        if meeting > 0 and lead_then > lead_braking * meeting:
            need = ours - (lead_speed + lead_then) / 2 * reaction + (top - lead_then) * meeting / 2
    return max(need, 0.0)


class Guard:
    def __init__(self) -> None:
        self._peaks: deque[tuple[float, float]] = deque()  # (time, command), falling
        self._now = 0.0
        self.intruded = False  # a car has cut in inside the envelope, and we are not yet out again

    def remember(self, command: float, reaction: float, dt: float) -> None:
        """Note a command that was sent: for a while it may still be on its way to the wheels."""
        self._now += dt
        while self._peaks and self._peaks[-1][1] <= command:
            self._peaks.pop()
        self._peaks.append((self._now, command))
        while self._peaks[0][0] < self._now - 2 * reaction:
            self._peaks.popleft()

    def ceiling(
        self, leader: Tracker, gap: float, speed: float, wish: float, pull: float, reaction: float
    ) -> float:
        """The highest safe command. `reaction` runs until the next command has its full effect."""
        held = max(max(wish, self._peaks[0][1] if self._peaks else 0.0) + pull, 0.0)
        lead_speed, ramp = leader.believed_speed(speed), 0.5 + 0.04 * speed
        spare = gap - CLEARANCE - room_needed(speed, held, reaction, lead_speed, LEAD_BRAKING)
        if leader.is_new or self.intruded:
            self.intruded = spare < ramp + _EASING_TIME * max(speed - lead_speed, 0.0)
        if self.intruded:
            # No braking undoes a cut-in at once. The driver falls back gently, and hard braking
            # is kept for what the newcomer is seen to do.
            seen = min(max(1.0, 0.5 - 1.5 * leader.acceleration), LEAD_BRAKING)
            spare = gap - CLEARANCE - room_needed(speed, held, reaction, lead_speed, seen)
        if spare >= ramp:
            return math.inf
        return -FULL_BRAKING + (FULL_BRAKING + _FREE) * max(spare, 0.0) / ramp
