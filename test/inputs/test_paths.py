"""Paths and poses in their frames, and the speed in curves."""

import cmath
import math

import numpy as np
import pytest
from messages import Rig, distance, laser_scan, odometry, path, transform, turned
from scans import box, ranges

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.world.car import Car, CarSettings

INF = math.inf
STRAIGHT = np.arange(-10, 400, 2.0) + 0j
BEND = 30j * (1 - np.exp(1j * np.linspace(0, 1.5, 40)))  # to the left, with a radius of 30 m
IN_THE_BEND = box(BEND[25], cmath.rect(1, 1.5 * 25 / 39))  # 28.8 m along it


def look(rig, more, at=0j, yaw=0.0, frame="odom"):
    scan = laser_scan(rig.time, ranges(IN_THE_BEND, 0j, 1))
    rig.step({"odom": odometry(rig.time, 0.0, at, yaw, frame=frame), "gap": scan, **more})
    return rig.seen


@pytest.mark.parametrize("aside", [-3, -2, 1.2, 2])
@pytest.mark.parametrize("speed", [5, 15])
def test_a_car_dead_ahead_is_stopped_for_when_the_path_is_to_one_side(aside, speed):
    rig, car, position = Rig(set_speed=speed), Car(CarSettings(), 0.1, speed, 0), 0.0
    more = {"path": path(0, STRAIGHT + 1j * aside)}
    while rig.time < 25:
        scan = laser_scan(rig.time, ranges(box(70), position, 1), most=50)
        step = {"odom": odometry(rig.time, car.speed, position + 0j), "gap": scan}
        position, more = position + car.advance(rig.step(step | more)), {}
    assert 70 - position == pytest.approx(3.5, abs=1)


def test_a_plan_on_the_map_is_placed_by_tf_and_named_without_it():
    at, yaw, shift, turn = 5 + 2j, 0.4, 100 - 40j, 1.1
    on_the_map = shift + cmath.rect(1, turn) * (at + cmath.rect(1, yaw) * BEND)
    plan, tf = path(0, on_the_map, "map"), transform("map", "odom", shift, turned(turn))
    assert look(Rig(), {"path": plan, "/tf": tf}, at, yaw) == pytest.approx(28.8, abs=1)
    assert look(rig := Rig(), {"path": plan}, at, yaw) == INF and "in 'map'" in rig.complaints


@pytest.mark.parametrize(
    ("frame", "sent", "parameters", "lasts"),
    [
        ("odom", [0], {}, 20),
        ("odom", [0, 1, 2, 3, 4], {}, 20),  # a burst
        ("odom", [0, 1, 2, 80, 81, 82], {}, 20),  # one for each episode
        ("odom", [0, 10, 20, 30, 40], {}, 7.5),
        ("base_link", [0], {}, 0.5),
        ("laser", [0, 2, 4], {}, 1.5),
        ("odom", [0], {"path.timeout": 2}, 2),
    ],
)
def test_a_path_grows_old_unless_it_was_put_on_the_map_once(frame, sent, parameters, lasts):
    rig = Rig(**parameters)
    seen = [
        look(rig, {"path": path(rig.time, BEND, frame)} if n in sent else {}) for n in range(200)
    ]
    assert np.isfinite(seen).sum() / 10 == pytest.approx(lasts, abs=0.15)
    assert ("stale" in rig.complaints) == (lasts < 20)


def test_two_odometries_are_compared_only_through_their_frames():
    step = {"odom": odometry(0, 0.0, 10 + 0j), "gap": odometry(0, 0.0, 15 + 0j, frame="b/odom")}
    (rig := Rig()).step(step)
    assert math.isnan(rig.seen) and "'odom' and the leader's in 'b/odom'" in rig.complaints
    (rig := Rig()).step(step | {"/tf_static": transform("odom", "b/odom", 30 + 0j)})
    assert rig.seen == 35


def through_a_curve(radius, with_path, scale=1.0, **parameters):
    """The lateral acceleration, and the command, on 150 m of straight and then a circle."""

    def place(along):
        turn = max(along - 150 * scale, 0) / radius
        return min(along, 150 * scale) + 1j * radius * (1 - cmath.rect(1, turn)), turn

    rig, along, rows = Rig(set_speed=20 * scale, scale=scale, **parameters), 0.0, []
    car, end = Car(CarSettings(), 0.1, 20 * scale, 0), 150 * scale + 4 * abs(radius)
    line = [place(each)[0] for each in np.arange(0, end + abs(radius), scale)]
    more = {"path": path(0, line)} if with_path else {}
    while along < end:
        yaw_rate = car.speed / radius * (along > 150 * scale)
        motion = odometry(rig.time, car.speed, *place(along), yaw_rate)
        command = rig.step({"odom": motion, "gap": distance(rig.time, INF), **more})
        rows.append((abs(car.speed * yaw_rate), command))
        along, more = along + car.advance(command), {}
    return np.array(rows).T


@pytest.mark.parametrize("radius", [15, -30, 80])
@pytest.mark.parametrize("most", [2, 4])
def test_with_a_path_it_slows_before_a_curve(radius, most):
    lateral, command = through_a_curve(radius, True, max_lateral_acceleration=most)
    assert lateral.max() < 1.1 * most and lateral[-1] > 0.95 * most and command.min() > -2


@pytest.mark.parametrize("radius", [40, -80])
def test_by_the_yaw_rate_it_slows_in_the_curve(radius):
    lateral, command = through_a_curve(radius, False)
    assert lateral[-1] == pytest.approx(3, abs=0.1) and command.min() > -4.5


def test_a_wide_curve_is_taken_at_the_set_speed_and_a_models_grip_is_not_scaled():
    assert np.abs(through_a_curve(150, True)[1]).max() < 0.01
    assert np.abs(through_a_curve(3, True, scale=0.1)[1]).max() < 0.001


@pytest.mark.parametrize("radius", [40, 60, 90])
def test_with_no_path_it_does_not_rush_from_one_bend_into_the_next(radius):
    """The road bends left, runs straight for 40 m, and bends right. Then it is straight."""
    controller = Controller.load("road", set_speed=25)
    car, position, lateral = Car(CarSettings(), 0.1, 10, 0), 0.0, []
    for _ in range(600):
        curvature = ((position < 100) - (140 < position < 240)) / radius
        lateral.append(car.speed**2 * abs(curvature))
        position += car.advance(controller.step_objects([], car.speed, car.speed * curvature, 0.1))
    assert max(lateral) < 5 and car.speed > 24  # Dry tyres give about twice that.
