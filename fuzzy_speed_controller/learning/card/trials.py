"""The drives behind a report card. Each takes the weights and one small case, to run anywhere."""

from dataclasses import dataclass, replace

from ...control.comfort import FAST, comfortable
from ...control.envelope import USUAL_RESPONSE
from ...control.follower import Decision
from ...control.modes import STANDING
from ...control.weights import Weights
from ...world.car import CarSettings
from ...world.observation import Observation
from ...world.scenario import STANDSTILL_GAP, Leader, Scenario, Wave
from ...world.sensor import SensorSettings
from ...world.slowing import for_car, pace, slowed_gap
from ..baselines import BASELINES, Baseline
from ..drives import Metrics, drive, drive_baseline, drive_matched, measure
from ..episode import cruise_settings

FAR_SIGHTED = SensorSettings(range=1000)
STOPS = ((30.0, 250.0), (22.0, 100.0), (15.0, 80.0))  # m/s, and m to a standing car
MOST_EXTRA_BRAKING = 1.0  # m/s^2
LEAST_GAP = 2.0  # m


@dataclass(frozen=True)
class Stop:
    speed: float  # m/s
    gap: float  # m
    steady: float  # m/s^2 that would do, from the end of the response time
    hardest: float  # m/s^2, commanded
    least_gap: float  # m
    baseline: float | None = None  # the better one's hardest, if the car cannot meet the criterion

    @property
    def passed(self) -> bool:
        if self.baseline is not None:
            return self.hardest <= self.baseline and self.least_gap > 0
        return self.hardest <= self.steady + MOST_EXTRA_BRAKING and self.least_gap >= LEAST_GAP


class _Hardest(Baseline):
    """Brakes at once, as hard as the comfort limits allow. No rules can stop sooner."""

    def step(self, reading: Observation, dt: float) -> Decision:
        self._command, _ = comfortable(-FAST.braking, self._command, reading.speed, dt)
        return Decision(self._command)


def string_gain(weights: Weights, case: Scenario, swing: tuple[float, float, float]) -> float:
    """The deviation of our speed over the leader's, in one period after the start has died away."""
    time_gap, speed, period = swing
    settling = 30 + 20 * cruise_settings(case).response_time
    amplitude = min(1.0, min(case.car.max_acceleration, 2) * period / 16)
    leader = Leader(speed, waves=(Wave(amplitude, period),))
    scenario = Scenario(duration=settling + period, time_gap=time_gap, leader=leader)
    run = drive(weights, replace(for_car(scenario, case.car), sensor=FAR_SIGHTED))
    last = slice(-round(period / run.dt), None)
    return float(run.speed[0, last].std() / run.lead_speed[0, last].std())


def approach(start: tuple[float, float], car: CarSettings, response: float) -> tuple[float, float]:
    """The speed and the gap for this car. One that answers late sees the obstacle sooner."""
    speed, gap = start[0] * pace(car), slowed_gap(start[1], pace(car))
    return speed, gap + speed * max(response - USUAL_RESPONSE, 0.0)


def steady_braking(speed: float, gap: float, response: float) -> float:
    return speed**2 / (2 * (gap - STANDSTILL_GAP - speed * response))


def stop_behind(weights: Weights, case: Scenario, start: tuple[float, float]) -> Stop:
    """A standing car, without the guard."""
    response = cruise_settings(case).response_time
    speed, gap = approach(start, case.car, response)
    scenario = Scenario(
        speed=speed, set_speed=speed, gap=gap, leader=Leader(0), car=case.car, sensor=FAR_SIGHTED
    )
    run = drive(weights, scenario, guarded=False)
    # The brake that holds a standing car is no work of the rules.
    hardest = max(-float(run.command[0, run.speed[0] > STANDING].min(initial=0.0)), 0.0)
    steady = steady_braking(speed, gap, response)
    stop = Stop(speed, gap, steady, hardest, float(run.gap.min()))
    if stop.passed or drive_baseline(_Hardest, scenario, None, "ours").gap.min() >= LEAST_GAP:
        return stop
    runs = (measure(drive_baseline(kind, scenario, None, "ours")) for kind in BASELINES.values())
    stopped = [min(run.hardest_braking, case.car.max_braking) for run in runs if not run.collision]
    return replace(stop, baseline=min(stopped, default=case.car.max_braking))


def alone(weights: Weights, scenario: Scenario) -> Metrics:
    return measure(drive(weights, scenario))


def beside_baselines(weights: Weights, scenario: Scenario) -> dict[str, Metrics]:
    """All at our mean time gap."""
    ours = alone(weights, scenario)
    return {"fuzzy": ours} | {
        name: measure(drive_matched(kind, scenario, ours.mean_time_gap).run)
        for name, kind in BASELINES.items()
    }
