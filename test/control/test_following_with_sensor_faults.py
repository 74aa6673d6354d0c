"""The faults of real sensors: stale readings, hops, bursts, wander, wrong speeds and occlusion."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT
from short_drive import INF, drive, jerk, standing, stopping, truly

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.files.scenario_file import with_sensor
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning import drives
from fuzzy_speed_controller.learning.baselines import LinearAcc
from fuzzy_speed_controller.world.scenario import Leader, Scenario, Wave
from fuzzy_speed_controller.world.sensor import SensorSettings
from fuzzy_speed_controller.world.traffic import emergency

ROAD = read_weights("road")
RADAR = ROOT.parent / "shared/data/sensors/toyota_radar_20hz.csv"


def held(is_stale):
    """A sensor that gives its last reading again whenever `is_stale(time)`."""
    last = [INF]

    def sense(now):
        last[0] = last[0] if is_stale(now.time) else now.gap
        return last[0]

    return sense


@pytest.mark.parametrize(("loop", "repeats"), [(100, 10), (50, 10), (20, 4), (10, 2)])
@pytest.mark.parametrize(("speed", "gap"), [(20, 100), (8, 40), (30, 160)])
def test_a_reading_that_is_passed_again_is_no_new_sample(loop, repeats, speed, gap):
    sense = held(lambda time: round(time * loop) % repeats)
    run = drive(18, speed, standing, gap, sense, dt=1 / loop, set_speed=speed)
    assert run.gap.min() > 2 and run.speed[-1] < 0.5 and run.command.min() > -4.5


@pytest.mark.parametrize("speed", [10, 25, 33])
@pytest.mark.parametrize(("after", "lasting"), [(1, 0.7), (0.5, 0.4), (2, 0.9)])
def test_a_frozen_reading_is_as_good_as_a_missed_one(speed, after, lasting):
    def stale(time):
        return 5 + after <= time < 5 + after + lasting

    frozen, missed = (
        drive(16, speed, stopping(speed, 6), sense=sense, set_speed=36)
        for sense in (held(stale), lambda now: INF if stale(now.time) else now.gap)
    )
    assert frozen.gap.min() > 2 and frozen.gap.min() == pytest.approx(missed.gap.min(), abs=0.2)


def hopping(depth, draws):
    far = [False]

    def sense(now):
        far[0] ^= draws.random() < 0.1
        return now.gap + depth * far[0] + draws.gauss(0, 0.05)

    return sense


@pytest.mark.parametrize(("depth", "count"), [(3, 100), (1, 20), (4, 40)])
def test_an_echo_that_hops_causes_no_collision(depth, count):
    for seed in range(count):
        draws = random.Random(seed)
        speed, rate = draws.uniform(8, 30), draws.uniform(3, 8)
        lead, sense = stopping(speed, rate), hopping(depth, draws)
        assert drive(9 + speed / rate, speed, lead, sense=sense).gap.min() > 0


@pytest.mark.parametrize("depth", [1, 2.5, 4])
def test_the_gap_is_kept_to_the_nearest_echo(depth):
    run = drive(60, 20, sense=hopping(depth, random.Random(0)))
    assert run.gap[300:].mean() == pytest.approx(33.5, abs=0.3 + depth / 5)
    assert run.command.min() > -1


def test_an_echo_that_stays_farther_is_believed_in_the_end_and_a_nearer_one_soon():
    farther = drive(100, 20, sense=lambda now: now.gap + 3 * (now.time > 5))
    assert farther.gap[100] > 32.5 and farther.gap[-1] == pytest.approx(30.5, abs=0.3)
    nearer = drive(45, 20, sense=lambda now: now.gap - 3 * (now.time > 5))
    assert nearer.command[60] < -0.1 and nearer.gap[-1] == pytest.approx(36.5, abs=0.3)


@pytest.mark.parametrize("speed", [10, 25])
@pytest.mark.parametrize(("misses", "short"), [(6, 1.8), (3, 1), (8, 4), (6, -1.8)])
@pytest.mark.parametrize("deviation", [0, 0.1])
def test_one_wrong_reading_among_misses_is_no_emergency(speed, misses, short, deviation):
    draws = random.Random(0)

    def sense(now):
        step = round(now.time * 10) - 80
        if 0 <= step < misses + 6:
            return now.gap - short if step == misses else INF
        return now.gap + draws.gauss(0, deviation)

    assert drive(14, speed, sense=sense).command[50:].min() > -2


@pytest.mark.parametrize("speed", [10, 25])
@pytest.mark.parametrize(("speedometer", "bias"), [(0.97, 0), (1.03, 0), (1, 1), (1, -1), (1, 3)])
def test_the_range_outweighs_wrong_speeds(speed, speedometer, bias):
    run = drive(60, speed, given=lambda now: now.lead_speed + bias, speedometer=speedometer)
    assert run.gap[-1] == pytest.approx(3.5 + 1.5 * speed, rel=0.05)


def test_a_bias_that_changes_with_the_speed_is_followed_to_rest():
    run = drive(45, 30, stopping(30, 2, at=15), given=truly, speedometer=0.96)
    assert run.gap[-1] == pytest.approx(3.5, abs=0.8) and run.speed[-1] == 0


@pytest.mark.parametrize(("speed", "sight"), [(30, 96), (30, 93), (18, 42), (24, 66)])
@pytest.mark.parametrize("road", [7, 9.6, 12])
@pytest.mark.parametrize("deviation", [0, 0.05])
def test_the_road_in_a_nose_dive_does_not_hide_a_standing_car(speed, sight, road, deviation):
    draws = random.Random(0)

    def sense(now):
        seen = min(now.gap, road) if now.acceleration < -5 else now.gap
        return seen + draws.gauss(0, deviation) if seen < sight else INF

    run = drive(12, speed, standing, sight + 2 * speed, sense, set_speed=speed)
    assert run.acceleration.min() < -5 and run.gap.min() > 0 and run.speed.min() == 0


def test_a_nose_dive_costs_nothing_where_every_metre_counts():
    def least_gap(road):
        def sense(now):
            return min(now.gap, road) if now.acceleration < -5 else now.gap

        return drive(8, 30, standing, 80, sense, set_speed=30).gap.min()

    assert least_gap(9.6) >= least_gap(INF) - 1e-3 > 0


@pytest.mark.parametrize("nearer", [15, 30, 45])
def test_a_nearer_return_never_makes_the_car_brake_less(nearer):
    def sense(now):
        return nearer + now.time if 2 <= now.time < 4 else now.gap

    plain, hidden = (drive(4, 25, standing, 150, each) for each in (lambda now: now.gap, sense))
    assert (hidden.speed <= plain.speed + 0.01).all()


@pytest.mark.parametrize("speed", [8, 15, 28])
@pytest.mark.parametrize("unseen", [2, 3, 4])
def test_a_leader_that_is_seen_again_gets_no_hard_braking(speed, unseen):
    def sense(now):
        return INF if 10 < now.time < 10 + unseen else now.gap

    assert drive(22, speed, sense=sense, given=truly, set_speed=36).acceleration.min() > -2.5


@pytest.mark.parametrize(("wander", "time"), [(0.1, 0.2), (0.2, 0.6), (0.3, 1.5)])
def test_a_wandering_error_shakes_us_less_than_the_linear_acc(wander, time):
    sensor = SensorSettings(wander=wander, wander_time=time, lead_speed=False)
    scenario = Scenario(duration=120, leader=Leader(20, waves=(Wave(1.5, 35),)), sensor=sensor)
    ours = drives.measure(drives.drive(ROAD, scenario))
    plain = drives.drive_baseline(LinearAcc, scenario, 1.5, "alpha-beta")
    assert ours.rms_jerk < drives.rms_jerk(plain) and ours.hardest_braking < 2


@pytest.mark.skipif(not RADAR.exists(), reason="no ../shared")
def test_a_real_radars_error_gives_a_smooth_ride():
    errors = np.loadtxt(RADAR, skiprows=1)
    run = drive(50, 20, sense=lambda now: now.gap + errors[round(now.time * 20)], dt=0.05)
    assert jerk(type(run)(*(each[100::2] for each in run))) < 0.2


def test_the_real_sensor_causes_no_collision_in_emergencies():
    for key in range(150):
        scenario = with_sensor(replace(emergency(key, (1.8, 2.5)), seed=key), "real")
        assert drives.drive(ROAD, scenario).gap.min() > 0


@pytest.mark.parametrize("dt", [0.1, 0.02])
def test_a_standing_car_in_the_place_of_the_leader_is_seen_to_stand(dt):
    """No echo hops for ever, so it is the speed that must be wrong."""
    draws = random.Random(0)

    def sense(now):
        return now.gap + draws.gauss(0, 0.1)

    run = drive(6, 20, lambda time: 20 * (time < 5), 80, sense, dt=dt, set_speed=20)
    assert run.command[run.time < 5.7].min() < -3


def test_a_given_speed_that_is_slower_than_the_loop_gives_no_jolts():
    def given(now):
        return 20 + 2 * math.cos(math.floor(now.time * 5) / 5)

    run = drive(20, 22, lambda time: 20 + 2 * math.cos(time), given=given, dt=0.01)
    assert run.command.min() > -2.5


@pytest.mark.parametrize("beyond", [30, 120])
def test_a_braking_leader_that_the_sensor_sees_through_has_changed_lane(beyond):
    def sense(now):
        return now.gap if now.time < 6 else 45 + beyond + now.time

    run = drive(9, 25, lambda time: stopping(25, 5)(time) if time < 6 else 25, sense=sense)
    assert run.command[60] < -2.5 and run.command[-5:].min() > -0.05
    assert run.speed.min() > 17


@pytest.mark.parametrize("speed", [10, 26])
@pytest.mark.parametrize("size", [2, 4])
def test_an_echo_that_hops_just_as_the_leader_brakes_does_not_hide_that(speed, size):
    def sense(now):
        return now.gap + size * (round(now.time * 10) in (47, 48, 49, 51, 55, 59))

    assert drive(11, speed, stopping(speed, 7.7, 4.8), sense=sense).gap.min() > 1


@pytest.mark.parametrize("seed", range(3))
def test_a_short_and_a_long_reading_among_misses_get_no_hard_braking(seed):
    draws, wrong = random.Random(seed), {103: -1.7, 104: 1.4}

    def sense(now):
        step = round(now.time * 10)
        missed = 100 <= step < 106 and step not in wrong
        return INF if missed else now.gap + wrong.get(step, 0) + draws.gauss(0, 0.1)

    assert drive(15, 10, sense=sense).acceleration.min() > -2


@pytest.mark.parametrize("beyond", [10, 12, 20])
def test_a_standing_car_that_is_revealed_is_not_taken_for_the_leader_that_left(beyond):
    controller = Controller.load("road")
    for _ in range(30):
        controller.step(33.5, 20, 20, 0.1)
    commands = [controller.step(33.5 + beyond - 2 * step, 20, 0, 0.1) for step in range(7)]
    assert max(commands[4:]) < -5
