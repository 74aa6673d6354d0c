"""What the world can do to a reading, and the profiles that ask for it."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import cli

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario, with_sensor
from fuzzy_speed_controller.learning.baselines import FILTERS, LinearAcc
from fuzzy_speed_controller.learning.drives import drive_baseline, drive_matched, rms_jerk
from fuzzy_speed_controller.ros.launching.bringup import FOLLOW
from fuzzy_speed_controller.world.car import Car, CarSettings
from fuzzy_speed_controller.world.observation import Observation
from fuzzy_speed_controller.world.sensor import Sensor, SensorSettings


def read(gaps, **settings):
    sensor = Sensor(SensorSettings(**settings), 0.1, random.Random(0))
    readings = [sensor.read(Observation(gap, 10, 9), n / 10) for n, gap in enumerate(gaps)]
    return np.array(readings)[:, 0]


def test_misses_are_inf():
    assert np.isinf(read([30] * 5000, miss_rate=0.1)).mean() == pytest.approx(0.1, abs=0.015)


def test_ghosts_stand_before_the_leader_for_their_duration():
    gaps = read([80] * 36_000, ghost_rate=1)
    first = np.flatnonzero((gaps[1:-2] < 80) & (gaps[:-3] == 80)) + 1
    assert 40 < len(first) < 80 and (gaps[first + 2] == 80).all()
    assert gaps[first] - gaps[first + 1] == pytest.approx(1, abs=1e-4)


def test_noise_grows_with_range():
    for gap, deviation in ((10, 0.2), (100, 1.1)):
        noisy = read([gap] * 3000, gap_noise=0.1, noise_growth=0.01)
        assert noisy.std() == pytest.approx(deviation, rel=0.05)


def test_steps_latency_and_the_blind_zone():
    gaps = read([7.3, 6.6, 5.2, 4.1, 3, 3], gap_step=0.5, latency=0.2, min_range=5)
    assert gaps.tolist() == [7.5, 7.5, 7.5, 6.5, 5, math.inf]


@pytest.mark.parametrize(("command", "speed"), [(0, -1.95), (0.5, -0.95), (-0.5, -0.95), (-1, 0)])
def test_a_car_rolls_back_unless_its_engine_or_brakes_hold_it(command, speed):
    car = Car(CarSettings(0, 0, rolls_back=True), 0.1, 0, 0.1)
    for _ in range(20):
        car.advance(command)
    assert car.speed == pytest.approx(speed, abs=0.01)


def test_a_profile_goes_over_the_scenarios_sensor_and_under_the_flags():
    words = ("--sensor", "Rough", "--set", "sensor.gap_noise=0.3", "--no-picture", "--json")
    sensor = cli("drive", "sensor-dropout", *words).data["sensor"]
    assert (sensor["miss_rate"], sensor["gap_noise"], sensor["dropout_rate"]) == (0.1, 0.3, 0.05)
    assert "Sensor: clean" in cli("drive", "cut-in", "--no-picture").stdout


def test_a_scenario_and_a_launch_file_can_name_a_profile(tmp_path):
    (tmp_path / "s.yaml").write_text("sensor: rough")
    assert read_scenario("s.yaml", TraceOptions()).sensor.ghost_rate == 1
    world, controller = FOLLOW.plan({"sensor": "rough"})
    assert 'sensor:="rough"' in world.arguments() and controller.settings.weights == "road"
    (tmp_path / "mine.yaml").write_text("mis_rate: 0.5")
    with pytest.raises(InputError, match="sensor: mine.yaml: unknown key .*'miss_rate'"):
        FOLLOW.plan({"sensor": "mine.yaml"})


def test_wander_has_its_size_and_its_time():
    error = read([50] * 40_000, wander=0.3, wander_time=0.8) - 50
    assert error.std() == pytest.approx(0.3, rel=0.05)
    assert np.corrcoef(error[:-8], error[8:])[0, 1] == pytest.approx(1 / math.e, abs=0.04)


def test_a_slow_sensor_repeats_itself():
    assert read(range(1, 8), period=0.3).tolist() == [1, 1, 1, 4, 4, 4, 7]


def spells(marked):
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return np.diff(edges)[::2]


def test_freezes_and_bursts_come_at_their_rate_and_last_up_to_their_duration():
    frozen = spells(np.diff(read(np.arange(36_000) / 256, freeze_rate=2, freeze_duration=1)) == 0)
    blind = spells(np.isinf(read([30] * 36_000, burst_rate=2, burst_duration=1)))
    for lengths in (frozen, blind):
        assert 85 < len(lengths) < 145 and 8 <= np.percentile(lengths, 95) <= 10


def test_the_echo_hops_between_two_depths():
    gaps = read([30] * 20_000, hop=3, hop_time=2)
    assert set(gaps) == {30, 33} and spells(gaps == 33).mean() == pytest.approx(20, rel=0.15)


def test_speeds_can_be_biased():
    sensor = Sensor(SensorSettings(speed_error=-0.03, lead_speed_bias=1), 0.1, random.Random(0))
    assert sensor.read(Observation(30, 20, 19), 0) == pytest.approx((30, 19.4, 20))


def test_the_baselines_are_shown_behind_the_filter_that_serves_them_better():
    scenario = with_sensor(read_scenario("stop-and-go", TraceOptions()), "rough")
    for sensor in (scenario.sensor, SensorSettings()):
        case = replace(scenario, sensor=sensor)
        jerks = {each: rms_jerk(drive_baseline(LinearAcc, case, 1.5, each)) for each in FILTERS}
        best = drive_matched(LinearAcc, case, None)
        assert rms_jerk(best.run) == min(jerks.values()) == jerks[best.filter] < max(jerks.values())
    shown = cli("drive", "cut-in", "--sensor", "real", "--no-picture", "--json").data
    assert {each["filter"] for each in shown["controllers"].values()} <= set(FILTERS)
