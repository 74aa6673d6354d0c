"""The perception stage as a whole: detections to tracks, and tracks to the leaders.

Every length that leaves it is a full-size car's.
"""

import math
from typing import NamedTuple

from ..world.observation import Observation
from .detection import Detection, Frame, Sight
from .encounter import OwnMotion
from .leaders import Leader, choose_leaders
from .motion import Motion, MotionEstimate, travel_between
from .tracker import Tracker
from .validity import checked

SPEED_JUMPED = "invalid speed: no car could have jumped to it"
_EMPTY = Frame()


class Setup(NamedTuple):
    """What perception is told of the sensor and the car."""

    sight: Sight
    braking: float  # m/s^2 at most
    response_time: float  # s
    timeout: float  # s
    scale: float  # of the readings
    takes_a_speed: bool = False  # the vehicle has a speed loop of its own


class Beliefs(NamedTuple):
    motion: Motion
    leaders: list[Leader]  # nearest first; mostly one or none
    fault: str  # why this reading could not be used
    lost: bool  # there has been no usable one for the timeout
    clearance: float  # m that our footprint can move, by this reading alone; NaN if it is unusable


class Perception:
    def __init__(self) -> None:
        self.tracker, self._motion = Tracker(), MotionEstimate()
        self._unsound_for = math.inf  # s without a sound reading
        self._blind_for = math.inf  # s without a gap
        self.refuses_the_speed = False  # the last one, as no car could have jumped to it
        self._lane = _EMPTY.lane
        self._leaders: list[Leader] = []

    def forget(self) -> None:
        """Start afresh, after a jump in time or in where the sensor is taken to point."""
        self._motion.forget()
        self.tracker.forget()

    def time_out(self, command: float, setup: Setup, seconds: float) -> None:
        """Note that the timeout has run out, and that `seconds` have passed with no step."""
        self._unsound_for = math.inf
        if seconds > 0:
            self._move_on(math.nan, _EMPTY, command, setup, seconds)
            self._blind_for = math.inf

    def _move_on(
        self, speed: float, frame: Frame, command: float, setup: Setup, dt: float
    ) -> Motion:
        before = self._motion.speed
        motion = self._motion.update(speed, command, setup.response_time, dt, setup.takes_a_speed)
        self.tracker.predict(travel_between(before, motion.speed, dt), frame.movement, dt)
        return motion

    def _is_a_jump(self, speed: float, setup: Setup, dt: float) -> bool:
        """A higher speed that lasts is believed. To believe a lower one could be fatal."""
        if self._motion.could_be(speed, setup.scale, dt):
            return False
        if speed > self._motion.speed and self._unsound_for > setup.timeout:
            self.forget()
            return False
        return True

    def update(
        self, reading: Observation, frame: Frame | None, command: float, setup: Setup, dt: float
    ) -> Beliefs:
        """`command` was in force during the last `dt`. Without a frame, the gap is a bare one."""
        reading, fault = checked(reading, setup.scale)
        speed = reading.speed
        self.refuses_the_speed = self._is_a_jump(speed, setup, dt)
        if self.refuses_the_speed:
            speed, fault = math.nan, fault or SPEED_JUMPED
        motion = self._move_on(speed, frame or _EMPTY, command, setup, dt)
        self._unsound_for = self._unsound_for + dt if fault else 0.0
        if math.isnan(reading.gap + motion.speed):
            self._blind_for += dt
        else:
            if self._blind_for > setup.timeout:
                self.tracker.forget()
            self._blind_for = 0.0
            self._take(
                reading._replace(speed=motion.speed) if fault else reading, frame, setup.sight, dt
            )
        leaders = []
        if not math.isnan(motion.speed):
            own = OwnMotion(motion.speed, setup.braking * motion.brakes, setup.response_time)
            leaders = choose_leaders(self.tracker.tracks, self._lane, own, self._leaders)
        self._leaders = leaders
        clearance = reading.gap
        if reading.gap == 0:  # "Too close" says only that something is in the blind zone.
            clearance = setup.sight.least
        elif frame and frame.detections is not None:
            clearance = frame.clearance
        return Beliefs(motion, leaders, fault, self._unsound_for > setup.timeout, clearance)

    def _take(self, reading: Observation, frame: Frame | None, sight: Sight, dt: float) -> None:
        self._lane = (frame or _EMPTY).lane
        bumper = self._lane.bumper
        blind_zone, reach = sight.least and sight.least + bumper, sight.most + bumper
        # If a track is at the blind zone, it explains a "too close", and no new one is started.
        explained = reading.gap == 0 and self.tracker.has_track_at(blind_zone)
        nearest = bumper if explained else -math.inf
        seen = _seen(reading, frame)
        detections = [each for each in seen if nearest < each.distance < reach]
        leading = [each.number for each in self._leaders]
        self.tracker.update(detections, reading.speed, blind_zone, leading, self._lane, dt)


def _seen(reading: Observation, frame: Frame | None) -> tuple[Detection, ...]:
    """The frame's detections, with a "too close" or a leader's speed from the reading added."""
    # "Too close" is no range, and so shows no motion: the thing is taken to stand.
    speed = 0.0 if reading.gap == 0 and math.isnan(reading.lead_speed) else reading.lead_speed
    if frame is None or frame.detections is None:
        return (Detection(reading.gap, speed),)
    detections, distance = frame.detections, reading.gap + frame.lane.bumper
    if reading.gap == 0:
        return (*detections, Detection(distance, speed))
    if math.isnan(reading.lead_speed) or distance == math.inf or not detections:
        return detections
    leader, *others = detections
    return (leader._replace(speed=reading.lead_speed), *others)
