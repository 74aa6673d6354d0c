"""One object's filter, without a controller: its algebra, and both sides of each trade-off."""

import math
import random

import numpy as np
import pytest

from fuzzy_speed_controller.perception.channel import Channel
from fuzzy_speed_controller.perception.estimate import TREND_TIME, Estimate
from fuzzy_speed_controller.perception.kalman import WANDER_TIME, Kalman
from fuzzy_speed_controller.perception.noise import Noise

NAN = math.nan
RANGE = np.array([[1, 0, 0, 1, 0]])
SPEED = np.array([[0, 1, 0, 0, 1]])


def state(kalman):
    names = ("distance", "speed", "acceleration", "wander", "bias")
    return np.array([getattr(kalman, name) for name in names])


def covariance(kalman):
    names = "dvawb"
    return np.array(
        [[getattr(kalman, "".join(sorted(i + j, key=names.index))) for j in names] for i in names]
    )


def test_the_filter_is_the_textbooks():
    kalman, dt, decay = Kalman(30, 20, 0.04, 0.09), 0.2, math.exp(-0.2 / WANDER_TIME)
    assert (RANGE @ covariance(kalman) @ RANGE.T).item() == pytest.approx(0.04)
    assert np.linalg.eigvalsh(covariance(kalman)).min() > 0
    f = np.diag([1, 1, 1, decay, 1])
    f[0, 1], f[1, 2], f[0, 2] = dt, dt, dt**2 / 2
    g = np.array([[dt**2 / 2, dt, 1, 0, 0]])
    for reading, h in ((29.5, RANGE), (18.0, SPEED), (28.0, RANGE), (17.0, SPEED)) * 2:
        x, p = f @ state(kalman) - [4, 0, 0, 0, 0], f @ covariance(kalman) @ f.T + 3 * dt * g.T @ g
        p[3, 3] += 0.09 * (1 - decay**2)
        kalman.predict(4, 3, 0.09, dt)
        assert covariance(kalman)[4, 4] > p[4, 4]
        p[4, 4] = covariance(kalman)[4, 4]
        gain, innovation = p @ h.T / (h @ p @ h.T + 0.04), reading - (h @ x).item()
        expected = (kalman.expect_range if h is RANGE else kalman.expect_speed)(0.04)
        kalman.correct(expected, reading - expected.value)
        assert state(kalman) == pytest.approx(x + gain[:, 0] * innovation)
        assert covariance(kalman) == pytest.approx(p - gain @ h @ p)
    before = covariance(kalman)
    kalman.inflate_covariance(5, dt)
    assert covariance(kalman) - before == pytest.approx(5 * g.T @ g)


def test_braking_ends_at_rest():
    kalman = Kalman(30, 1, 0.04, 0.09)
    kalman.acceleration = -5
    for _ in range(10):
        kalman.predict(0, 1, 0.09, 0.1)
    assert state(kalman)[:3] == pytest.approx([30.1, 0, 0])


