"""The fit: it gives the truth, or says why not."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from measured_cars import (
    Plant,
    UnequalPlant,
    drive,
    in_traffic,
    misses,
    random_car,
    steps,
    trial_drive,
    world_drive,
)
from messages import write_bag

from fuzzy_speed_controller.calibration.evidence import measure
from fuzzy_speed_controller.calibration.findings import FIGURES
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.files.logs.recording import open_bag
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.tools.recorded_drive import chosen_topics, recorded
from fuzzy_speed_controller.world.car import CarSettings

CAR = CarSettings(0.3, 0.4, 2.0, 5.0)
each_kind = pytest.mark.parametrize("kind", ["acceleration", "speed", "pedal"])


def a_minute(kind, seed=1, most=1.0, plant=None, **options):
    return drive(Plant(kind, CAR, **plant or {}), steps(kind, seed, most), 60, seed=seed, **options)


def assert_true(car, found):
    """Within 0.1 s and 10%."""
    errors = misses(car, found.car)
    assert all(error is not None and error < 0.1 for error in errors.values()), (errors, car)
    assert found.car["top_speed"] is None and not any("poorly" in each for each in found.notes)


def test_random_cars_are_measured_from_two_minute_bags(tmp_path):
    settings = ControllerSettings()
    for seed in [*range(20), 7312]:  # The last has almost no delay, where a solver can stall.
        car = random_car(random.Random(seed))
        messages = world_drive(car, steps("acceleration", seed), seed)
        with open_bag(write_bag(tmp_path / f"bag{seed}", messages)) as bag:
            chosen, _ = chosen_topics(bag, settings, set(), set())
            assert_true(car, measure(recorded(bag, settings, chosen).logs()[0]))


def test_noise_that_a_controller_feeds_back_does_not_bias_the_response():
    found = measure([drive(Plant("acceleration", CAR), in_traffic(CAR, 1))])
    assert misses(CAR, found.car)["response"] < 0.05
    assert "no limit showed" in found.not_shown["max_braking"]


@each_kind
def test_hills_drag_and_an_uneven_rate_do_not_mislead(kind):
    road, draws = {"grade": lambda x: 0.06 * math.sin(x / 60), "drag": 4e-4}, random.Random(0)
    assert_true(CAR, measure([a_minute(kind, plant=road, period=lambda: draws.uniform(0.02, 0.2))]))


@each_kind
def test_a_slow_robot_is_measured_as_well_as_a_car(kind):
    log, size = a_minute(kind), 0.03
    commands = log.commands * (1 if kind == "pedal" else size)
    robot = replace(CAR, max_acceleration=2 * size, max_braking=5 * size)
    assert_true(robot, measure([log._replace(speeds=log.speeds * size, commands=commands)]))


@each_kind
def test_a_speed_that_is_published_five_times_counts_once(kind):
    log = a_minute(kind, noise=0.02)
    held = np.repeat(log.speeds[::5], 5)[: len(log.times)]
    assert_true(CAR, measure([log._replace(speeds=held)]))


def test_wild_speeds_and_a_pause_in_the_commands_are_passed_over():
    log = a_minute("acceleration")
    log.speeds[[50, 200, 333]] = 90, math.nan, 0
    told = (log.times < 30) | (log.times > 36)
    log = log._replace(command_times=log.times[told], commands=log.commands[told])
    assert_true(CAR, measure([log]))


@each_kind
def test_a_gentle_drive_shows_the_response_and_no_limits(kind):
    found = measure([a_minute(kind, most=0.05 if kind == "speed" else 0.15, noise=0.02)])
    assert misses(CAR, found.car)["response"] < 0.1
    assert set(found.not_shown) == {"max_acceleration", "max_braking", "top_speed"}


@each_kind
@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (lambda log: {"speeds": np.random.default_rng(0).normal(0, 0.1, len(log.times))}, "moved"),
        (lambda log: {"speeds": -log.speeds}, "forwards"),
        (lambda log: {"commands": log.commands[::-1]}, "does not follow"),
        (lambda log: {"commands": log.commands * 0}, "never changed"),
    ],
    ids=["standing", "reversing", "ignored", "constant"],
)
def test_a_drive_that_shows_nothing_says_why(kind, spoil, why):
    log = a_minute(kind)
    found = measure([log._replace(**spoil(log))])
    assert found.car == dict.fromkeys(FIGURES) and why in found.not_shown["delay"]


def test_a_pedal_curve_is_found():
    found, truth = measure([a_minute("pedal")]), Plant("pedal", CAR).curve
    for pedal, sign in (("throttle", 1), ("brake", -1)):
        pressed, given = zip(*found.curves[pedal], strict=True)
        assert len(pressed) > 2
        assert given == pytest.approx([abs(truth(sign * each)) for each in pressed], abs=0.25)


def test_brakes_that_give_a_share_of_what_is_asked_are_reported():
    found = measure([a_minute("acceleration", plant={"curve": lambda u: u if u > 0 else 0.6 * u})])
    assert_true(CAR, found)
    assert found.gains["brake"] == pytest.approx(0.6, abs=0.03) and "brakes give" in found.notes[0]


def test_of_two_fields_in_a_command_the_one_that_is_obeyed_counts():
    log = a_minute("acceleration")
    unheeded = log._replace(kind="speed", commands=np.roll(log.speeds, 100))
    assert measure([unheeded, log]).kind == "acceleration"


@pytest.mark.parametrize("noise", [0, 0.01])
@pytest.mark.parametrize(("delay", "limit"), [(0, 1.5), (0.2, 1.5), (0, 1000)])
def test_a_robot_that_has_no_lag_is_measured(delay, limit, noise):
    """Most simulated robots only limit their acceleration, and some not even that."""
    robot, settings = (
        CarSettings(delay, 1e-6, limit, limit),
        ControlSettings(width=0.4, top_speed=1),
    )
    found = measure([trial_drive(Plant("speed", robot), settings, 40, noise=noise)[1]])
    assert misses(robot, found.car)["response"] < 0.1
    assert found.car["max_braking"] == (pytest.approx(limit, rel=0.1) if limit < 10 else None)


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize(("engine", "brakes"), [(0.1, 0.7), (0.6, 0.2), (0.2, 1.2)])
def test_the_response_is_the_brakes_own(engine, brakes, shared):
    log = drive(UnequalPlant(engine, brakes, shared), steps("acceleration", 1), 60, noise=0.03)
    found = measure([log])
    assert found.car["delay"] + found.car["lag"] == pytest.approx(brakes, abs=0.07)
    assert found.car["max_braking"] == pytest.approx(6, rel=0.05)
    [note] = found.notes
    assert float(note.split()[-2]) == pytest.approx(engine, abs=0.07)


def test_the_test_drive_shows_slow_brakes_beside_a_quick_engine():
    found = measure([trial_drive(UnequalPlant(0.1, 0.7, False), ControlSettings(), 200)[1]])
    assert found.car["delay"] + found.car["lag"] == pytest.approx(0.7, abs=0.07)


def test_a_poor_fit_is_said_in_words():
    dead_band = {"curve": lambda command: command if abs(command) > 4 else 0.0}
    found = measure([a_minute("acceleration", plant=dead_band, noise=0.02)])
    assert any("fits this drive poorly" in each for each in found.notes)


@pytest.mark.parametrize(("top", "limit"), [(0.5, 1), (1, 3), (1.5, 2)])
def test_a_cap_on_the_speed_is_measured(top, limit):
    """The first two are Gazebo's stock cars."""
    plant = Plant("speed", CarSettings(0, 1e-6, limit, limit), top=top)
    found = measure([trial_drive(plant, ControlSettings(max_range=10), 200)[1]])
    assert found.car["top_speed"] == pytest.approx(top, rel=0.02)
    assert found.car["max_braking"] == pytest.approx(limit, rel=0.1)


@pytest.mark.parametrize("noise", [0, 0.02])
@pytest.mark.parametrize("late", [0, 1, 4])
@pytest.mark.parametrize("size", [0.03, 1])
def test_a_speed_that_equals_the_command_gives_its_delay(size, late, noise):
    log = a_minute("speed")
    commands = log.commands * size
    speeds = np.roll(commands, late) + np.random.default_rng(0).normal(
        0, noise * size, len(commands)
    )
    found = measure([log._replace(speeds=speeds, commands=commands)])
    assert found.car["delay"] + found.car["lag"] == pytest.approx(late / 10, abs=0.07)
    assert found.car["max_braking"] is None


@pytest.mark.parametrize("every", [10, 20])
def test_a_speed_that_comes_too_seldom_is_named_as_the_cause(every):
    plant = Plant("speed", CarSettings(0, 1e-6, 1, 1), top=0.5)
    log = trial_drive(plant, ControlSettings(), 200)[1]
    found = measure([log._replace(times=log.times[::every], speeds=log.speeds[::every])])
    assert f"only {10 / every:g} Hz" in found.not_shown["delay"]
