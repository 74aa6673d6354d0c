"""Whether a shorter gap or faster closing can ever raise the command."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ...control.envelope import BAND_SHARE
from ...control.signals import Situation
from ...control.weights import Weights
from ...world.scenario import STANDSTILL_GAP

_GAPS = np.geomspace(300, 1, 40)  # m, ever shorter
_CLOSING = np.sinh(np.linspace(-3.5, 4.4, 33))  # m/s, ever faster and finest about 0
_SPEEDS = (0, 2, 5, 10, 20, 30, 40)  # m/s
_TIME_GAPS = (1.0, 1.5, 2.5)  # s
_TRENDS = (0.0, -2.0)  # m/s^2
_TOLERANCE = 1e-4  # m/s^2


@dataclass(frozen=True)
class Rise:
    """The worst: from this situation to the next on the grid, the command goes up."""

    rise: float  # m/s^2
    gap: float  # m
    speed: float  # m/s
    lead_speed: float  # m/s
    time_gap: float  # s


def worst_rises(weights: Weights, pace: float = 1.0) -> dict[str, Rise | None]:
    """`pace` is the factor on the speeds, for a slow car."""
    speeds, closing = [each * pace for each in _SPEEDS], _CLOSING * pace
    worst: dict[str, Rise | None] = {"gap": None, "closing_speed": None}
    for speed, time_gap, trend in product(speeds, _TIME_GAPS, _TRENDS):
        target, leads = STANDSTILL_GAP + time_gap * speed, np.maximum(speed - closing, 0).tolist()
        x = [
            weights.inputs(
                Situation(gap, speed, lead, target, target * BAND_SHARE, time_gap, trend)
            )
            for gap in _GAPS.tolist()
            for lead in leads
        ]
        y = weights.policy.y_g(np.array(x)).reshape(len(_GAPS), -1)
        for axis, (name, before) in enumerate(worst.items()):
            rises = np.diff(y, axis=axis) * weights.policy.rule_base.output.scale
            row, column = np.unravel_index(rises.argmax(), rises.shape)
            if (rise := float(rises.max())) > (before.rise if before else _TOLERANCE):
                worst[name] = Rise(rise, float(_GAPS[row]), speed, leads[column], time_gap)
    return worst
