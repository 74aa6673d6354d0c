"""Other road users, who cut in, leave or cross, in a closed loop through `step_objects`."""

import cmath
import math
from collections import namedtuple
from itertools import accumulate

import numpy as np
import pytest
from short_drive import drive, stopping, truly

from fuzzy_speed_controller import Controller, Obstacle
from fuzzy_speed_controller.world.car import Car, CarSettings

DT = 0.1  # s
LENGTH = 4.5  # m
WIDTH = 1.8  # m
Run = namedtuple("Run", "time speed command clearance reason")


def among(
    actors, seconds, speed, given=True, yaw_rate=lambda _: 0.0, error=lambda _: 0, **settings
):
    """An actor gives its middle at a time, or None. Our bumper starts at 0 and goes along x.

    The sensor adds `error` to every place.
    """
    controller = Controller.load("road", **{"set_speed": speed} | settings)
    car, position, heading, rows = Car(CarSettings(), DT, speed, 0), 0.0, 0.0, []
    for time in np.arange(0, seconds, DT).tolist():
        listed, clearance, turn = [], math.inf, cmath.rect(1, -heading)
        for actor, size in (each if isinstance(each, tuple) else (each, {}) for each in actors):
            if (place := actor(time)) is None:
                continue
            velocity = ((actor(time + 1e-3) or place) - place) / 1e-3 * turn
            at, (length, width) = place - position, ({"l": LENGTH, "w": WIDTH} | size).values()
            if length and abs(at.imag) < (width + WIDTH) / 2 and at.real > -LENGTH:
                clearance = min(clearance, at.real - length / 2)
            at = at * turn + error(time)
            moves = {"vx": velocity.real, "vy": velocity.imag} if given else {}
            listed.append(Obstacle(x=at.real, y=at.imag, length=length, width=width, **moves))
        command = controller.step_objects(listed, car.speed, yaw_rate(time), DT)
        rows.append((time, car.speed, command, clearance, controller.status.reason))
        position, heading = position + car.advance(command), heading + yaw_rate(time) * DT
    return Run(*map(np.array, zip(*rows, strict=True)))


def clipped(value, low, high):
    return min(max(value, low), high)


def wandering(seed, deviation=0.12):
    """A detector's error in m, of which 70% lasts from each reading to the next."""
    draws = np.random.default_rng(seed).normal(0, deviation * math.sqrt(1 - 0.7**2), (400, 2))
    errors = list(accumulate(draws @ [1, 1j], lambda before, draw: 0.7 * before + draw))
    return lambda time: complex(errors[round(time / DT)])


both_ways = pytest.mark.parametrize("given", [True, False], ids=["velocities", "places"])


@pytest.mark.parametrize("speed", [18, 25, 30])
@pytest.mark.parametrize("given", [truly, lambda _: None], ids=["given", "estimated"])
def test_a_slower_car_that_appears_close_ahead_and_then_brakes_is_not_hit(speed, given):
    def sense(now):
        return now.gap if now.time >= 2 else math.inf

    run = drive(12, speed, stopping(speed - 5, 6, at=4), 25, sense, given, set_speed=speed)
    assert run.gap.min() > 1 and run.command[(run.time > 2.5) & (run.time < 3)].max() <= -3.5


@pytest.mark.parametrize("speed", [10, 14, 18])
def test_a_drive_that_starts_close_behind_a_car_that_brakes_stops(speed):
    assert drive(10, speed, stopping(speed - 1.5, 3, at=0), 5.6).gap.min() > 0.5


@both_ways
@pytest.mark.parametrize("speed", [10, 20, 30])
@pytest.mark.parametrize(("closing", "sideways"), [(3, 0.4), (7, 1.4), (7, -0.7)])
def test_a_cut_in_that_regulation_157_calls_avoidable_is_avoided(given, speed, closing, sideways):
    intrusion = 2 + 1.1 / abs(sideways)
    start = LENGTH / 2 + closing * (intrusion + closing / 12 + 0.35)

    def other(time):
        aside = math.copysign(clipped(3.5 - abs(sideways) * (time - 2), 0, 3.5), sideways)
        return complex(start + (speed - closing) * time, aside)

    assert among([other], intrusion + 6, speed, given).clearance.min() > 0.5


