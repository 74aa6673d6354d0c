"""The likeliest parameters of a model, and how sure they are."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..base import interrupts
from ..base.arrays import Array
from .models import LEAST_HOLD, SEPARATE_TIMES, SIDES, Model, Values
from .noise import Noise

LONGEST = 3.0  # s of delay, or of lag
# A simpler model is rejected if it is worse by this chi-squared.
EVIDENT = 25.0
DISTINCT = 0.1  # s by which the engine's response must differ from the brakes' to be fitted apart
_BOUNDS = {"delay": (0.0, LONGEST), "lag": (1e-3, LONGEST), "speed_gain": (0.5, 2.0)}
_BOUNDS |= {name: _BOUNDS[like] for name, like in SEPARATE_TIMES.items()}
_POSITIVE = (1e-4, 1e3)  # the bounds of all the others
_FIRST_DELAYS = (0.03, 0.25, 0.55, 1.0, 1.6)  # s
_FIRST_LAGS = (0.05, 0.2, 0.6, 1.2)  # s
_FIRST_LIMITS = np.geomspace(0.1, 20, 24).tolist()  # m/s^2
# Beyond this, an error counts linearly, as in Huber's loss.
_OUTLYING = 3.0  # standard deviations
# A lag as short as this may be over between two samples.
_BRIEF = 0.1  # s
_VAGUEST = 100.0  # the standard error of what the drive says nothing about


class Estimate(NamedTuple):
    values: Values
    cost: float  # chi-squared
    free: list[str]
    covariance: Array  # of those

    def error(self, *names: str) -> float:
        """The standard error of the sum of some parameters."""
        chosen = np.isin(self.free, names).astype(float)
        return math.sqrt(max(chosen @ self.covariance @ chosen, 0.0))


def engine_response(values: Values) -> float:
    """Its delay plus its lag, in s."""
    return values.get("engine_delay", values["delay"]) + values.get("engine_lag", values["lag"])


class Fit:
    """`best` has every parameter free. `given` tells how much worse a simpler model is."""

    def __init__(self, model: Model) -> None:
        self.model, self._noise = model, Noise(model.samples)
        values, free = self._start()
        # The noise is what the model leaves, and weighs its errors in turn. A gain is freed last,
        # as one that is far too high leaves every command at the limit and has no way back.
        for held in ([side.gain for side in SIDES], []):
            moved = [name for name in free if name not in held]
            values = self._solve(self._searched(values, free), moved).values
            self._noise.adapt(self.missed(values))
        self.best = self._solve(values, free)
        if better := self._past_a_stall(self.best):
            self._noise.adapt(self.missed(better.values))
            self.best = self._solve(better.values, free)
        self._part_the_engine_from_the_brakes()

    def _part_the_engine_from_the_brakes(self) -> None:
        """Give each its own times, if the drive shows that they differ."""
        simple = self.best
        names = ["engine_lag"] if self.model.log.kind == "speed" else list(SEPARATE_TIMES)
        values = simple.values | {name: simple.values[SEPARATE_TIMES[name]] for name in names}
        parted = self._solve(values, [*simple.free, *names])
        brakes = parted.values["delay"] + parted.values["lag"]
        is_distinct = abs(engine_response(parted.values) - brakes) > DISTINCT
        if is_distinct and simple.cost - parted.cost > EVIDENT:
            self._noise.adapt(self.missed(parted.values))
            self.best = self._solve(self._searched(parted.values, parted.free), parted.free)

    def missed(self, values: Values) -> Array:
        return self.model.log.speeds - self.model.speeds(values)

    @property
    def surprise(self) -> float:
        return self._noise.surprise(self.missed(self.best.values))

    def given(self, fixed: Values) -> Estimate:
        free = [name for name in self.best.free if name not in fixed]
        found = self._solve(self.best.values | fixed, free)
        is_rejected = found.cost - self.best.cost > EVIDENT
        return (is_rejected and self._past_a_stall(found)) or found

    def _past_a_stall(self, found: Estimate) -> Estimate | None:
        """The dogleg method can stall at a bound, such as a delay of 0, so another checks it."""
        checked = self._solve(found.values, found.free, method="trf")
        return checked if found.cost - checked.cost > EVIDENT else None

    def cost_of_no_answer(self) -> float:
        """The cost for a car that ignores the commands, and speeds up as it likes."""
        noise, speeds = Noise(self.model.samples, hilly=math.inf), self.model.log.speeds
        noise.adapt(speeds)
        return 2 * (noise.surprise(speeds) - self.surprise) * int(self.model.samples.usable.sum())

    def _start(self) -> tuple[Values, list[str]]:
        model, samples = self.model, self.model.samples
        values, free = {"delay": 0.2, "lag": 0.3}, ["delay", "lag"]
        values |= {side.gain: 1.0 for side in SIDES} | {side.limit: math.inf for side in SIDES}
        if model.log.kind == "speed":
            more = {"speed_gain": 1.0, "top_speed": 1.5 * samples.top_speed}
            more |= {side.limit: _FIRST_LIMITS[-1] for side in SIDES}
        else:
            more = {"drag": 0.01}
        for side in SIDES:
            more |= dict.fromkeys(model.rises(side), 0.5)
            if model.log.kind == "acceleration" and samples.highest(side.sign, LEAST_HOLD):
                more |= {side.gain: 1.0, side.limit: _FIRST_LIMITS[-1]}
        return values | more, [*free, *more]

    def _searched(self, values: Values, free: list[str]) -> Values:
        """A limit that is never reached has no gradient, and a delay has local minima."""

        def best_of(name: str, tries: Iterable[float]) -> Values:
            others = (values | {name: each} for each in tries)
            return min([values, *others], key=lambda each: float(np.sum(self._errors(each) ** 2)))

        for side in SIDES:
            values = best_of(side.limit, _FIRST_LIMITS if side.limit in free else ())
        values = best_of("top_speed", [self.model.samples.top_speed] * ("top_speed" in free))
        values = best_of("delay", _FIRST_DELAYS)
        return best_of("lag", _FIRST_LAGS)

    def _errors(self, values: Values) -> Array:
        interrupts.check()
        return self._noise.innovations(self.missed(values))

    def _solve(self, values: Values, free: list[str], method: str = "dogbox") -> Estimate:
        low, high = np.array([_BOUNDS.get(name, _POSITIVE) for name in free]).T
        found = least_squares(
            lambda x: self._errors(values | dict(zip(free, x.tolist(), strict=True))),
            np.clip([values[name] for name in free], low, high),
            bounds=(low, high),
            method=method,
            loss="soft_l1",
            f_scale=_OUTLYING,
            ftol=1e-5,
            max_nfev=40,
        )
        values, slopes = values | dict(zip(free, found.x.tolist(), strict=True)), found.jac
        if self.model.log.kind == "speed" and values["lag"] < _BRIEF / 2:
            # No sample changes with a slightly longer response, so take a secant.
            for name in ("delay", "lag"):
                longer = self._errors(values | {name: values[name] + _BRIEF})
                slopes[:, free.index(name)] = (longer - found.fun) / _BRIEF
        information = slopes.T @ slopes + np.eye(len(free)) / _VAGUEST**2
        return Estimate(values, 2 * float(found.cost), free, np.linalg.inv(information))