def measured(deviations, guess=0.3, jumps=0.0):
    draws, noise, time = random.Random(0), Noise(guess**2), 0.0
    for number, deviation in enumerate(deviations):
        time += draws.choice([0.1, 0.1, 0.3])
        noise.add(time, 3 * time**2 + jumps * (number // 15 % 2) + draws.gauss(0, deviation))
        yield math.sqrt(noise.variance)


@pytest.mark.parametrize("deviation", [0.05, 1.5])
def test_noise_is_measured_through_braking_misses_and_jumps(deviation):
    plain = np.array(list(measured([deviation] * 3000)))[200:]
    assert plain.mean() == pytest.approx(deviation, rel=0.08) and plain.std() < 0.2 * deviation
    assert np.mean(list(measured([deviation] * 1000, jumps=20))[200:]) < 1.5 * deviation


def test_an_exact_sensor_shows_at_once_and_a_change_of_noise_within_five_seconds():
    assert list(measured([0] * 4))[-1] < 0.02
    assert list(measured([0.05] * 300 + [0.5] * 50))[-1] > 0.25


def test_a_repeat_is_no_new_sample_for_a_second_and_then_bounds_the_noise_by_its_step():
    channel = Channel(1.0)
    assert channel.new_sample(0.0, 30.0) == 0 and channel.new_sample(0.5, 31.0) == 0.5
    assert [channel.new_sample(time, 31.0) for time in (0.6, 1.4)] == [None, None]
    assert [channel.new_sample(time, 31.0) for time in (1.5, 1.75)] == [1.0, 0.25]
    assert channel.new_sample(2.0, 30.5) == 0.25 and channel.new_sample(2.1, 30.5) is None
    assert (channel.scatter, channel.rounding) == (0, 0.25**2)


def errors(seconds, error, braking=0.0, at=8.0, given=None, seeds=6, dt=0.1, first=20.0):
    """Of the distance, the speed and the trend: seeds by steps by those. We go at 20 m/s."""
    found = []
    for seed in range(seeds):
        draws, rows, estimate = random.Random(seed), [], None
        sense = error(draws, dt)
        for step in range(round(seconds / dt) + 1):
            time, late = step * dt, max(step * dt - at, 0)
            gap, speed = 60 + (first - 20) * time - braking * late**2 / 2, first - braking * late
            reading = gap + sense(time), given(speed, time, draws) if given else NAN
            if estimate is None:
                estimate = Estimate(*reading, 20.0, 0.3**2)
            else:
                estimate.predict(20 * dt, dt)
                estimate.update(*reading)
            off = estimate.distance - gap, estimate.filter.speed - speed
            rows.append((*off, estimate.trend + braking * (late > 0)))
        found.append(rows)
    return np.array(found)


def white(deviation, more=lambda time: 0.0):
    return lambda draws, _: lambda time: draws.gauss(0, deviation) + more(time)


def wandering(deviation, lasting):
    def sensor(draws, dt):
        kept, error = math.exp(-dt / lasting), [0.0]

        def sense(_):
            error[0] = kept * error[0] + draws.gauss(0, deviation * math.sqrt(1 - kept**2))
            return error[0]

        return sense

    return sensor


def rms(found, since, which=1):
    return float(np.sqrt(np.mean(found[:, since:, which] ** 2)))


def noisy(deviation, bias=lambda time: 0.0):
    return lambda speed, time, draws: speed + draws.gauss(0, deviation) + bias(time)


def hop(size):
    return white(0.05, lambda time: size * (time > 8))


def line(deviation, seconds, dt=0.1):
    """The error of the slope of a least-squares line through so many seconds of white noise."""
    count = round(seconds / dt) + 1
    return deviation / dt * math.sqrt(12 / (count**3 - count))


def drift(deviation, lasting):
    """How far an error that wanders moves in one second, which no filter can tell from speed."""
    return deviation * math.sqrt(2 * (1 - math.exp(-1 / lasting)))


CALM = {
    "white noise": (white(0.2), 0.1, line(0.2, 1.5)),
    "little noise": (white(0.02), 0.1, line(0.02, 1)),
    "a radar": (wandering(0.09, 0.25), 0.05, drift(0.09, 0.25)),
    "slow wander": (wandering(0.3, 1.2), 0.1, drift(0.3, 1.2)),
}


@pytest.mark.parametrize("name", CALM)
def test_a_steady_speed_is_known_as_well_as_a_second_or_more_of_readings_allows(name):
    sensor, dt, most = CALM[name]
    assert rms(errors(15, sensor, dt=dt), round(5 / dt)) < most


def noticed_after(braking, deviation):
    """The time in which braking moves the leader by five deviations of the noise, and a step."""
    return math.sqrt(2 * 5 * deviation / braking) + 0.1


@pytest.mark.parametrize("braking", [0.6, 3, 8])
@pytest.mark.parametrize("deviation", [1e-5, 0.02, 0.1, 0.2])
@pytest.mark.parametrize("at", [0, 8], ids=["a newcomer", "a leader"])
def test_a_braking_speed_lags_the_truth_no_more_than_the_noise_hides(braking, deviation, at):
    found = errors(at + 2.2, white(deviation), braking, at)
    assert rms(found, 10 * at + 4) < braking * noticed_after(braking, deviation)
    assert abs(found[:, -1, 2].mean()) < max(braking / 2, 0.5)


@pytest.mark.parametrize("first", [0, 20])
def test_a_newcomers_speed_is_as_good_as_a_line_through_all_its_readings(first):
    found = errors(1.5, white(0.2), first=first, seeds=60)
    for step in (1, 2, 4):
        assert rms(found[:, : step + 1], step) < 1.2 * line(0.2, step / 10)


@pytest.mark.parametrize(("size", "deviation", "at"), [(3, 0.05, 8), (0.5, 1e-5, 8), (3, 0.05, 1)])
def test_an_echo_that_hops_adds_no_more_to_the_speeds_error_than_half_a_second_of_noise(
    size, deviation, at
):
    plain = errors(at + 2, white(deviation))
    hopping = errors(at + 2, white(deviation, lambda time: size * (time > at)))
    assert rms(hopping - plain, 10 * at) < line(0.05, 0.5)


def test_a_hop_moves_the_distance_only_if_it_is_nearer():
    assert rms(errors(12, hop(3), seeds=2), 80, 0) < 3 / 4
    assert np.abs(errors(9, hop(-3))[:, -1, 0] + 3).max() < 3 * 0.05


@pytest.mark.parametrize("deviation", [0.03, 0.1])
def test_a_given_speed_keeps_its_accuracy_and_is_not_late_by_half_a_step(deviation):
    unknown_bias = line(0.2, 3)  # which only the distances can show
    assert rms(errors(15, white(0.2), given=noisy(deviation)), 50) < max(deviation, unknown_bias)
    assert rms(errors(8.5, white(0.2), 8, given=noisy(deviation)), 80) < 8 * 0.05
    assert rms(errors(0.3, white(0), 8, 0, noisy(deviation)), 0) < 8 * 0.05


@pytest.mark.parametrize("deviation", [0.03, 0.1, 0.3])
def test_a_calm_trend_is_no_noisier_than_a_line_through_its_given_speeds(deviation):
    remembered = 2 * TREND_TIME  # the window whose mean is as late as the trend's smoothing
    found = errors(15, white(0), given=noisy(deviation))
    assert rms(found, 50, 2) < line(deviation, remembered)


def test_a_given_speed_is_better_than_the_distances_from_its_first_second_on():
    assert rms(errors(1, white(0.2), given=noisy(0.03)), 0) < line(0.2, 1)
    assert rms(errors(30, white(0.2), given=noisy(0), seeds=3), 200) < line(0.2, 5)


@pytest.mark.parametrize("bias", [lambda _: 1, lambda time: time / 20], ids=["steady", "drifting"])
def test_the_distances_take_three_quarters_of_a_bias_out_of_a_given_speed(bias):
    assert rms(errors(20, white(0.2), given=noisy(0, bias), seeds=2), 10) < 1 / 4


@pytest.mark.parametrize(("wrong", "taken"), [(-1.5, True), (-2.2, False), (2.2, False)])
def test_a_given_speed_counts_if_a_car_could_reach_it(wrong, taken):
    found = errors(5, white(0.2), given=lambda speed, time, _: speed + wrong * (time > 4.95))
    assert (np.abs(found[:, -1, 1]).min() > 1) == taken


def test_two_readings_of_a_ghost_leave_the_distance_alone_and_a_standing_car_does_not():
    def standing_from(until):
        return white(0.1, lambda time: -20 * (time - 8) * (8 < time < until))

    assert np.abs(errors(8.3, standing_from(8.25))[:, :, 0]).max() < 1.5
    assert errors(8.6, standing_from(9))[:, -1, 1] == pytest.approx(-20, abs=5)


@pytest.mark.parametrize("dt", [0.05, 0.1])
@pytest.mark.parametrize("hop", [0.5, 0.9, 2])
def test_a_standing_car_whose_exact_echo_hops_is_not_taken_to_move_off(dt, hop):
    draws, estimate, speeds = random.Random(0), Estimate(8.0, NAN, 0.0, 0.3**2), []
    for step in range(round(60 / dt)):
        estimate.predict(0.0, dt)
        estimate.update(8.0 + hop * (step * dt > 2 and draws.random() < dt), NAN)
        speeds.append(estimate.filter.speed)
    assert max(speeds) < 1


@pytest.mark.parametrize("dt", [0.025, 0.05])
@pytest.mark.parametrize("hop", [0.4, 0.9])
def test_an_echo_that_hops_often_leaves_the_speed_under_half_a_second_behind_braking(dt, hop):
    """A sparse radar misses a car's rear in one reading of four, and then shows its cabin."""
    for seed in range(300):
        draws, gap, estimate = random.Random(seed), 60.0, Estimate(60.0, NAN, 21.0, 0.3**2)
        for step in range(round(7 / dt)):
            speed = 20 - 8 * max(step * dt - 5, 0.0)
            gap += (speed - 21) * dt
            estimate.predict(21 * dt, dt)
            estimate.update(gap + hop * (draws.random() < 0.25), NAN)
        assert estimate.filter.speed - speed < 8 * 0.5
