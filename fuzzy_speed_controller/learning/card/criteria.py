"""Run the report card's trials, and judge them by its criteria."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from ...base.pool import Spread
from ...control.weights import Weights
from ...world.scenario import Scenario
from ...world.sensor import SensorSettings
from ...world.slowing import for_car, pace
from ...world.traffic import generate
from ..drives import Metrics
from ..string_stability import TIME_GAPS, damped_from
from .manoeuvres import Sweep, sweeps
from .monotonicity import Rise, worst_rises
from .trials import STOPS, Stop, alone, beside_baselines, stop_behind, string_gain

PERIODS = (5.0, 8.0, 12.0, 18.0, 27.0, 40.0, 60.0, 120.0, 240.0)  # s
MOST_GAIN = 1.01
UNFELT_JERK = 0.3  # m/s^3 RMS
_SPEED = 20.0  # m/s
_OTHER_SPEEDS = (10.0, 30.0)  # m/s, tried only at the deciding time gap
_TRAFFIC = range(1000, 1006)  # the numbers of the generated drives
_TRAFFIC_TIME = 100.0  # s of each


@dataclass(frozen=True)
class Ride:
    rms_jerk: float  # m/s^3, the mean over the drives
    close_call_time: float  # s, their sum
    collisions: int


@dataclass(frozen=True)
class StringGains:
    time_gap: float  # s
    gains: tuple[float, ...]  # the worst over the speeds, for each of PERIODS


@dataclass(frozen=True)
class Card:
    case: Scenario  # whose car it is for, and whose sensor is the "rough" one
    rises: dict[str, Rise | None]
    string_stability: tuple[StringGains, ...]
    stops: tuple[Stop, ...]
    scenarios: dict[str, dict[str, Metrics]]  # by name, then sensor
    rides: dict[str, dict[str, Ride]]  # by sensor, then controller
    manoeuvres: dict[str, Sweep]

    @property
    def least_time_gap(self) -> float | None:
        """The least time gap from which a platoon is string stable."""
        least = None
        for each in reversed(self.string_stability):
            if max(each.gains) > MOST_GAIN:
                break
            least = each.time_gap
        return least

    @property
    def harmless_jerk(self) -> float:
        """In m/s^3. In a slow car most jerk is from the brake that holds it, and not the rules'."""
        return UNFELT_JERK * (1 - pace(self.case.car))

    @property
    def criteria(self) -> dict[str, bool]:
        return {
            "monotone": not any(self.rises.values()),
            "swings": (self.least_time_gap or float("inf")) <= damped_from(self.case),
            "standing car": all(stop.passed for stop in self.stops),
            **{name: sweep.passed for name, sweep in self.manoeuvres.items()},
            "scenarios": not any(
                each.collision for both in self.scenarios.values() for each in both.values()
            ),
            "ride": all(
                not ride["fuzzy"].collisions
                and (
                    ride["acc"].collisions
                    or ride["fuzzy"].rms_jerk <= max(ride["acc"].rms_jerk, self.harmless_jerk)
                )
                for ride in self.rides.values()
            ),
        }


def report_card(
    weights: Weights, case: Scenario, scenarios: dict[str, Scenario], spread: Spread = map
) -> Card:
    sensors = {"clean": SensorSettings(), "rough": case.sensor}

    def fitted(scenario: Scenario, sensor: SensorSettings) -> Scenario:
        sensor = replace(sensor, dropouts=scenario.sensor.dropouts)
        return replace(for_car(scenario, case.car), sensor=sensor)

    drives = [fitted(*each) for each in product(scenarios.values(), sensors.values())]
    driven = iter(spread(partial(alone, weights), drives))
    by_name = {name: {sensor: next(driven) for sensor in sensors} for name in scenarios}
    traffic = [
        replace(generate(key, key % 3, _TRAFFIC_TIME, 2), gap=None, time_gap=1.5, seed=key)
        for key in _TRAFFIC
    ]
    rides = {
        name: _rides(weights, [fitted(each, sensor) for each in traffic], spread)
        for name, sensor in sensors.items()
    }
    stops = tuple(spread(partial(stop_behind, weights, case), STOPS))
    string_stability = _string_stability(weights, case, spread)
    manoeuvres = sweeps(weights, case.car, spread)
    return Card(
        case,
        worst_rises(weights, pace(case.car)),
        string_stability,
        stops,
        by_name,
        rides,
        manoeuvres,
    )


def _string_stability(weights: Weights, case: Scenario, spread: Spread) -> tuple[StringGains, ...]:
    deciding = damped_from(case)
    time_gaps = sorted({*TIME_GAPS, deciding})
    starts = [*product(time_gaps, [_SPEED]), *product([deciding], _OTHER_SPEEDS)]
    trials = [(*start, period) for start in starts for period in PERIODS]
    worst: dict[tuple[float, float], float] = {}
    gains = spread(partial(string_gain, weights, case), trials)
    for (time_gap, _, period), gain in zip(trials, gains, strict=True):
        worst[time_gap, period] = max(worst.get((time_gap, period), 0.0), gain)
    return tuple(StringGains(h, tuple(worst[h, period] for period in PERIODS)) for h in time_gaps)


def _rides(weights: Weights, traffic: list[Scenario], spread: Spread) -> dict[str, Ride]:
    results: list[dict[str, Metrics]] = list(spread(partial(beside_baselines, weights), traffic))
    return {
        name: Ride(
            sum(each[name].rms_jerk for each in results) / len(results),
            sum(each[name].close_call_time for each in results),
            sum(each[name].collision for each in results),
        )
        for name in results[0]
    }
