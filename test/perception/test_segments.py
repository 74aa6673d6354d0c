"""From points to detections, and the way that they are placed on."""

import cmath
import math

import numpy as np
import pytest
from scans import BEAM, box, scan

from fuzzy_speed_controller.perception.detection import Lane
from fuzzy_speed_controller.perception.objects import Body, detect_bodies
from fuzzy_speed_controller.perception.path import Arc, Beside, Polyline, Route, Steering
from fuzzy_speed_controller.perception.scanner import Geometry, Scanner
from fuzzy_speed_controller.perception.segments import as_scan, detect

LANE = Lane(Arc(), 2.0, 3.5, 0.0, 10.0)


def found(segments, lane=LANE):
    return detect(scan(segments, 0j, 1), BEAM, lane)[0]


@pytest.mark.parametrize(("apart", "objects"), [(0.6, 1), (1.1, 2)])
def test_points_that_nearly_touch_are_one_object(apart, objects):
    assert len(found([(10 - 1j, 10), (10 + apart, 10 + apart + 1j)])) == objects


def test_the_side_of_a_car_at_a_grazing_angle_is_one_object_and_what_is_behind_it_another():
    assert len(found([(13 + 1.5j, 20 + 1.5j)])) == 1
    steps = np.array([1, 2, 1.5 * cmath.rect(1, 0.2), 1.5, 6, 1.5 * cmath.rect(1, 0.4)])
    points = 20 + 3j + np.append(0, steps.cumsum())
    outlines = [len(each.outline) for each in detect(points, 1.0, LANE)[0]]
    assert sorted(outlines) == [1, 1, 5]


@pytest.mark.parametrize(("width", "wall"), [(7, False), (9, True)])
def test_of_a_wall_only_the_part_in_our_path_counts(width, wall):
    [seen] = found([(20 - width / 2 * 1j, 20 + width / 2 * 1j)])
    assert (seen.wall, np.ptp(seen.outline.imag) < 2) == (wall, wall)
    assert found([(5 + 3j, 20 + 3j)]) == ()


@pytest.mark.parametrize(("at", "degrees", "seen"), [(30, 30, 0), (30, 40, 1), (9, 20, 1)])
def test_a_slanting_wall_counts_only_where_our_path_is_sure(at, degrees, seen):
    along = cmath.rect(6, math.radians(degrees))
    assert len(found([(at - along, at + along)])) == seen


def test_what_is_in_our_way_comes_first_and_the_farthest_aside_is_left_out():
    posts = np.array([25 + 1.5j * step for step in range(-30, 0)] + [40, 20 + 0.9j, 10 + 1.2j])
    posts[:30] += 2 * (np.arange(30) % 2)
    seen, nearest = detect(np.append(posts, -5 + 0.1j), 1e-3, LANE)
    assert [each.outline[0] for each in seen[:3]] == [20 + 0.9j, 40, 10 + 1.2j] and nearest == 20
    assert len(seen) == 24 and min(each.outline[0].imag for each in seen) == -31.5


def test_a_cloud_keeps_its_nearest_point_at_each_half_degree():
    fan = 20 * np.exp(1j * np.linspace(0.09, -0.09, 200))
    kept = as_scan(np.concatenate([1.5 * fan, fan]))
    assert np.abs(kept) == pytest.approx(20) and 19 < len(kept) < 23
    assert (np.diff(np.angle(kept)) > 0).all()


@pytest.mark.parametrize("curvature", [0, 0.05, -0.05])
def test_an_arc_and_a_polyline_along_it_place_points_alike(curvature):
    arc = Arc(curvature, cmath.rect(1, 0.1))
    line = arc.line(25)
    direction = (line[41] - line[39]) / abs(line[41] - line[39])
    for way in (arc, Polyline(line)):
        along, aside, heading, bend = (
            each[0] for each in way.place(line[40:41] + 1.5j * direction)
        )
        assert bend == pytest.approx(curvature, abs=1e-3)
        assert (along, aside) == pytest.approx((25 * 40 / 63, 1.5), abs=0.05)
        assert abs(heading - direction) < 0.02


