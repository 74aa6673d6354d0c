"""Why a car that stands does not move off, in words. This module needs no ROS."""

import math

from ..control.follower import HIDDEN, Follower
from ..control.modes import STANDING

PATIENCE = 3.0  # s of standing before it is explained


class Standstill:
    def __init__(self) -> None:
        self._cause, self._since, self._said = "", 0.0, False

    def news(self, follower: Follower, now: float) -> str:
        """A cause that has lasted, once, and else nothing."""
        standing = abs(follower.decision.believed.speed) < STANDING * follower.settings.scale
        cause, words = _why(follower) if standing else ("", "")
        if cause != self._cause or now < self._since:
            self._cause, self._since, self._said = cause, now, False
        if not cause or self._said or now - self._since < PATIENCE:
            return ""
        self._said = True
        return f"not moving: {words}"


def _why(follower: Follower) -> tuple[str, str]:
    """A cause, which stays while its figures change, and the words for it."""
    settings, (command, status, believed, _) = follower.settings, follower.decision
    if status.state == "stopping":
        return "input", status.reason
    if settings.set_speed == 0:
        return "set speed", "set_speed is 0"
    if status.reason == HIDDEN:
        return "blind zone", (
            "a leader went into the sensor's blind zone. If it has gone, call ~/enable with "
            "false and then true"
        )
    if command > 0:
        return "no answer", (
            f"the command is {command:+.2f} m/s^2, but the speed stays 0. Is the car in gear, and "
            "does it follow the command's topic?"
        )
    if status.limiter == "sight" and settings.max_range:
        return "sight", (
            f"the sensor sees only {settings.max_range:.2f} m ahead, which is too little to stop "
            "in. For a small robot, set scale"
        )
    if believed.gap < math.inf:
        return "leader", (
            f"something is {believed.gap:.2f} m ahead, and the gap to keep is "
            f"{status.target_gap:.2f} m. If that is no leader, check gap.offset, gap.corridor "
            "and scale"
        )
    return "", ""
