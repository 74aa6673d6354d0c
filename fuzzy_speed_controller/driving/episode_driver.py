"""A driver for one episode: it reads and commands as in driving, and its actor keeps the record."""

import math
from dataclasses import replace
from typing import Any

from ..control.follower import Decision
from ..control.weights import Weights
from ..inputs.messages import Overlap
from ..inputs.settings import ControllerSettings, LimitInput
from ..inputs.speed_limit import sends_only_a_speed
from ..learning.actor import Actor, with_the_goal
from ..learning.episode import Episode
from ..perception.detection import Frame
from ..perception.estimate import HARDEST
from ..world.observation import Observation
from .driver import Driver

# A jump within this many first readings is a reset that has only now taken effect.
EARLY_READINGS = 25
GAP_TOLERANCE = 5.0  # m by which a gap may change unexplained, without being such a jump
SPEED_TOLERANCE = 2.0  # m/s by which our speed may change unexplained
FASTEST_LEADER = 50.0  # m/s, which bounds the gap's change if the leader's speed is not given


class NotBegun(Exception):
    """A reading does not continue the episode. Its text, if any, says why none can begin."""


class EpisodeDriver(Driver):
    def __init__(
        self, settings: ControllerSettings, weights: Weights, episode: Episode, **more: Any
    ) -> None:
        """`more` are the further arguments of a Driver."""
        self._episode = episode
        self.may_jump = True  # The reset may still be on its way.
        self.told_collision: bool | None = None  # None: the world does not tell
        self.readings = 0
        self._last = Observation(math.nan, math.nan, math.nan)
        # No planner runs in an episode, so its command must not be waited for.
        settings = replace(with_the_goal(settings, episode), speed_limit=LimitInput())
        super().__init__(settings, weights, obeyed=False, **more)

    def start_following(self, weights: Weights, settings: ControllerSettings) -> None:
        base = self._loop if sends_only_a_speed(settings.output) else None
        self.actor = Actor(weights, self._episode, settings, base)
        self.follower = self.actor.follower

    def _decide(self, reading: Observation, dt: float, fault: str, frame: Frame | None) -> Decision:
        sensor = self.inputs.sensor
        sensor.restart()  # An exact sensor repeats itself in steady following, and is not stuck.
        if isinstance(sensor.fault, Overlap):
            reading = reading._replace(gap=sensor.fault.distance - sensor.gap.offset)
        collided = reading.gap < 0 if self.told_collision is None else self.told_collision
        if self.readings == 0:
            self._check_the_start(reading, collided)
        elif self.may_jump and self._has_jumped(reading, dt, collided):
            raise NotBegun
        self.readings, self._last = self.readings + 1, reading
        return self.actor.act(reading, dt, collided, fault, frame)

    def end_in_a_collision(self) -> None:
        """For a world that tells of a collision, and then sends no more readings."""
        self.actor.act(self._last, self.follower.rules.weights.period, collided=True)

    def _check_the_start(self, reading: Observation, collided: bool) -> None:
        if collided:
            raise NotBegun("the cars overlap after the reset, or gap.offset is too large")
        if math.isnan(reading.speed):
            raise NotBegun("the speed is NaN")
        if self._episode.scenario:
            return
        if math.isnan(reading.gap):
            raise NotBegun(f"the gap cannot be read: {self.inputs.sensor.fault or 'it is NaN'}")
        if not self.actor.is_in_reach(reading.gap):
            raise NotBegun("no leader is in sight after the reset, and the paper's task needs one")

    def _has_jumped(self, reading: Observation, dt: float, collided: bool) -> bool:
        assert self.latest
        if math.isnan(self.latest.dt):  # The clock has.
            return True
        if collided or self.readings > EARLY_READINGS:
            return False
        scale, last = self.settings.scale, self._last
        unexplained, allowed = reading.gap - last.gap, GAP_TOLERANCE + HARDEST * dt**2
        if math.isnan(reading.lead_speed):
            allowed += FASTEST_LEADER * dt
        else:
            unexplained -= (reading.lead_speed - reading.speed) * dt
        gap_jumped = allowed * scale < abs(unexplained) < math.inf
        speed_jumped = abs(reading.speed - last.speed) > (SPEED_TOLERANCE + HARDEST * dt) * scale
        return gap_jumped or speed_jumped
