"""What is believed of our own car and the slope."""

import math

import numpy as np
import pytest

from fuzzy_speed_controller.perception.motion import MotionEstimate
from fuzzy_speed_controller.world.car import Car, CarSettings


def pulls(speed, spans, response=0.5):
    """Each span is seconds, the command, and what else accelerates the car."""
    estimate, found = MotionEstimate(), []
    car = Car(CarSettings(0.4 * response, 0.6 * response, rolls_back=True), 0.1, 1, 0)
    for seconds, command, more in spans:
        for _ in range(round(seconds * 10)):
            speed += (car.actuate(command) + more) / 10
            found.append(estimate.update(speed, command, response, 0.1).grade_acceleration)
    return np.array(found)


def test_the_commands_on_their_way_foretell_the_speed():
    estimate, car, foretold = MotionEstimate(), Car(CarSettings(), 0.1, 20, 0), []
    for command in [-1.0] * 20 + [0.0] * 30:
        car.advance(command)
        foretold.append(estimate.update(car.speed, command, 0.5, 0.1).later_speed)
    assert foretold[19] == pytest.approx(car.speed, abs=0.06) == foretold[-1]
    assert estimate.update(math.nan, -2.0, 0.5, 0.1).speed == pytest.approx(car.speed - 0.2)


@pytest.mark.parametrize(("response", "seconds"), [(0.5, 3.5), (0, 3.5), (1.5, 9.5)])
@pytest.mark.parametrize("slope", [0.8, -0.8])
def test_a_slope_is_learned_in_a_few_seconds(response, seconds, slope):
    found = pulls(20, [(40, -slope, slope)], response) / slope
    assert found[round(seconds * 10)] == pytest.approx(0.63, abs=0.04) and found[-1] > 0.97


def test_it_is_learned_sooner_at_a_crawl_and_at_once_when_rolling_back():
    assert pulls(0.25, [(1.3, 0.5, -0.5)], 0)[-1] == pytest.approx(-0.31, abs=0.04)
    assert pulls(-0.1, [(0.9, 0.2, -1)], 0)[-1] == pytest.approx(-0.68, abs=0.08)
    assert not pulls(0.25, [(2, -0.5, 0.5)], 0).any() and pulls(0.35, [(2, -0.5, 0.5)], 0).any()


def test_a_steeper_hill_is_believed_once_the_car_has_obeyed_its_brakes():
    assert pulls(20, [(30, -1.5, 1.5)])[-1] == pytest.approx(1.5, abs=0.01)


def test_more_than_any_slope_is_a_drivers_pedal():
    assert pulls(20, [(30, 0, 1.5)])[-1] == 1.2
    assert pulls(20, [(5, 0, 1.8)])[-1] == pytest.approx(0, abs=0.01)
    assert pulls(20, [(3, 0, 1.8), (20, -0.6, 0.6)])[-1] == pytest.approx(0.6, abs=0.01)


@pytest.mark.parametrize(("left_over", "trusted"), [(0.15, 0.36), (0.3, 0)])
def test_only_steady_driving_makes_a_slope_outlast_a_pedal(left_over, trusted):
    found = pulls(20, [(15, left_over - 0.6, 0.6), (3, 0, 2.5)])
    assert found[-1] == pytest.approx(trusted, abs=0.05)
