"""What road rules must do whatever the reward: damp swings, and stop evenly for a standing car."""

import numpy as np

from ..base.arrays import Array
from ..control.envelope import BAND_SHARE, Envelope
from ..control.signals import Situation
from ..control.weights import Weights
from ..world.scenario import Scenario
from .episode import cruise_settings
from .swings import PERIODS, SwingModel

_HOLDING, _FADING, _QUICK = 1.003, 0.999, 65.0  # gains; s
_SPEEDS = (10.0, 16.0, 22.0, 30.0)  # m/s
# The braking that a standing car needs, and bounds on the answer. Too little, and the need grows.
_BRAKING = {1.5: (0.0, 2.55), 2.1: (2.25, 9.0), 3.2: (3.3, 9.0)}  # m/s^2


class Constraints:
    """`excess` takes the rules' answers to `x`, so its gradient follows from theirs."""

    def __init__(self, weights: Weights, case: Scenario) -> None:
        self._swings, self._scale = SwingModel(weights, case), weights.policy.rule_base.output.scale
        envelope = Envelope.of(cruise_settings(case))
        stops = [
            Situation(2 + speed**2 / (2 * needed), speed, 0.0, target, target * BAND_SHARE)
            for speed in _SPEEDS
            for target in [envelope.target_gap(speed)]
            for needed in _BRAKING
        ]
        self._least, self._most = np.array(list(_BRAKING.values()) * len(_SPEEDS)).T
        # At the least time gap, swings only hold their own. At longer ones the quicker fade.
        longer = np.array(self._swings.time_gaps) > self._swings.time_gaps[0]
        self._most_gains = np.where(np.outer(longer, PERIODS < _QUICK), _FADING, _HOLDING)
        self.x = np.vstack([[weights.inputs(each) for each in stops], self._swings.x])

    def excess(self, y: Array) -> Array:
        """Positive for each constraint that is broken."""
        stops, probes = np.split(y, [len(self._least)])
        gains = self._swings.gains(probes) - self._most_gains
        braking = -stops * self._scale
        return np.concatenate([self._least - braking, braking - self._most, gains.ravel()])
