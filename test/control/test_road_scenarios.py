import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT, cli, trained

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.files import shipped
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario, with_sensor
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.baselines import Idm, LinearAcc
from fuzzy_speed_controller.learning.drives import drive, drive_matched, measure
from fuzzy_speed_controller.world.car import Car, CarSettings
from fuzzy_speed_controller.world.scenario import Event, Leader, Scenario, Wave
from fuzzy_speed_controller.world.traffic import emergency

ROAD = read_weights("road")
DATA = ROOT.parent / "shared/data"
TRACES = sorted(set(DATA.glob("*/*.csv")) - set(DATA.glob("sensors/*"))) or [
    pytest.param(None, marks=pytest.mark.skip("no ../shared"))
]
ESTIMATED = {"sensor.gap_noise": 0.2, "sensor.lead_speed": False}


def named(name, **changes):
    return change(read_scenario(str(name), TraceOptions()), changes)


def test_the_car_answers_after_its_delay_and_with_its_lag():
    car = Car(CarSettings(delay=0.2, lag=0.3), dt=0.01, speed=10, grade=0)
    speeds = [(car.advance(1.0), car.speed)[1] for _ in range(100)]
    assert speeds[19] == 10 < speeds[20]
    assert speeds[-1] == pytest.approx(10 + 0.8 - 0.3 * (1 - math.exp(-0.8 / 0.3)))


@pytest.fixture(scope="module")
def reckless(tmp_path_factory):
    """Weights trained to close the gap at any price."""
    recipe = tmp_path_factory.mktemp("recipe") / "bad.yaml"
    recipe.write_text("pairs: 4\nstep: [1, 1]\nterms: {haste: {of: speed, weight: 1}}")
    return trained(task="road", recipe=str(recipe), max_passes=5).latest


def crashes(weights, count, guarded=True):
    return sum(drive(weights, emergency(key), guarded).gap.min() <= 0 for key in range(count))


def test_the_guard_prevents_every_collision_whatever_the_weights(reckless):
    assert crashes(ROAD, 500) == crashes(reckless, 500) == 0
    assert crashes(ROAD, 60, guarded=False) > 0 and crashes(reckless, 20, guarded=False) > 0


def test_a_rough_sensor_causes_no_collision_in_emergencies():
    for key in range(300):
        scenario = with_sensor(replace(emergency(key, (1.5, 2.5)), seed=key), "rough")
        assert drive(ROAD, scenario).gap.min() > 0


@pytest.mark.parametrize("grade", [0, -0.1])
@pytest.mark.parametrize("sensing", [{}, ESTIMATED], ids=["given", "estimated"])
@pytest.mark.parametrize("name", ["stopped-car", "sudden-stop", "cut-in", "cut-out"])
def test_no_collision_in_the_hard_cases(name, sensing, grade):
    for seed in range(5 if sensing else 1):
        metrics = measure(drive(ROAD, named(name, grade=grade, seed=seed, **sensing)))
        assert metrics.min_gap > 1
        assert name != "cut-in" or metrics.hardest_braking <= 3.5


@pytest.mark.parametrize(("gap", "speed"), [(20, 25), (28, 22), (36, 20), (10, 28)])
@pytest.mark.parametrize("sensing", [{}, ESTIMATED], ids=["given", "estimated"])
def test_a_harmless_cut_in_gets_no_hard_braking(gap, speed, sensing):
    leader = Leader(25, (Event(3, "cut_in", speed, gap=gap),))
    metrics = measure(drive(ROAD, change(Scenario(duration=20, leader=leader), sensing)))
    assert metrics.hardest_braking <= 3.5
    assert sensing or (metrics.guard_share > 0) == (speed < 25)  # prompt only while we close on it


@pytest.mark.parametrize("name", shipped.names("scenarios"))
@pytest.mark.parametrize("sensor", ["", "rough"])
def test_every_shipped_scenario_is_driven_safely_and_comfortably(name, sensor):
    metrics = measure(drive(ROAD, with_sensor(named(name), sensor)))
    assert not metrics.collision and metrics.comfort_breaches == 0


@pytest.mark.parametrize("path", TRACES, ids=lambda path: path and path.stem[:16])
@pytest.mark.slow
def test_behind_real_traffic(path):
    metrics = measure(drive(ROAD, named(path)))
    assert not metrics.collision and metrics.guard_share < 0.01 and metrics.comfort_breaches == 0
    linear = drive_matched(LinearAcc, named(path), metrics.mean_time_gap).run
    assert metrics.rms_jerk < measure(linear).rms_jerk
    if path.parent.name == "openacc":
        ratios = measure(drive(ROAD, named(path, followers=10))).swing_ratios
        assert max(ratios) < 1.01 and math.prod(ratios) < 0.97


