import math

import pytest

from fuzzy_speed_controller.base.errors import InputError
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.control.follower import Decision
from fuzzy_speed_controller.control.pedals import Pedals
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.control.tasks import follower_for
from fuzzy_speed_controller.driving.driver import Driver
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.world.car import Car, CarSettings
from fuzzy_speed_controller.world.observation import Observation


@pytest.mark.parametrize("throttle", [1.2, 3, 8])
@pytest.mark.parametrize("brake", [3.5, 8, 20])
def test_wrong_gains_are_made_up_for(throttle, brake):
    """The car's pedals are said to give 3 and 8, and it has drag."""
    settings, pedals, gap, least = ControlSettings(), Pedals(3, 8), 33.5, math.inf
    follower, car = follower_for(read_weights("road"), settings), Car(CarSettings(), 0.1, 20, 0.02)
    for step in range(1500):
        lead = 14 + 6 * math.cos(step / 60) if step < 1130 else max(20 - 0.2 * (step - 1130), 0)
        pedal = pedals.press(follower.step(Observation(gap, car.speed, lead), 0.1), settings, 0.1)
        gap += lead * 0.1 - car.advance(pedal * (throttle if pedal > 0 else brake))
        least = min(least, gap)
    assert 0.5 / pedals.for_acceleration(0.5) == pytest.approx(throttle, rel=0.4)
    assert -0.5 / pedals.for_acceleration(-0.5) == pytest.approx(brake, rel=0.3)
    assert least > 2.5 and gap < 5.5 and car.speed == 0


def test_an_emergency_gets_the_whole_brake_whatever_its_gain():
    settings = ControlSettings()
    decision = follower_for(read_weights("road"), settings).step(Observation(10, 30, 0), 0.1)
    assert Pedals(3, 50).press(decision, settings, 0.1) == -1


def believed_gain(true_gain, seconds, command=1.5, grade_acceleration=0.0):
    """Of a throttle that is said to give 3, in a car that answers at once."""
    pedals, speed, settings = Pedals(3, 8), 5.0, ControlSettings(response_time=0.1)
    for _ in range(round(seconds * 10)):
        decision = Decision(
            command, believed=Observation(50, speed, speed), grade_acceleration=grade_acceleration
        )
        speed += (pedals.press(decision, settings, 0.1) * true_gain + grade_acceleration) / 10
    return 0.1 / pedals.for_acceleration(0.1)


def test_a_gain_is_half_learned_in_a_second_and_only_from_firm_commands():
    assert 4 < believed_gain(6, 1) < 5 and believed_gain(6, 10) == pytest.approx(6, abs=0.05)
    assert believed_gain(6, 3, command=0.2) < 3.7


def test_a_slope_is_not_taken_for_a_gain_and_no_gain_is_corrected_over_four_times():
    assert believed_gain(3, 10, grade_acceleration=0.8) == pytest.approx(3, abs=0.05)
    assert believed_gain(60, 20) == 12


@pytest.mark.parametrize(("command", "pedal"), [(1.5, 0.5), (-2.0, -0.25)])
def test_a_restart_forgets_the_gains_since_the_next_car_may_be_another(command, pedal):
    pedals = Pedals(3, 8)
    driver = Driver(ControllerSettings(), read_weights("road"), pedals=pedals)
    for _ in range(50):  # The car does not answer.
        pedals.press(Decision(command, believed=Observation(50, 5, 5)), ControlSettings(), 0.1)
    assert pedals.for_acceleration(command) / pedal > 1.5
    driver.restart()
    assert pedals.for_acceleration(command) == pedal


def test_a_brake_that_bites_at_once_is_pressed_lightly():
    pedals = Pedals(3, 10, brake_curve=[0.17, 5.4, 0.3, 9])
    asked = [-2.7, -5.4, -7.2, -9.5, -12]
    assert list(map(pedals.for_acceleration, asked)) == pytest.approx(
        [-0.085, -0.17, -0.235, -0.65, -1]
    )


@pytest.mark.parametrize("curve", [[0.5], [0.5, 3, 0.4, 4], [0.5, 3, 1, 2], [2, 3], [1, 0]])
def test_a_curve_that_does_not_rise_is_refused(curve):
    with pytest.raises(InputError, match="brake_curve"):
        change(ControllerSettings(), {"output.brake_curve": curve})
