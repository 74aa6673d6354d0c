"""What one step of cruise control makes of a slope, a slow car, a curve and a lost leader."""

import math

import numpy as np
import pytest

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.control.curves import curve_ceiling
from fuzzy_speed_controller.perception.motion import Motion
from fuzzy_speed_controller.perception.path import Bends
from fuzzy_speed_controller.world.car import Car, CarSettings


def accelerations(grade, gaps, lead_speed=20.0, **settings):
    controller, car = Controller.load("road", **settings), Car(CarSettings(), 0.1, 20, grade)
    speeds = [car.speed]
    for gap in gaps:
        car.advance(controller.step(gap, car.speed, lead_speed, 0.1))
        speeds.append(car.speed)
    return np.diff(speeds) * 10


@pytest.mark.parametrize("grade", [-0.08, 0])
def test_a_dead_sensor_first_holds_the_speed_and_then_stops_at_one_rate_downhill(grade):
    found = accelerations(grade, [math.inf] * 300 + [math.nan] * 50, set_speed=20)
    assert np.abs(found[295:305]).max() < 0.05 and found[-1] == pytest.approx(-2, abs=0.1)


@pytest.mark.parametrize("grade", [-0.05, 0, 0.05])
def test_the_speed_is_held_on_any_slope_while_the_leader_is_unseen(grade):
    controller, car = Controller.load("road"), Car(CarSettings(), 0.1, 20, grade)
    gap, speeds = 33.5, []
    for step in range(428):
        seen = gap if step < 400 else math.inf
        gap += 2 - car.advance(controller.step(seen, car.speed, 20 if step < 400 else None, 0.1))
        speeds.append(car.speed)
    assert speeds[-1] == pytest.approx(20, abs=0.05)


def test_speeding_up_fades_over_a_second_when_the_leader_is_lost():
    controller = Controller.load("road", response_time=0)
    speed, gap, commands = 10.0, 80.0, []
    for step in range(42):
        commands.append(controller.step(gap if step < 30 else math.inf, speed, 25, 0.1))
        speed += commands[-1] / 10
        gap += (25 - speed) / 10
    assert commands[36] == pytest.approx(0.6, abs=0.15) and abs(commands[41]) < 0.05


def test_a_slow_cars_rules_are_shown_the_road_as_it_will_be():
    controller, speed = Controller.load("road", response_time=2.5, set_speed=40), 20.0
    for step in range(20):
        controller.step(150 - step / 2, speed, 15, 0.1)
    follower = controller._follower
    gap_error, _, _, shown_speed, _ = follower.rules.x
    target, coming = follower.band(shown_speed)[0], (shown_speed - speed) / 2
    assert np.sign(coming) == np.sign(follower.decision.acceleration) != 0
    assert gap_error + target == pytest.approx(140.5 - 5 * 2 - coming * 2**2 / 2, abs=0.05)


@pytest.mark.parametrize(("along", "allowed"), [(0, 10), (15.6, 10), (38.6, 13)])
def test_too_much_speed_for_a_curve_is_shed_in_0_8_s(along, allowed):
    bends, motion = Bends(np.array([along]), np.array([0.03])), Motion(12, 0.5, 0, 12)
    assert curve_ceiling(bends, motion, 3, 0.5) == pytest.approx((allowed - 12) / 0.8 - 0.5)


def test_on_the_papers_task_the_band_is_kept_and_a_dead_sensor_brakes():
    controller = Controller.load("paper-task", band=(30, 50))
    assert controller._follower.band(10) == (40, 20)
    assert [controller.step(math.nan, 10, 10, 1) for _ in range(2)][-1] == -2