def test_the_path_bends_as_we_turn_but_no_tighter_than_a_car_can():
    assert Steering().arc(10 + 1j, 0.5, 1e9) == pytest.approx((0.05, (10 + 1j) / abs(10 + 1j)))
    assert Steering().arc(10 + 0j, 0.5, 0.2).curvature == pytest.approx(0.025 - 0.004)
    assert abs(Steering().arc(10 + 0j, 0.03, 0.2).curvature) < 2e-4
    tightest = [Steering().arc(2 + 0j, rate, 1e9).curvature for rate in (9, -9)]
    assert tightest == pytest.approx([1 / 6, -1 / 6])
    assert np.isinf(Arc(0.1).place(np.array([5 + 19j])).along).all()


def test_the_path_is_the_strip_between_us_and_a_path_to_one_side():
    ahead = Route(np.arange(100) + 2j).ahead(0j, 1, 63, 3.5)
    placed = ahead.place(30 + 1j * np.array([-1, 0, 1, 2, 3.5]))
    assert placed.offset == pytest.approx([-1, 0, 0, 0, 1.5])
    assert ahead.line(10) == pytest.approx(np.arange(10))


def test_a_models_scan_gives_a_full_size_frame():
    scanner = Scanner()
    scanner.move(2 + 0j, 0.0, None, Geometry(0.3, 0.5, 0.2, 0.1), 0.1)
    frame, nearest = scanner.frame(scan(box(20), 0j, 1) / 10, BEAM, 0.1)
    assert frame.lane[1:5] == pytest.approx((3, 5, 2, 4 + 0.7 * 20))
    assert (frame.detections[0].distance, nearest) == pytest.approx((20, 2))


@pytest.mark.parametrize(("turn", "planar", "like"), [(0.2, 1, 1), (0.4, 1, 0), (0, 0, 0)])
def test_only_a_planar_scans_line_square_across_may_be_the_road(turn, planar, like):
    half = 15j * cmath.rect(1, turn)
    [wall], _ = detect(scan([(20 - half, 20 + half)], 0j, 1), BEAM, LANE, planar)
    assert wall.wall and wall.like_the_road == like


def test_a_listed_objects_nearest_point_is_exact_and_its_long_side_has_no_gaps():
    [box], _ = detect_bodies([Body([20 - 0.7j, 20 + 1j, 24 + 1j, 24 - 0.7j])], LANE)
    assert (box.distance, box.edges) == (20, pytest.approx((-0.7, 1)))
    for aside in np.arange(-5, 5, 0.5):
        lorry = Body(np.array([20 - 9j, 20 + 9j, 22.5 + 9j, 22.5 - 9j]) + 1j * aside)
        assert detect_bodies([lorry], Lane(Arc(0.01), 2.0))[1] < 21


def test_a_sensor_off_the_middle_sees_the_path_to_its_side():
    way = Beside(Arc(), 0.5)
    assert way.place(way.line(10)).offset == pytest.approx(0, abs=1e-3) and way.line(10)[0] == -0.5j


def test_a_paths_kinks_are_no_curves_and_a_short_curve_is_one():
    along = np.arange(60.0)
    jagged = Polyline(along + 0.05j * (along // 3 % 2))
    assert jagged.bends().curvature.max() < 1e-3
    turning = np.exp(1j * np.clip(along - 20, 0, 12) / 20).cumsum()
    assert Polyline(turning).bends().curvature.max() == pytest.approx(1 / 20, rel=0.03)


@pytest.mark.parametrize(("corners", "circuit"), [(16, True), (8, False)])
def test_a_path_is_a_circuit_if_its_ends_are_near_for_its_length(corners, circuit):
    ring = 30 * np.exp(1j * np.linspace(0, math.tau, corners, endpoint=False))
    at, heading = (ring[-2] + ring[-1]) / 2, (ring[-1] - ring[-2]) / abs(ring[-1] - ring[-2])
    assert (abs(Route(ring).ahead(at, heading, 40, 3.5).line(99)[-1]) > 20) == circuit
