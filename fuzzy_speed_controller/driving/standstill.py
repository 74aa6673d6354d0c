"""Why a car that stands does not move off, in words."""

import math

from ..control.ceiling import OBSTACLE, SIGHT
from ..control.follower import HIDDEN, Follower
from ..control.modes import STANDING
from ..control.pass_through import PassThrough
from ..control.speed_loop import BREAKAWAY
from ..perception.path import TINY

PATIENCE = 3.0  # s of standing before it is explained
# Up to this speed may be commanded while the measured speed stays at 0.
STALL_SPEED = 4.0  # m/s
# An object within this share of the gap to keep may be part of our own car.
NEAR_AT_THE_START = 0.8
# Once we have moved, this share applies, since a hard stop may end nearer than planned.
NEAR_AFTER_DRIVING = 0.5
NO_ANSWER = (
    "we command the car to move, but the speed stays 0. Is it in gear, does it follow the "
    "command's topic, and is the speed's topic right?"
)


class Stall:
    """The measured speed stays at exactly 0 although we command more.

    If the reading is false, the car is running away. So the commanded speed is taken back, and then
    tried again.
    """

    def __init__(self) -> None:
        self._commanded, self._found = 0.0, False  # m/s

    def is_found(self, speed: float, follower: Follower, dt: float) -> bool:
        settings = follower.settings
        most = STALL_SPEED * settings.scale
        if follower.base:  # It may have a dead band to get out of.
            most = max(most, min(BREAKAWAY, settings.cruising_speed))
        gained = follower.decision.acceleration * dt
        self._commanded = max(self._commanded + gained, 0.0) if speed == 0 else 0.0
        self._found = self._commanded > (0.0 if self._found else most + TINY)
        return self._found


class Standstill:
    def __init__(self) -> None:
        self._cause, self._since, self._said = "", 0.0, False
        self._suspect_share = NEAR_AT_THE_START

    def new_explanation(self, follower: Follower, now: float) -> str:
        """Why the car stands, once for each cause that has lasted. Otherwise it is empty."""
        status, believed = follower.decision.status, follower.decision.believed
        standing = abs(believed.speed) < STANDING * follower.settings.scale
        if not (standing or status.reason):  # During a fault, the speed may only be predicted.
            self._suspect_share = NEAR_AFTER_DRIVING
        cause, words = _why(follower, self._suspect_share) if standing else ("", "")
        if standing and not cause:  # between two tries
            return ""
        if cause != self._cause or now < self._since:
            self._cause, self._since, self._said = cause, now, False
        if not words or self._said or now - self._since < PATIENCE:
            return ""
        self._said = True
        return f"not moving: {words}"


def _why(follower: Follower, suspect_share: float) -> tuple[str, str]:
    """A cause, which stays while its figures change, and the words for it."""
    settings, (command, status, believed, *_) = follower.settings, follower.decision
    if status.state == "stopping":
        return "no answer" if status.reason == NO_ANSWER else "input", status.reason
    if settings.set_speed == 0:
        return "set speed", "set_speed is 0"
    if follower.speed_limit == 0:
        if isinstance(follower, PassThrough):  # A planner may wait, or turn on the spot.
            return "planner", ""
        return "speed limit", "speed_limit.topic allows no speed forwards"
    if status.reason == HIDDEN:
        return "blind zone", (
            "a leader went into the sensor's blind zone. If it has gone, call ~/enable with "
            "false and then true"
        )
    if status.limiter == OBSTACLE:
        return "obstacle", "something stands in the arc that is commanded"
    if command > 0 or (follower.base and follower.base.target > STANDING):
        return "no answer", NO_ANSWER
    if status.limiter == SIGHT and settings.max_range:
        return "sight", (
            f"the sensor sees only {settings.max_range:.2f} m ahead, which is too little to stop "
            "in. For a small robot, set width"
        )
    if suspect_share * status.target_gap <= believed.gap < math.inf:
        return "waiting behind a leader", ""
    if believed.gap < math.inf:
        return "leader", (
            f"something is {believed.gap:.2f} m ahead, and the gap to keep is "
            f"{status.target_gap:.2f} m. If that is no leader, check gap.offset, gap.corridor "
            "and width"
        )
    return "", ""
