"""String stability: the gain from the leader's speed to ours, by a linear model of the loop.

Training uses this to keep the rules from amplifying a leader's oscillations. The report card
measures the same gain by driving.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Array
from ..control.envelope import BAND_SHARE, Envelope
from ..control.signals import USUAL_TIME_GAP, Situation
from ..control.weights import Weights
from ..perception.estimate import TREND_TIME
from ..world.scenario import Scenario
from ..world.slowing import pace
from .baselines import LinearAcc
from .episode import cruise_settings

TIME_GAPS = (1.0, 1.1, 1.2, 1.5, 2.0, 2.5)  # s
PERIODS = np.geomspace(5, 240, 24)  # s
_SPEEDS = (20.0, 10.0, 30.0)  # m/s
_PROBES = {"gap": 1.0, "lead_speed": 0.5, "lead_trend": 0.2}  # how far each is moved either way
PEDAL_TIME = 5.0  # s for which a leader keeps an acceleration, taken as a Gauss-Markov process
_FREQUENCIES = np.geomspace(0.05, 10, 24)  # rad/s
# The power of the leader's jerk in the band about each frequency.
_LEADERS_JERK = _FREQUENCIES**3 / (1 + (_FREQUENCIES * PEDAL_TIME) ** 2)

Spectrum = NDArray[np.complex128]


def damped_from(scenario: Scenario) -> float:
    """The time gap from which no swing should grow, in the scenario's car."""
    return min(round(1.2 + Envelope.of(cruise_settings(scenario)).excess, 1), TIME_GAPS[-1])


class StringStabilityModel:
    """`slopes` takes the rules' answers to the inputs `x`, and the rest take those slopes."""

    def __init__(self, weights: Weights, scenario: Scenario) -> None:
        self._weights, self._car = weights, scenario.car
        least, envelope = damped_from(scenario), Envelope.of(cruise_settings(scenario))
        speeds = [each * pace(scenario.car) for each in _SPEEDS]
        self._sizes = {name: size * pace(scenario.car) for name, size in _PROBES.items()}
        # Where the guard sets the target gap, it is no straight line in the speed.
        straight = all(
            envelope._replace(time_gap=least).target_gap(v) == envelope.standstill_gap + least * v
            for v in speeds
        )
        self._cases = [
            (envelope._replace(time_gap=time_gap), speed)
            for time_gap in (least, *(each for each in TIME_GAPS if each > least))
            for speed in (speeds[:1] if straight else speeds)
        ]
        self.time_gaps = [envelope.time_gap for envelope, _ in self._cases]
        self.x = np.vstack([self._probes(*each) for each in self._cases])

    def _probes(self, envelope: Envelope, speed: float) -> Array:
        weights, target = self._weights, envelope.target_gap(speed)

        def around(gap: float, names: Iterable[str] = _PROBES) -> Array:
            steady = Situation(gap, speed, speed, target, target * BAND_SHARE, envelope.time_gap)
            moved = (
                steady._replace(**{name: getattr(steady, name) + sign * self._sizes[name]})
                for name in names
                for sign in (1, -1)
            )
            return np.array([weights.inputs(each) for each in moved])

        # Rules that brake harder than they accelerate swing about a longer gap.
        y = weights.policy.y_g(around(target))
        by_gap = max((y[0] - y[1]) / 2 / self._sizes["gap"], 1e-3)
        settled = target - float(np.clip(y[2:].sum() / 4 / by_gap, -5, 5))
        return np.vstack([around(settled), around(target + self._sizes["gap"], ["gap"])])

    def slopes(self, y: Array) -> Array:
        """Of the answer by each of `_PROBES` and then by a long gap, for each case."""
        scale = self._weights.policy.rule_base.output.scale
        pairs = y.reshape(len(self._cases), -1, 2) * scale
        sizes = np.array([*self._sizes.values(), self._sizes["gap"]])
        return np.asarray((pairs[..., 0] - pairs[..., 1]) / 2 / sizes)

    def gains(self, slopes: Array) -> Array:
        """For each of `time_gaps`, by periods."""
        s, cases = 2j * np.pi / PERIODS, zip(self._cases, slopes, strict=True)
        return np.array([self._gain(*case, by, s) for case, by in cases])

    def gains_at_a_long_gap(self, slopes: Array) -> Array:
        """Rules that hold a long gap less firmly than a short one swing about the long one."""
        slopes = slopes.copy()
        slopes[:, 0] = np.minimum(slopes[:, 0], slopes[:, -1])
        return self.gains(slopes)

    def jerk_ratios(self, slopes: Array) -> list[float]:
        """Our RMS jerk over the linear ACC's, at the usual time gap."""
        usual = min(each for each in self.time_gaps if each >= USUAL_TIME_GAP)
        cases = zip(self._cases, slopes, strict=True)
        return [self._jerk_ratio(*case, by) for case, by in cases if case[0].time_gap == usual]

    def _jerk_ratio(self, envelope: Envelope, speed: float, slopes: Array) -> float:
        s = 1j * _FREQUENCIES
        ours = self._gain(envelope, speed, slopes, s)
        lead = LinearAcc.BY_GAP / s + LinearAcc.BY_SPEED
        same_gap = (envelope.target_gap(speed) - envelope.standstill_gap) / speed
        own, car = lead + LinearAcc.BY_GAP * same_gap, self._speed_by_command(s)
        theirs = np.abs(car * lead / (1 + car * own))
        return float(np.sqrt(ours**2 @ _LEADERS_JERK / (theirs**2 @ _LEADERS_JERK)))

    def _speed_by_command(self, s: Spectrum) -> Spectrum:
        delay = self._car.delay + self._weights.period / 2
        return np.asarray(np.exp(-s * delay) / (1 + self._car.lag * s) / s)

    def _gain(self, envelope: Envelope, speed: float, slopes: Array, s: Spectrum) -> Array:
        """The transfer function from the leader's speed to ours."""
        by_gap, by_speed, by_trend, _ = slopes
        smoothing = 1 + 2 * self._weights.policy.constants.smoothing * self._weights.period * s
        ahead, stage = envelope.excess, 1 / (1 + envelope.response / 2 * s)
        own = by_speed + by_gap * envelope.time_gap_at(speed)
        forecast = ahead * (stage + stage**2) / 2 * (own + by_gap * ahead / 2)
        loop = self._speed_by_command(s) / (smoothing * envelope.softening + forecast)
        closing = by_gap * (1 / s + ahead)
        lead = closing + by_speed + by_trend * s / (1 + TREND_TIME * s)
        return np.asarray(np.abs(loop * lead / (1 + loop * (closing + own))))
