"""Brakes that give less than is asked, and hills on which the usual hold is too light."""

import math
from collections import namedtuple

import numpy as np
import pytest

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.control.follower import WEAK_BRAKES
from fuzzy_speed_controller.world.car import Car, CarSettings

Run = namedtuple("Run", "gap speed command state reason")


def stop(speed, gap, share=1.0, grade=0.0, creep=0.0, noise=0.0, dt=0.1, car=None, **settings):
    """Up to a standing car. A gearbox that creeps pushes below 2 m/s."""
    controller = Controller.load("road", set_speed=speed, **settings)
    car, rows = Car(car or CarSettings(), dt, speed, grade), []
    for error in np.random.default_rng(round(speed)).normal(0, noise, round(45 / dt)):
        command = controller.step(gap, car.speed + error * (car.speed > 0), 0.0, dt)
        gap -= car.advance(max(command, command * share) + creep * (car.speed < 2))
        rows.append((gap, car.speed, command, *controller.status[:2]))
    return Run(*map(np.array, zip(*rows, strict=True)))


@pytest.mark.parametrize("speed", [12, 25])
@pytest.mark.parametrize("share", [0.5, 0.6, 0.7])
@pytest.mark.parametrize(("noise", "dt"), [(0, 0.1), (0.02, 0.1), (0.02, 0.04)])
def test_weak_brakes_are_noticed_and_made_up_for(speed, share, noise, dt):
    run = stop(speed, 6 * speed, share, noise=noise, dt=dt)
    assert run.gap.min() > 2 and run.speed[-1] == 0
    assert run.speed[run.reason == WEAK_BRAKES].max() > speed / 3


@pytest.mark.parametrize(("delay", "lag"), [(0, 0.05), (0.2, 0.3), (0.3, 0.45)])
@pytest.mark.parametrize("grade", [-0.06, 0, 0.06])
@pytest.mark.parametrize("noise", [0, 0.1])
def test_sound_brakes_raise_no_alarm(delay, lag, grade, noise):
    for gap in (80, 110):
        run = stop(20, gap, grade=grade, noise=noise, car=CarSettings(delay, lag))
        assert WEAK_BRAKES not in run.reason


def test_a_car_that_does_not_obey_is_not_taken_for_one_with_weak_brakes():
    controller = Controller.load("road")
    for gap in 60 + 25 * np.cos(np.arange(300) / 20):
        controller.step(gap, 20, dt=0.1)
        assert controller.status.reason != WEAK_BRAKES


@pytest.mark.parametrize(("grade", "creep"), [(-0.13, 0), (-0.25, 0), (-0.08, 0.6), (0, 1.5)])
@pytest.mark.parametrize("speed", [3, 8, 15])
def test_the_hold_grows_until_the_car_stands(grade, creep, speed):
    run = stop(speed, 30 + speed**2 / 2, grade=grade, creep=creep)
    assert run.gap.min() > 1 and not run.speed[-100:].any() and run.state[-1] == "holding"
    assert math.isclose(run.command[-1], run.command[-100])


@pytest.mark.parametrize("grade", np.arange(-0.126, -0.14, -0.001).round(3).tolist())
def test_it_does_not_creep_on_where_the_hold_just_balances_the_slope(grade):
    run = stop(3, 34.5, grade=grade)
    holding = run.gap[run.state == "holding"]
    assert holding[0] - holding[-1] < 0.3 and not run.speed[-100:].any()