@pytest.mark.parametrize("period", [5, 12, 30, 60])
def test_a_platoon_damps_waves(period):
    leader = Leader(20, waves=(Wave(min(2, period / 8), period),))
    run = drive(ROAD, Scenario(duration=60 + 2 * period, followers=10, leader=leader))
    swings = np.std(
        [run.lead_speed[0], *run.speed], axis=1, where=np.arange(run.gap.shape[1]) > 600
    )
    assert (np.diff(swings) < 0).all()


@pytest.mark.parametrize("grade", [0, -0.1, 0.1])
@pytest.mark.parametrize("time_gap", [1.0, 2.5])
def test_the_gap_settles_at_the_formula(time_gap, grade):
    run = drive(ROAD, Scenario(duration=100, gap=80, time_gap=time_gap, grade=grade))
    assert run.gap[0, -1] == pytest.approx(3.5 + time_gap * 20, abs=0.2)


@pytest.mark.parametrize("grade", [0, -0.1])
def test_a_clear_road_is_driven_at_the_set_speed(grade):
    run = drive(ROAD, named("clear-road", grade=grade))
    assert run.speed[0, -1] == pytest.approx(30, abs=0.05) and run.speed.max() < 30.5


def test_it_closes_up_to_a_distant_parked_car_from_rest():
    run = drive(ROAD, Scenario(duration=90, speed=0, gap=190, leader=Leader(0)))
    assert 2 < run.gap[0, -1] < 5 and not run.guarded.any()


def test_it_drives_alike_from_5_to_100_hz():
    fine = drive(ROAD, named("stop-and-go", dt=0.01))
    for dt in (0.2, 0.05):
        run = drive(ROAD, named("stop-and-go", dt=dt))
        assert np.abs(run.speed[0] - fine.speed[0, :: round(dt / 0.01)]).max() < 0.35


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("measured", [True, False])
def test_it_stops_holds_and_moves_off(seed, measured):
    run = drive(ROAD, named("parked-car", seed=seed, **{"sensor.lead_speed": measured}))
    parked = run.gap[0, 300:900]
    assert parked.min() >= 2 and parked.max() <= 5 and np.ptp(parked) < 0.1
    delay = (np.argmax(run.speed[0, 900:] > 0.1) - np.argmax(run.lead_speed[0, 900:] > 0.1)) * 0.1
    assert 0 < delay <= (1.5 if measured else 1.95)  # an estimate needs time to be sure


def test_a_dead_sensor_ends_in_a_gentle_stop_and_driving_resumes():
    controller, car = Controller.load("road", set_speed=20), Car(CarSettings(), 0.1, 20, 0)

    def run(gap, seconds):
        commands = []
        for _ in range(seconds * 10):
            commands.append(controller.step(gap=gap, speed=car.speed, lead_speed=None, dt=0.1))
            car.advance(commands[-1])
        return commands

    run(math.inf, 5)
    assert (controller.status.state, car.speed) == ("cruising", pytest.approx(20))
    assert min(run(math.nan, 15)) > -2.5 and car.speed == 0
    assert controller.status[:2] == ("stopping", "invalid gap: nan")
    run(math.inf, 30)
    assert car.speed == pytest.approx(20, abs=0.1)


def test_a_scale_model_drives_as_the_full_size_car_does():
    big, small = Controller.load("road"), Controller.load("road", scale=0.1, set_speed=3)
    for gap in np.linspace(60, 20, 50):
        assert small.step(gap / 10, 2, 1.2, 0.1) == pytest.approx(big.step(gap, 20, 12, 0.1) / 10)


def test_the_rules_do_the_driving():
    silent = ROAD.with_theta(np.zeros(len(ROAD.policy.theta)))
    scenario = replace(named("clear-road"), duration=20)
    assert drive(silent, scenario).speed[0, -1] == pytest.approx(18)


def test_baselines_are_tuned_to_our_mean_time_gap(tmp_path):
    data = cli("drive", "stop-and-go", "--time-gap", 2, "--out", "d", "--json").data["controllers"]
    for name in ("idm", "acc"):
        assert data[name]["mean_time_gap"] == pytest.approx(
            data["fuzzy"]["mean_time_gap"], abs=0.01
        )
    assert (tmp_path / "d/drive.png").read_bytes().startswith(b"\x89PNG")
    steady, setting, _ = drive_matched(Idm, Scenario(duration=300), 2.0)
    assert steady.gap[0, -1] == pytest.approx((3.5 + 20 * setting) / math.sqrt(1 - 0.5**4))
