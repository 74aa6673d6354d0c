"""A real-time drive in Gazebo, after the run-up: what the leader does, and the verdict."""

import math
from typing import NamedTuple

from ..base.errors import RunError
from ..world.leader import LeadCar
from ..world.observation import Observation
from .scene import TRUTH_RATE
from .script import Script

CONTACT = 0.02  # m of gap, below which the bumpers touch
MOVING_TIME = 0.15  # s that Gazebo is given to move the cars, and the lidar to see them there


class Cue(NamedTuple):
    lead_speed: float  # m/s
    placing: int  # the number of the one that is due, from 1; else 0
    hands_over: bool  # whether the controller takes over now


class Verdict(NamedTuple):
    duration: float  # s
    collision: bool
    min_gap: float | None  # m; None if there never was a leader
    real_time_factor: float

    @property
    def text(self) -> str:
        outcome = "ended in a collision" if self.collision else "had no contact"
        least = "" if self.min_gap is None else f" The least gap was {self.min_gap:.2f} m."
        return (
            f"The drive of {self.duration:.0f} s in Gazebo, with a planar lidar, {outcome}.{least} "
            f"It ran at {self.real_time_factor:.2f} times real time."
        )


class Playing:
    def __init__(self, script: Script, now: float) -> None:
        """`now` is Gazebo's time in s."""
        self._script, self._began_at = script, now
        self._leader = LeadCar(script.scenario.leader, 1 / TRUTH_RATE)
        self._steps = self._placed = 0
        self._placed_at, self._has_handed_over = 0.0, False
        self._least_gap = math.inf

    @property
    def _time(self) -> float:
        return self._steps / TRUTH_RATE

    @property
    def is_over(self) -> bool:
        return self._time >= self._script.scenario.duration or self._least_gap < CONTACT

    def step(self, now: float, truth: Observation) -> Cue:
        steps = round((now - self._began_at) * TRUTH_RATE)
        if steps < self._steps:
            raise RunError("Gazebo was reset during the drive; start the drive again instead")
        self._leader.swap(self._time)
        while self._steps < steps:
            self._steps += 1
            self._leader.advance(self._time)
            self._leader.swap(self._time)
        placings = self._script.placings
        due = sum(each.time <= self._time for each in placings)
        is_new, self._placed = due > self._placed, due
        if is_new:
            self._placed_at = self._time
        has_moved = self._time >= self._placed_at + MOVING_TIME
        if has_moved and placings[due - 1].gap < math.inf:
            self._least_gap = min(self._least_gap, truth.gap)
        hands_over = self._time >= MOVING_TIME and not self._has_handed_over
        self._has_handed_over |= hands_over
        return Cue(self._leader.speed, due if is_new else 0, hands_over)

    def verdict(self, wall_time: float) -> Verdict:
        least = max(self._least_gap, 0.0) if self._least_gap < math.inf else None
        return Verdict(self._time, self._least_gap < CONTACT, least, self._time / wall_time)
