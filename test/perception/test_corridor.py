"""The gap from a scan on a road that bends."""

import cmath
import math

import numpy as np
import pytest
from scans import BEAM, car, road, scan, wall

from fuzzy_speed_controller.perception.beliefs import Perception, Setup
from fuzzy_speed_controller.perception.detection import Sight
from fuzzy_speed_controller.perception.path import Route
from fuzzy_speed_controller.perception.scanner import Geometry, Scanner
from fuzzy_speed_controller.world.observation import Observation

SPEED = 12.0  # m/s
DT = 0.1  # s
GEOMETRY = Geometry(2.0, 3.5)
SETUP = Setup(Sight(), 8.0, 0.5, 0.5, 1.0)


def leaders(scene, seconds, with_path=False):
    """Those of each step."""
    scanner, perception, found = Scanner(), Perception(), []
    route = Route(np.array([road(along)[0] for along in range(200)]))
    for time in np.arange(0, seconds, DT):
        pose = road(SPEED * time)
        path = route.ahead(*pose, 200, 3.5) if with_path else None
        scanner.move(SPEED, SPEED / 30 * (SPEED * time > 60), path, GEOMETRY, DT)
        frame, gap = scanner.frame(scan(scene(time), *pose), BEAM, 1.0)
        reading = Observation(gap, SPEED, math.nan)
        found.append(perception.update(reading, frame, 0.0, SETUP, DT).leaders)
    return found


def gaps(*arguments):
    return np.array([each[0].gap if each else math.inf for each in leaders(*arguments)])


@pytest.mark.parametrize("with_path", [False, True])
@pytest.mark.parametrize("walls", [[], wall(-4) + wall(9)], ids=["open", "walled"])
def test_a_leader_is_kept_through_a_bend(with_path, walls):
    found = gaps(lambda time: car(22 + SPEED * time) + walls, 9, with_path)
    assert found == pytest.approx(22, abs=1.3)


@pytest.mark.parametrize(("with_path", "by"), [(True, 2.8), (False, 3.6)])
def test_a_leader_is_let_go_when_it_leaves_the_lane(with_path, by):
    def scene(time):
        return car(12 + SPEED * time, -min(max(2 * (time - 1), 0), 3.6))

    found = gaps(scene, 4.2, with_path)
    assert found[:18] == pytest.approx(12, abs=0.2) and np.isinf(found[round(by / DT) :]).all()


def test_a_standing_car_is_seen_as_soon_as_the_leader_swerves_round_it():
    def scene(time):
        return car(12 + SPEED * time, -min(max(3 * (time - 1), 0), 3.6)) + car(55)

    assert leaders(scene, 2.2)[-1][-1].gap == pytest.approx(55 - 2.1 * SPEED, abs=0.1)


@pytest.mark.parametrize("with_path", [False, True])
def test_a_car_parked_beside_a_bend_is_not_followed(with_path):
    found = gaps(lambda _: car(80, -6), 9, with_path)
    assert np.isinf(found[0 if with_path else 53 :]).all()


def test_with_a_path_a_standing_car_is_seen_round_the_bend():
    assert gaps(lambda _: car(90), 5, True)[-1] == pytest.approx(90 - 4.9 * SPEED, abs=1)


@pytest.mark.parametrize(("degrees", "blocks"), [(8, False), (25, False), (60, True), (90, True)])
def test_a_wall_along_the_path_is_no_leader_and_one_across_it_is(degrees, blocks):
    along = cmath.rect(25, math.radians(degrees))
    assert math.isfinite(gaps(lambda _: [(35 - along, 35 + along)], DT)[0]) == blocks


def test_a_circuit_goes_on_past_its_last_point_and_a_far_path_is_ignored():
    route = Route(30 * np.exp(1j * np.linspace(0, math.tau, 100, endpoint=False)))
    last = cmath.rect(1, -0.1)
    ahead = route.ahead(30 * last, 1j * last, 60, 3.5).place(np.array([30 + 30j]))
    assert (ahead.along[0], ahead.offset[0]) == pytest.approx((15 * math.pi, 0), abs=0.1)
    assert route.ahead(0j, 1, 60, 3.5) is route.ahead(30, -1j, 60, 3.5) is None


@pytest.mark.parametrize("aside", [2.8, 3.5])
@pytest.mark.parametrize("start", [120, 135, 150])
def test_an_oncoming_car_is_no_leader_where_the_path_is_a_guess(aside, start):
    """Before the bend, our line ahead crosses the lane that it comes in."""
    found = leaders(lambda time: car(start - 14 * time, -aside), 6)
    assert [each for step in found for each in step] == []


def test_an_oncoming_car_on_our_path_is_a_leader():
    assert gaps(lambda time: car(60 - 5 * time), 2, True)[-1] == pytest.approx(27.7, abs=0.2)


def test_the_leader_is_not_forgotten_behind_a_car_that_cuts_in():
    def scene(time):
        return car(30 + SPEED * time) + (car(10 + SPEED * time) if time > 1 else [])

    near, far = leaders(scene, 4.5)[-1]
    assert (near.presence, far.presence) == ("seen", "remembered")
    assert (near.gap, far.gap) == pytest.approx((10, 30), abs=0.3)


@pytest.mark.parametrize(("every", "foreseen"), [(1, True), (2, False)])
def test_what_comes_and_goes_in_a_scan_is_not_expected_to_cross(every, foreseen):
    def scene(time):
        shown = round(time / DT) % every == 0
        return car(40, -12 + 3 * time) * shown + wall(20)

    assert any(leaders(scene, 2.5)[-5:]) == foreseen


def test_a_leader_that_stops_in_a_bend_is_kept_while_we_are_still_on_the_straight():
    def scene(time):
        braked = min(max(time - 2.5, 0), 1.5)
        return car(40 + SPEED * min(time, 2.5) + SPEED * braked - 4 * braked**2)

    assert np.isfinite(gaps(scene, 5)[-15:]).all()
