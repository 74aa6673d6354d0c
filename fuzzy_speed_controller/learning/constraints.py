"""What road rules must do whatever the reward: damp swings, brake evenly, finish and keep up.

The reward trades a driver's wishes against each other. These are the bounds of that trade.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..control.envelope import BAND_SHARE, Envelope
from ..control.signals import Situation
from ..control.weights import Weights
from ..world.scenario import Scenario
from .episode import cruise_settings
from .swings import PERIODS, SwingModel

HOLDING = 1.003  # the most gain for any swing
FADING = 0.999  # the most for quick swings, beyond the least time gap
QUICK = 65.0  # s of period
# The braking that a standing car needs, and bounds on the answer. Too little, and the need grows.
EVEN_BRAKING = {1.5: (1.0, 2.2), 2.1: (2.1, 3.0), 3.2: (3.35, math.inf)}  # m/s^2
FINISHING_GAIN = 0.21  # m/s^2 for each metre by which a stop has ended short, at the least
ROLLING_IN = 0.45  # m/s in the last metre of a stop, at which the car brakes by no more than this:
ROLLING_IN_BRAKING = 0.145  # m/s^2. More ends in a crawl.
CLOSING_RATE = 0.14  # of a gap that is too long, which is closed each second at the least
# Our speed in m/s and a leader's steady acceleration in m/s^2, and the least answer to them.
KEEPING_UP = {(4.0, 1.5): 1.17, (10.0, 1.5): 1.35, (10.0, 3.0): 2.2}  # m/s^2


class Demand(NamedTuple):
    situation: Situation
    least: float  # m/s^2 of acceleration
    most: float = math.inf


def _demands(envelope: Envelope) -> Iterator[Demand]:
    time_gap = envelope.time_gap

    def at(gap: float, speed: float, lead_speed: float, trend: float = 0.0) -> Situation:
        target = envelope.target_gap(speed)
        return Situation(gap, speed, lead_speed, target, target * BAND_SHARE, time_gap, trend)

    for speed in (15.0, 22.0, 30.0):
        for needed, (least, most) in EVEN_BRAKING.items():
            yield Demand(
                at(envelope.standstill_gap + speed**2 / (2 * needed), speed, 0.0), -most, -least
            )
    yield Demand(at(envelope.standstill_gap + 1, 0.0, 0.0), FINISHING_GAIN)
    yield Demand(at(envelope.standstill_gap + 1, ROLLING_IN, 0.0), -ROLLING_IN_BRAKING)
    yield Demand(at(envelope.target_gap(20) + 10, 20.0, 20 - 10 * CLOSING_RATE), 0.0)
    for (speed, rate), least in KEEPING_UP.items():
        yield Demand(at(envelope.target_gap(speed), speed, speed + time_gap * rate, rate), least)


class Constraints:
    """`excess` takes the rules' answers to `x`, so its gradient follows from theirs."""

    def __init__(self, weights: Weights, case: Scenario) -> None:
        self._swings, self._scale = SwingModel(weights, case), weights.policy.rule_base.output.scale
        situations, least, most = zip(*_demands(Envelope.of(cruise_settings(case))), strict=True)
        self._least, self._most = np.array(least), np.array(most)
        # At the least time gap, swings only hold their own. At longer ones the quicker fade.
        longer = np.array(self._swings.time_gaps) > self._swings.time_gaps[0]
        self._most_gains = np.where(np.outer(longer, PERIODS < QUICK), FADING, HOLDING)
        self.x = np.vstack([[weights.inputs(each) for each in situations], self._swings.x])

    def excess(self, y: Array) -> Array:
        """Positive for each constraint that is broken."""
        answers, probes = np.split(y, [len(self._least)])
        gains = self._swings.gains(probes) - self._most_gains
        asked = answers * self._scale
        beyond = np.concatenate([self._least - asked, asked - self._most, gains.ravel()])
        return np.asarray(beyond[np.isfinite(beyond)])
