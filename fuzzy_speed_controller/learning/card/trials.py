"""The drives behind a report card. Each takes the weights and one small case, to run anywhere."""

from dataclasses import dataclass, replace

from ...control.weights import Weights
from ...world.scenario import STANDSTILL_GAP, Leader, Scenario, Wave
from ...world.sensor import SensorSettings
from ..baselines import BASELINES
from ..drives import Metrics, drive, drive_matched, measure
from ..episode import cruise_settings

FAR_SIGHTED = SensorSettings(range=1000)


@dataclass(frozen=True)
class Stop:
    speed: float  # m/s
    gap: float  # m
    steady: float  # m/s^2 that would do, from the end of the response time
    hardest: float  # m/s^2, commanded
    least_gap: float  # m


def swing_gain(weights: Weights, case: Scenario, swing: tuple[float, float, float]) -> float:
    """The deviation of our speed over the leader's, in one period after the start has died away."""
    time_gap, speed, period = swing
    settling = 30 + 20 * cruise_settings(case).response_time
    amplitude = min(1.0, min(case.car.max_acceleration, 2) * period / 16)
    leader = Leader(speed, waves=(Wave(amplitude, period),))
    scenario = Scenario(duration=settling + period, time_gap=time_gap, leader=leader, car=case.car)
    run = drive(weights, replace(scenario, sensor=FAR_SIGHTED))
    last = slice(-round(period / run.dt), None)
    return float(run.speed[0, last].std() / run.lead_speed[0, last].std())


def stop_behind(weights: Weights, case: Scenario, start: tuple[float, float]) -> Stop:
    """A standing car, without the guard. A slow car sees it that much sooner."""
    speed, response = start[0], cruise_settings(case).response_time
    gap = start[1] + speed * max(response - 0.5, 0.0)
    scenario = Scenario(speed=speed, set_speed=speed, gap=gap, leader=Leader(0), car=case.car)
    found = measure(drive(weights, replace(scenario, sensor=FAR_SIGHTED), guarded=False))
    steady = speed**2 / (2 * (gap - STANDSTILL_GAP - speed * response))
    return Stop(speed, gap, steady, found.hardest_braking, found.min_gap or 0.0)


def alone(weights: Weights, scenario: Scenario) -> Metrics:
    return measure(drive(weights, scenario))


def beside_baselines(weights: Weights, scenario: Scenario) -> dict[str, Metrics]:
    """All at our mean time gap."""
    ours = alone(weights, scenario)
    return {"fuzzy": ours} | {
        name: measure(drive_matched(kind, scenario, ours.mean_time_gap).run)
        for name, kind in BASELINES.items()
    }
