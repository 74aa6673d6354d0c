"""The ground, things overhead, our own body and stray points are no obstacles."""

import math

import numpy as np
import pytest
from scenes import CAMERA, LIDARS, OWN_BODY, PLANE, Box, Scene, cloud

from fuzzy_speed_controller.perception.ground import obstacles

INF = math.inf
SENSORS = {**LIDARS, "camera": CAMERA}


def nearest(points, body=2.35, **more):
    with np.errstate(invalid="ignore"):
        found = obstacles(points, body, **more).points
    return found.real[np.abs(found.imag) < 1].min(initial=INF)


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("pitch", [-2, 0, 2])
@pytest.mark.parametrize("grade", [-0.12, -0.03, 0, 0.03, 0.08, 0.12])
def test_an_empty_road_is_clear_on_any_slope_and_under_braking(sensor, pitch, grade):
    for foot in (4, 15, 33, 60):
        scene = Scene((OWN_BODY,), foot, grade)
        assert nearest(cloud(scene, SENSORS[sensor], pitch=pitch)) == INF


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("pitch", [-1, 0, 2])
@pytest.mark.parametrize("grade", [0, 0.08])
def test_a_car_is_found_on_the_level_and_on_a_ramp(sensor, pitch, grade):
    for near in (4, 7, 12, 20, 30):
        scene = Scene((OWN_BODY, Box(near)), 15, grade)
        assert nearest(cloud(scene, SENSORS[sensor], pitch=pitch)) == pytest.approx(near, abs=1)


@pytest.mark.parametrize("near", [45, 55, 70])
def test_a_far_car_that_one_ring_touches_is_not_taken_for_a_slope(near):
    assert nearest(cloud(Scene((Box(near),)), LIDARS[16])) == pytest.approx(near, abs=0.1)


@pytest.mark.parametrize("foot", [10, 25, 45])
@pytest.mark.parametrize("lost", [0, 0.1])
def test_a_narrow_ramp_with_lost_returns_is_still_ground(foot, lost):
    points = cloud(Scene((), foot, 0.08, ramp_width=7), LIDARS[16])
    points[:, np.random.default_rng(0).random(points.shape[1]) < lost] = math.nan
    assert nearest(points) == INF


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("near", [12, 30, 60, 90])
def test_a_bridge_is_driven_under(sensor, near):
    bridge = Box(near, bottom=3.2, top=5.5, length=10, width=60)
    assert nearest(cloud(Scene((bridge,)), SENSORS[sensor])) == INF


@pytest.mark.parametrize(
    ("bottom", "height", "blocks"), [(2, 1.8, 1), (2.8, 1.8, 0), (2.8, 3.4, 1)]
)
def test_a_barrier_blocks_if_it_is_lower_than_a_van_or_than_our_sensor(bottom, height, blocks):
    barrier = Box(20, bottom=bottom, top=bottom + 0.4, length=0.3, width=10)
    assert (nearest(cloud(Scene((barrier,)), CAMERA, height=height)) < INF) == blocks


@pytest.mark.parametrize(("top", "blocks"), [(0.2, False), (0.5, True)])
def test_a_kerb_is_no_obstacle_and_a_low_wall_is(top, blocks):
    step = Box(12, bottom=0, top=top, length=3, width=30)
    assert (nearest(cloud(Scene((step,)), LIDARS[64])) < INF) == blocks


@pytest.mark.parametrize(
    "stray", [[(9, 0, -0.5)], [(9, 0, -0.5), (9.1, 0, -0.4)], [(15, 0, -6)] * 9]
)
def test_stray_points_above_or_below_the_road_are_ignored(stray):
    points = np.hstack([cloud(Scene((Box(30),)), LIDARS[64]), np.float32(stray).T])
    assert nearest(points) == pytest.approx(30, abs=0.1)


def test_a_thin_post_is_no_stray_point():
    post = Box(20, bottom=0, length=0.1, width=0.1)
    assert nearest(cloud(Scene((post,)), LIDARS[64])) == pytest.approx(20, abs=0.1)


@pytest.mark.parametrize("sensor", SENSORS)
@pytest.mark.parametrize("near", [2.6, 4, 25])
def test_a_wall_is_not_taken_for_the_ground(sensor, near):
    wall = Box(near, bottom=0, top=9, width=300)
    assert nearest(cloud(Scene((wall,)), SENSORS[sensor])) == pytest.approx(near, abs=0.1)


def test_a_flat_cloud_and_a_radars_few_points_have_no_ground_to_lose():
    flat = cloud(Scene((Box(20, width=300),)), PLANE, height=0.5)
    assert nearest(flat) == pytest.approx(20, abs=0.1)
    radar = np.float32([(40, 0.2, -1), (25, 0, -2), (30, 6, -1)]).T
    assert nearest(radar, floor=-1.7) == 40 and math.isnan(obstacles(radar, 0).ground)


@pytest.mark.parametrize("height", [0.5, 1.8, 3])
def test_the_grounds_depth_is_measured(height):
    with np.errstate(invalid="ignore"):
        found = obstacles(cloud(Scene((Box(6),)), LIDARS[32], height=height), 0.0)
    assert found.ground == pytest.approx(height, abs=0.05)


@pytest.mark.parametrize(("size", "least"), [(200, 1), (400, 2), (7000, 2), (14_000, 3)])
def test_a_denser_cloud_needs_more_returns_from_an_obstacle(size, least):
    def seen(count):
        behind = np.tile(np.float32([[-5], [0], [-1.8]]), size)
        return nearest(np.hstack([behind, np.tile(np.float32([[20], [0], [0]]), count)])) < INF

    assert seen(least) and not seen(least - 1)


def test_obstacles_keep_their_side_and_are_found_out_to_250_m():
    with np.errstate(invalid="ignore"):
        left = obstacles(cloud(Scene((Box(20, aside=3),)), LIDARS[64]), 0.0).points
    assert left.imag.min() > 2
    assert obstacles(np.float32([(240, 0, 0), (260, 0, 0)]).T, 0.0).points.tolist() == [240]


def test_a_cloud_in_the_cars_frame_has_its_ground_at_0():
    points = cloud(Scene((Box(18),)), LIDARS[16], reach=20) + np.float32([[0], [0], [1.8]])
    assert nearest(points) == pytest.approx(18, abs=0.1)
