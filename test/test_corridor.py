"""The gap from a scan on a road that bends."""

import cmath
import math

import numpy as np
import pytest

from fuzzy_speed_controller.perception.corridor import Corridor, Movement, Widths
from fuzzy_speed_controller.perception.way import Route

SPEED, DT, WIDTHS = 12.0, 0.1, Widths(2.0, 3.5, 1.0)
BEAM = math.radians(0.5)
BEAMS = np.exp(1j * np.radians(np.arange(-90, 90.1, 0.5)))


def road(along, aside=0.0, radius=30.0):
    """Position and heading: straight for 60 m, and then round to the left."""
    turn = cmath.rect(1, max(along - 60, 0) / radius)
    return min(along, 60) + 1j * radius * (1 - turn) + 1j * turn * aside, turn


def car(along, aside=0.0):
    rear, heading = road(along, aside)
    corners = [rear + heading * corner for corner in (0.9j, -0.9j, 4.5 - 0.9j, 4.5 + 0.9j)]
    return list(zip(corners, corners[1:] + corners[:1], strict=True))


def wall(aside):
    posts = [road(along, aside)[0] for along in range(-10, 170, 2)]
    return list(zip(posts, posts[1:], strict=False))


def scan(segments, at, heading):
    starts, ends = (np.array(segments).T[:, :, None] - at) / heading / BEAMS
    with np.errstate(all="ignore"):
        share = starts.imag / (starts.imag - ends.imag)
        hits = (starts + share * (ends - starts)).real
    ranges = np.where((share >= 0) & (share <= 1) & (hits > 0), hits, math.inf).min(axis=0)
    return (np.minimum(ranges, 1e3) * BEAMS)[ranges < 50]


def gaps(scene, seconds, with_path=False):
    corridor, found = Corridor(), []
    route = Route(np.array([road(along)[0] for along in range(200)]))
    for time in np.arange(0, seconds, DT):
        pose = road(SPEED * time)
        movement = Movement(SPEED, SPEED / 30 * (SPEED * time > 60))
        path = route.ahead(*pose, 200, 3.5) if with_path else None
        found.append(corridor.gap(scan(scene(time), *pose), BEAM, movement, path, WIDTHS, DT))
    return np.array(found)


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

    assert gaps(scene, 2.2)[-1] == pytest.approx(55 - 2.1 * SPEED, abs=0.1)


@pytest.mark.parametrize("with_path", [False, True])
def test_a_car_parked_beside_a_bend_is_not_followed(with_path):
    found = gaps(lambda _: car(80, -6), 9, with_path)
    assert np.isinf(found[0 if with_path else 53 :]).all()


def test_with_a_path_a_standing_car_is_seen_round_the_bend():
    assert gaps(lambda _: car(90), 5, True)[-1] == pytest.approx(90 - 4.9 * SPEED, abs=1)


@pytest.mark.parametrize(("degrees", "blocks"), [(8, False), (25, False), (60, True), (90, True)])
def test_a_wall_along_the_way_is_no_leader_and_one_across_it_is(degrees, blocks):
    along = cmath.rect(25, math.radians(degrees))
    assert math.isfinite(gaps(lambda _: [(35 - along, 35 + along)], DT)[0]) == blocks


def test_a_circuit_goes_on_past_its_last_point_and_a_far_path_is_ignored():
    route = Route(30 * np.exp(1j * np.linspace(0, math.tau, 100, endpoint=False)))
    last = cmath.rect(1, -0.1)
    ahead = route.ahead(30 * last, 1j * last, 60, 3.5).place(np.array([30 + 30j]))
    assert (ahead.along[0], ahead.aside[0]) == pytest.approx((15 * math.pi, 0), abs=0.1)
    assert route.ahead(0j, 1, 60, 3.5) is route.ahead(30, -1j, 60, 3.5) is None
