"""The perception stage as a whole. Every length in it is a full-size car's."""

import math
from typing import NamedTuple

from ..world.observation import Observation
from .motion import Motion, MotionEstimate
from .track import Leader
from .tracker import Sight, Tracker
from .validity import checked


class Setup(NamedTuple):
    """What perception is told of the sensor and the cars."""

    sight: Sight
    lead_braking: float  # m/s^2
    response_time: float  # s
    timeout: float  # s
    scale: float  # of the readings


class Beliefs(NamedTuple):
    motion: Motion
    leaders: list[Leader]  # nearest first; mostly one or none
    fault: str  # why this reading could not be used
    lost: bool  # there has been no usable one for the timeout


class Perception:
    def __init__(self) -> None:
        self._motion, self._tracker = MotionEstimate(), Tracker()
        self._blind_for = math.inf

    def forget(self) -> None:
        """After a jump in time."""
        self._motion.forget()
        self._tracker.forget()

    def time_out(self) -> None:
        """The caller has already waited out the timeout."""
        self._blind_for = math.inf

    def update(self, reading: Observation, command: float, setup: Setup, dt: float) -> Beliefs:
        """`command` was in force during the last `dt`."""
        reading, fault = checked(reading, setup.scale)
        before = self._motion.speed
        motion = self._motion.update(reading.speed, command, setup.response_time, dt)
        travelled = (before + motion.speed) / 2 * dt
        self._tracker.predict(0.0 if math.isnan(travelled) else travelled, dt)
        if fault:
            self._blind_for += dt
        else:
            if self._blind_for > setup.timeout:
                self._tracker.forget()
            self._tracker.update(reading, setup.sight, setup.lead_braking, dt)
            self._blind_for = 0.0
        leaders = self._tracker.leaders(motion.speed) if not math.isnan(motion.speed) else []
        return Beliefs(motion, leaders, fault, self._blind_for > setup.timeout)
