"""What a drive has shown of a car, and what it has not."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array
from .samples import Kind, Samples, interval_of, noise_of

Curve = list[tuple[float, float]]  # pedals from 0 to 1, and the m/s^2 that each gives

FIGURES = ("delay", "lag", "max_acceleration", "max_braking", "top_speed")  # in SI units
# The user is told if the car gives less than this share of what is asked.
SHORTFALL = 0.85
NOISE_ALLOWANCE = 1.2  # times the estimated noise, which is never exact
# The picture takes the slope as steady for this long. A shorter window would hide a poor fit.
_WINDOW = 8.0  # s


@dataclass
class Findings:
    kind: Kind
    samples: Samples | None = None
    modelled: Array | None = None  # m/s at the samples' times, on the level
    shown: dict[str, float] = field(default_factory=dict)  # some of the FIGURES
    errors: dict[str, float] = field(default_factory=dict)  # their standard errors
    not_shown: dict[str, str] = field(default_factory=dict)  # why, for the others
    curves: dict[str, Curve] = field(default_factory=dict)  # by "throttle" and "brake"
    gains: dict[str, float] = field(default_factory=dict)  # the same: what is given over asked
    notes: list[str] = field(default_factory=list)

    @property
    def car(self) -> dict[str, float | None]:
        return {name: self.shown.get(name) for name in FIGURES}

    def show(self, name: str, value: float, error: float) -> None:
        self.shown[name], self.errors[name] = round(value, 3), round(error, 3)

    def with_nothing_shown(self, why: str) -> "Findings":
        self.not_shown = dict.fromkeys(FIGURES, why)
        return self

    def share_missed(self) -> float:
        """The share of the RMS change in acceleration, second by second, that the model misses.

        The sensor's noise is taken out, and a slope changes too slowly to count.
        """
        assert self.samples and self.modelled is not None
        log, unusable = self.samples.log, np.append(0, np.cumsum(~self.samples.usable))
        apart = max(round(1 / interval_of(log)), 1)  # samples in a second
        counted = unusable[2 * apart :] == unusable[: -2 * apart]

        def power(speeds: Array) -> float:
            bends = speeds[2 * apart :] - 2 * speeds[apart:-apart] + speeds[: -2 * apart]
            return float(np.mean(bends[counted] ** 2)) if counted.any() else 0.0

        of_noise = 6 * (NOISE_ALLOWANCE * noise_of(log.speeds)) ** 2
        missed, whole = power(log.speeds - self.modelled) - of_noise, power(log.speeds)
        return min(math.sqrt(missed / whole), 1.0) if missed > 0 and whole else 0.0

    def fitted_speeds(self) -> Array:
        """The model's, with a start and a slope for each window; NaN where the fit did not look."""
        assert self.samples and self.modelled is not None
        times, usable = self.samples.log.times, self.samples.usable
        missed, fitted = self.samples.log.speeds - self.modelled, np.full(len(times), np.nan)
        for run in np.split(np.arange(len(times)), np.flatnonzero(~usable) + 1):
            windows = int((times[run[-1]] - times[run[0]]) // _WINDOW) + 1
            for part in np.array_split(run, windows):
                if len(part) > 2:
                    since = times[part] - times[part[0]]
                    line = np.polyval(np.polyfit(since, missed[part], 1), since)
                    fitted[part] = self.modelled[part] + line * (self.kind != "speed")
        return fitted
