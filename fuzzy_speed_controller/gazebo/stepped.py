"""An episode in a Gazebo that is paused between commands. The gap is that of its true poses."""

import itertools
import math
from typing import Protocol

from ..world.observation import Observation
from ..world.road import RoadWorld
from ..world.scenario import Scenario
from .scene import HARDEST

AVERAGED = 0.5  # of a period, over which Gazebo averages the speeds that it reports


class Link(Protocol):
    def reset(self) -> Observation:
        """Put both cars at rest, and return the truth."""

    def drive(self, speed: float, lead_speed: float, periods: int = 1) -> Observation:
        """Give the cars these target speeds, let the periods pass, and return the truth."""


def bring_to(start: Observation, link: Link, before: Observation, period: float) -> Observation:
    """Drive both cars from the speeds of `before` to `start`, and return where they really are.

    They first reach their speeds. Then the leader goes faster or slower for a while, to set the
    gap. It changes speed at the same rate both ways, so its two ramps cancel.
    """
    gap, speed, lead_speed = start
    ramp_time = max(
        abs(speed - before.speed) / HARDEST["follower"],
        abs(lead_speed - before.lead_speed) / HARDEST["leader"],
    )
    reached = link.drive(speed, lead_speed, math.ceil(ramp_time / period + AVERAGED))
    for periods in itertools.count(1):
        drift = (lead_speed - speed) * 2 * periods * period
        extra_speed = (gap - reached.gap - drift) / (periods * period)
        if abs(extra_speed) / HARDEST["leader"] <= (periods - AVERAGED) * period:
            break
    link.drive(speed, lead_speed + extra_speed, periods)
    return link.drive(speed, lead_speed, periods)


class SteppedWorld(RoadWorld):
    """The scenario's car turns each command into a target speed, which Gazebo's wheels follow."""

    def __init__(self, scenario: Scenario, link: Link) -> None:
        self._true, self._is_clear = link.reset(), False
        super().__init__(scenario)
        self._link, self._target = link, self._cars[0].speed
        self._take_a_leader(self._gaps[0])
        self._read()

    def _take_a_leader(self, gap: float) -> None:
        """The time that it takes to get there is no part of the episode."""
        self._is_clear = gap == math.inf
        start = Observation(0.0 if self._is_clear else gap, self._target, self._leader.speed)
        self._true = bring_to(start, self._link, self._true, self.dt)

    def move(self, time: float, commands: tuple[float, ...]) -> None:
        self._leader.advance(time)
        self._target = max(self._target + self._cars[0].actuate(commands[0]) * self.dt, 0.0)
        self._true = self._link.drive(self._target, self._leader.speed)
        if gap := self._leader.swap(time):
            self._take_a_leader(gap)

    def truth(self, car: int = 0) -> Observation:
        gap = math.inf if self._is_clear else self._true.gap
        return Observation(gap, max(self._true.speed, 0.0), max(self._true.lead_speed, 0.0))
