"""What cruise control and the paper's band keeping have in common."""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Points
from ..perception.beliefs import Perception
from ..perception.detection import Frame
from ..perception.leaders import Leader
from ..world.observation import Observation
from .ceiling import NO_CEILING, SPEED_LIMIT, Ceiling
from .envelope import setup_of
from .inference import Inference
from .modes import State
from .settings import ControlSettings
from .speed_limit import speed_limit_ceiling
from .speed_loop import SpeedLoop

# We stop at this rate when the input cannot be trusted. A harder stop surprises the car behind.
STOP_BRAKING = 2.0  # m/s^2
REMEMBERED = "leader remembered, not seen"
HIDDEN = "leader remembered in the blind zone"
MISREPORTED = "the leader's given speed disagrees with its ranges, which are used"
COURSE_TIME = 2.0  # s of an object's course that the views show
WEAK_BRAKES = "the brakes give less than is asked, so more is asked and more room is kept"
_SHORTEST_STEP = 1e-4  # s, which keeps rates finite
_LONGEST_STEP = 2.0  # s, which keeps predictions finite


class Status(NamedTuple):
    """Why the last command was what it was."""

    state: State = "stopping"
    reason: str = "no input yet"  # what is wrong with the input, or that the leader is not seen
    limiter: str = ""  # what kept the command from being what the rules asked for
    target_gap: float = 0.0  # m


class Decision(NamedTuple):
    """The outcome of a step, in real units."""

    acceleration: float = 0.0  # m/s^2
    status: Status = Status()
    believed: Observation = Observation(math.inf, math.nan, math.nan)
    grade_acceleration: float = 0.0  # m/s^2 due to the grade
    selected_target: Leader | None = None  # the one that the command answers, if any; at full size
    allowed_speed: float = math.nan  # m/s up to which a planner's command is passed through


class Course(NamedTuple):
    """The motion of the object that the car brakes for, in real units and the sensor's axes."""

    gap: float  # m
    place: complex  # m, of the middle of its rear
    velocity: complex  # m/s over the ground
    enters_in: float  # s until it is in our corridor

    @property
    def ends(self) -> Points:
        """Where it is, and where it is expected to be after COURSE_TIME."""
        return np.array([self.place, self.place + self.velocity * COURSE_TIME])


class Follower:
    def __init__(
        self, rules: Inference, settings: ControlSettings, base: SpeedLoop | None = None
    ) -> None:
        """`base` is the speed loop of a vehicle that takes only a target speed."""
        self.rules, self.base = rules, base
        self.speed_limit = math.inf  # m/s that another node allows; never negative
        self.configure(settings)
        self.reset()

    def configure(self, settings: ControlSettings) -> None:
        self.settings = settings
        self._setup = setup_of(settings)._replace(takes_a_speed=self.base is not None)

    def reset(self) -> None:
        self.rules.reset()
        self.perception, self.decision = Perception(), Decision()

    def forget_the_road(self) -> None:
        """Drop the tracks and the speed. Keep the command, so that the next one follows on."""
        self.rules.reset()
        self.perception.forget()

    def time_out(self, seconds: float) -> None:
        """Note that the timeout has run out, and that `seconds` have passed with no step."""
        self.perception.time_out(self._applied(), self._setup, min(seconds, _LONGEST_STEP))

    def _applied(self) -> float:
        """The acceleration that the vehicle was last given, at full size."""
        applied = self.base.applied if self.base else self.decision.acceleration
        return applied / self.settings.scale

    def braking_for(self) -> Course | None:
        """None if the car does not brake, or does so for anything but an object."""
        command, leader = self.decision.acceleration, self.decision.selected_target
        tracks = {each.number: each for each in self.perception.tracker.tracks}
        if command >= 0 or leader is None or leader.number not in tracks:
            return None
        track, scale = tracks[leader.number], self.settings.scale
        return Course(
            leader.gap * scale, track.position * scale, track.velocity * scale, leader.enters_in
        )

    def band(self, speed: float) -> tuple[float, float]:
        """The gap to keep and the width of the band around it, at full size."""
        raise NotImplementedError

    def step_length(self, dt: float) -> float:
        return min(max(dt, _SHORTEST_STEP), _LONGEST_STEP) if dt > 0 else self.rules.weights.period

    def step(
        self, reading: Observation, dt: float, fault: str = "", frame: Frame | None = None
    ) -> Decision:
        """NaN marks a missing value, and `fault` says why it is missing.

        A sensor that sees more than a gap gives its `frame` too.
        """
        decision = self._decide(reading, frame, self.step_length(dt), fault)
        if (scale := self.settings.scale) != 1:
            acceleration, status, believed, grade_acceleration = decision[:4]
            decision = decision._replace(
                acceleration=acceleration * scale,
                status=status._replace(target_gap=status.target_gap * scale),
                believed=Observation(*(value * scale for value in believed)),
                grade_acceleration=grade_acceleration * scale,
            )
        self.decision = decision
        return decision

    def _within_the_limit(
        self, later_speed: float, grade_acceleration: float, previous: float, dt: float
    ) -> Ceiling:
        """The speed limit's ceiling on the command. All is at full size."""
        if self.speed_limit == math.inf:
            return NO_CEILING
        scale = self.settings.scale
        real = later_speed * scale, grade_acceleration * scale, previous * scale
        return Ceiling(speed_limit_ceiling(self.speed_limit, *real, dt) / scale, SPEED_LIMIT)

    def _decide(self, reading: Observation, frame: Frame | None, dt: float, fault: str) -> Decision:
        """From a reading in real units, the decision at full size."""
        raise NotImplementedError