@both_ways
@pytest.mark.parametrize("speed", [12, 28])
def test_a_faster_car_that_cuts_in_gets_no_braking_to_speak_of(given, speed):
    def other(time):
        return complex(
            LENGTH / 2 + 0.5 * speed - 8 + (speed + 2) * time, clipped(5.5 - time, 0, 3.5)
        )

    assert among([other], 12, speed, given).command.min() > -1.5


@both_ways
@pytest.mark.parametrize("speed", [12, 15, 22])
@pytest.mark.parametrize("side", [1, -1])
def test_one_swing_of_our_steering_makes_no_leader_of_a_neighbour(given, speed, side):
    def yaw_rate(time):
        return 0.02 * side * math.sin(math.pi * (time - 1)) * (1 < time < 3)

    def other(time):
        return complex(60 + speed + 4 * (time - 1), 3.5 * side)

    assert among([other], 8, speed, given, yaw_rate).command.min() > -1.5


@both_ways
@pytest.mark.parametrize("speed", [8, 20])
@pytest.mark.parametrize("sideways", [0.6, 1.2])
def test_we_speed_up_soon_after_the_leader_has_changed_lane(given, speed, sideways):
    def leader(time):
        return complex(5.75 + speed * (1.5 + time), clipped(sideways * (time - 3), 0, 3.5))

    run = among([leader], 10, speed, given, set_speed=speed + 8)
    speeds_up = run.time[run.command > 0.3][0]
    assert 3 + WIDTH / sideways < speeds_up < 3 + (WIDTH + 0.3) / sideways + 1.2


@pytest.mark.parametrize("speed", [10, 15, 25])
def test_an_echo_that_the_leader_drives_through_is_dropped(speed):
    gap = 2 * speed
    passed = (90 - gap) / speed  # s, when the leader's rear is there

    def echo(time):
        return 90 + 0j if passed - 1.2 < time < passed + 0.5 else None

    actors = [lambda time: complex(gap + LENGTH / 2 + speed * time), (echo, {"l": 0, "w": 0})]
    run = among(actors, passed + 4, speed)
    after = run.time > passed + 0.25
    assert (run.reason[after] == "").all() and (np.diff(run.command[after][:5]) >= 0).all()
    assert run.command[run.time > passed + 1.6].min() > -0.1


def test_a_standing_car_that_the_leader_swerves_round_is_not_taken_for_an_echo():
    def leader(time):
        return complex(28 + 15 * time, clipped(1.5 * (time - 3), 0, 3.5))

    run = among([leader, lambda _: 110 + 0j], 22, 15)
    assert run.speed[-1] < 0.1 and run.clearance.min() > 1


@both_ways
@pytest.mark.parametrize("degrees", [15, 30, 50])
def test_we_keep_braking_for_a_slow_car_that_merges_at_an_angle(given, degrees):
    velocity = cmath.rect(2.5, math.radians(-degrees))

    def other(time):  # it is in the middle of our lane after 5 s, and then drives along it
        return 52 + (velocity if time < 5 else abs(velocity)) * (time - 5)

    assert among([other], 12, 11, given).clearance.min() > 1.5


@both_ways
@pytest.mark.parametrize("pace", [1.2, 5, -9])
@pytest.mark.parametrize(("early", "brakes"), [(0, True), (4, False)])
def test_we_brake_for_what_crosses_only_if_we_would_meet(given, pace, early, brakes):
    actor = (lambda time: complex(72, pace * (time - 6 + early)), {"l": 0.6, "w": 0.6})
    run = among([actor], 10, 12, given)
    assert run.clearance.min() > 1 and (run.command.min() < -1) == brakes


@both_ways
@pytest.mark.parametrize("speed", [10, 14, 20])
@pytest.mark.parametrize("pace", [3, -6])
def test_we_do_not_stop_in_the_way_of_what_will_cross_just_behind_us(given, speed, pace):
    """It comes into sight when we are too near to give way, and reaches our side after our rear."""
    near = speed**2 / 14
    reaches_us = 1 + (near + 0.6 + LENGTH) / speed + 0.5  # s

    def other(time):
        aside = math.copysign(WIDTH / 2 + 0.3, pace) + pace * (reaches_us - time)
        return complex(speed + near + 0.3, aside) if time >= 1 else None

    assert among([(other, {"l": 0.6, "w": 0.6})], 5, speed, given).command.min() > -1


@both_ways
@pytest.mark.parametrize(
    "velocity", [1.8 - 0.5j, 1.8 - 1.2j, 1.2 - 1.1j, 0.8 - 0.9j, -1 - 1j, -1.6 - 1.3j]
)
def test_what_comes_in_slowly_at_an_angle_is_foreseen(given, velocity):
    """It is slower than traffic and flatter than a crossing, and gets to us as we arrive."""

    def other(time):  # It stops in the middle of our lane.
        aside = WIDTH / 2 + 0.3
        return complex(8 * 5.3 + 0.3, aside) + velocity * min(time - 5, -aside / velocity.imag)

    assert among([(other, {"l": 0.6, "w": 0.6})], 7.5, 8, given).clearance.min() > 0


@both_ways
@pytest.mark.parametrize("pace", [0.5, -0.6, 0.65])
def test_a_slow_walker_who_is_just_leaving_our_way_gets_no_braking(given, pace):
    def walker(time):  # It comes into sight in our corridor, 4.5 s ahead of us.
        return complex(54, math.copysign(0.5, pace) + pace * time)

    run = among([(walker, {"l": 0.5, "w": 0.5})], 5, 12, given)
    assert run.command[run.time > 1].min() > -0.5  # Its velocity is known after a second.


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("stops_at", [0.0, 0.9])
def test_a_walker_who_stops_in_our_way_is_not_hit(seed, stops_at):
    def walker(time):  # It stops 2.5 s before we would arrive.
        return complex(72, stops_at + 1.2 * min(time - 3.5, 0))

    run = among([(walker, {"l": 0.5, "w": 0.5})], 10, 12, False, error=wandering(seed))
    assert run.clearance.min() > 1


def test_neighbours_seldom_seem_to_cut_in_through_the_noise_of_a_detector():
    """They drive only 0.35 m outside our lane's line, which is three deviations of that noise."""
    cars = [lambda time, k=k: complex(60 + 40 * k + 12 * time, 3 * (-1) ** k) for k in range(3)]
    runs = [among(cars, 15, 22, False, error=wandering(seed)) for seed in range(20)]
    assert sum(run.command.min() < -1 for run in runs) <= 4


def test_a_list_with_one_car_drives_as_its_gap_does():
    by_gap, by_list = Controller.load("road"), Controller.load("road")
    for gap in np.linspace(50, 30, 40):
        command = by_gap.step(gap, 20, 15, DT)
        listed = [Obstacle(x=gap + 2, y=0.3, vx=15, length=4)]
        assert by_list.step_objects(listed, 20, dt=DT) == pytest.approx(command, abs=0.01)
    assert command < -1


@pytest.mark.parametrize(
    ("objects", "yaw_rate", "reason"),
    [
        ([Obstacle(x=math.nan, y=0)], 0, "invalid object"),
        ([Obstacle(x=40, y=9, width=math.inf)], 0, "invalid object"),
        ([], math.nan, "invalid yaw rate"),
    ],
)
def test_a_list_that_makes_no_sense_is_no_clear_road(objects, yaw_rate, reason):
    controller = Controller.load("road")
    commands = [controller.step_objects(objects, 10, yaw_rate, DT) for _ in range(20)]
    assert max(commands) <= 0 and commands[-1] <= -2
    assert controller.status.state == "stopping" and reason in controller.status.reason
