"""Scans, clouds and ranges as they are really mounted, through the node's own driver."""

import math

import numpy as np
import pytest
from messages import Rig, distance, laser_scan, odometry, point_cloud, transform, turned
from scenes import CAMERA, LIDARS, OWN_BODY, PLANE, Box, Scene, cloud, optical, ranges, rays

from fuzzy_speed_controller.driving.standstill import Standstill
from fuzzy_speed_controller.world.car import Car, CarSettings

INF = math.inf
AHEAD = Scene((Box(20),))
ALL_ROUND = np.arange(0, 360, 0.5)


def look(message, tf=None, **parameters):
    rig = Rig(**parameters)
    rig.step({"odom": odometry(0, 0.0), "gap": message} | ({"/tf_static": tf} if tf else {}))
    return rig


def drive(rig, seconds, speed, sense):
    """`sense` takes the time, our position and our acceleration. Returns the last two by step."""
    car, rows, position, acceleration = Car(CarSettings(), 0.1, speed, 0), [], 0.0, 0.0
    while (time := rig.time) < seconds:
        messages = {"odom": odometry(time, car.speed), "gap": sense(time, position, acceleration)}
        before = car.speed
        position += car.advance(rig.step(messages))
        acceleration = (car.speed - before) / 0.1
        rows.append((position, acceleration))
    return np.array(rows).T


def scan_turned_by(degrees, scene=AHEAD):
    return laser_scan(0, ranges(scene, rays([0], ALL_ROUND + degrees), height=0.5), first=0)


@pytest.mark.parametrize("degrees", [90, -90, 180, 30])
def test_a_turned_sensor_is_put_right_by_tf_or_by_gap_ahead(degrees):
    yaw, lidar = math.radians(degrees), rays(np.arange(-15, 16, 2), ALL_ROUND)
    seen = cloud(AHEAD, lidar)
    around = (seen[0] + 1j * seen[1]) * np.exp(-1j * yaw)
    points = point_cloud(0, np.array([around.real, around.imag, seen[2]]), "laser")
    for message in (scan_turned_by(degrees), points):
        tf = transform("base_link", "laser", 1.0, turned(yaw))
        assert look(message).seen == INF
        assert look(message, tf).seen == pytest.approx(20, abs=0.1)
        assert look(message, **{"gap.ahead": -yaw}).seen == pytest.approx(20, abs=0.1)


def tracks_of(rig):
    return {each.number: each.position for each in rig.driver.follower.perception.tracker.tracks}


def watch(rig, degrees, tf=None, steps=10):
    """From rest, by a scan that is turned. `tf` is sent with the first step."""
    for _ in range(steps):
        scan = laser_scan(rig.time, scan_turned_by(degrees).ranges, first=0)
        rig.step({"odom": odometry(rig.time, 0.0), "gap": scan} | (tf or {}))
        tf = None
    return tracks_of(rig)


def mounted(degrees, topic="/tf_static", time=0.0):
    return {topic: transform("base_link", "laser", 1.0, turned(math.radians(degrees)), time)}


@pytest.mark.parametrize("degrees", [8, 30, -90, 180])
@pytest.mark.parametrize("topic", ["/tf_static", "/tf"])
@pytest.mark.parametrize("at_first", [{"/tf_static": []}, mounted(0)], ids=["none", "wrong"])
def test_tf_that_comes_late_leaves_no_track_in_the_wrong_place(degrees, topic, at_first):
    rig = Rig()
    rig.start({"odom": odometry(0, 0.0), "gap": scan_turned_by(0)} | mounted(0) | mounted(0, "/tf"))
    watch(rig, degrees, at_first)
    tracks = watch(rig, degrees, mounted(degrees, topic, rig.time), steps=1)
    assert list(tracks.values()) == pytest.approx([20], abs=0.2)
    assert rig.decision.believed.gap == pytest.approx(20, abs=0.1) and "mounting" in rig.complaints


def test_a_refined_mounting_and_a_sensor_that_swivels_keep_their_tracks():
    rig = Rig()
    first = watch(rig, 0, mounted(0))
    assert watch(rig, 0, mounted(0.5)).keys() == first.keys() and not rig.complaints
    rig = Rig()
    for degrees in range(0, 50, 5):
        tracks = watch(rig, degrees, mounted(degrees, "/tf", rig.time), steps=1)
        assert tracks.keys() == first.keys() and not rig.complaints


def test_with_no_tf_topic_only_static_tf_is_read():
    rig = Rig(**{"tf.topic": ""})
    rig.start({"odom": odometry(0, 0.0), "gap": scan_turned_by(0)} | mounted(0) | mounted(0, "/tf"))
    assert {source.topic for source in rig.driver.inputs.sources} == {"odom", "gap", "/tf_static"}
    assert list(watch(rig, 90, mounted(90)).values()) == pytest.approx([20], abs=0.2)


def test_what_the_user_has_set_wins_over_tf():
    wrong = transform("base_link", "laser", 1.0, turned(math.pi / 2))
    rig = look(scan_turned_by(0), wrong, **{"gap.ahead": 0})
    assert rig.seen == pytest.approx(20) and "gap.ahead" in rig.driver.inputs.sensor.account


def test_a_sensor_that_is_upside_down_or_off_the_middle_sees_the_right_lane():
    beside = scan_turned_by(0, Scene((Box(20, aside=-2.2),)))
    assert look(beside, transform("base_link", "laser")).seen == INF
    assert look(beside, transform("base_link", "laser", 0.8j)).seen == pytest.approx(20)
    assert look(beside, transform("base_link", "laser", 0.8j, {"x": 1.0})).seen == INF
    assert look(beside, transform("base_link", "laser", -0.8j, {"x": 1.0})).seen < 21


def test_a_depth_camera_is_known_by_its_frames_name_or_by_tf():
    points = optical(cloud(AHEAD, CAMERA, height=1.2))
    rig = look(point_cloud(0, points, "camera_depth_optical_frame"))
    assert rig.seen == pytest.approx(20, abs=0.1)
    assert "assuming that z points ahead" in rig.driver.inputs.sensor.account
    tf = transform("base_link", "eye", 1.0, {"x": -0.5, "y": 0.5, "z": -0.5, "w": 0.5})
    assert look(point_cloud(0, points, "eye"), tf).seen == pytest.approx(20, abs=0.1)


def test_a_lidar_that_is_tilted_far_down_is_levelled_by_tf():
    half = math.radians(20) / 2
    tf = transform("base_link", "lidar", 0j, {"y": math.sin(half), "w": math.cos(half)})
    message = point_cloud(0, cloud(AHEAD, CAMERA, pitch=20))
    assert look(message, tf).seen == pytest.approx(20, abs=0.1) and look(message).seen < 10


@pytest.mark.parametrize("grade", [0.03, 0.08])
@pytest.mark.parametrize("floor", [-1000, -1.5])
def test_a_roof_lidar_climbs_a_ramp_and_stops_for_the_car_on_it(grade, floor):
    def sense(time, position, acceleration):
        scene = Scene((Box(150), Box(position - 2.3, length=4.6)), 60, grade)
        pitch = -0.2 * acceleration - math.degrees(grade) * (position > 60)
        return point_cloud(time, cloud(scene, LIDARS[32], x=position, pitch=pitch))

    rig = Rig(set_speed=12, max_range=80, **{"gap.offset": 2.3, "gap.floor": floor})
    position, acceleration = drive(rig, 25, 12, sense)
    assert acceleration[position < 65].min() > -0.1 and acceleration.min() > -3.5
    assert 150 - 2.3 - position[-1] == pytest.approx(3.5, abs=1)


def test_our_own_body_is_no_leader_in_a_cloud_or_a_scan():
    rack = Box(2, 0.5, top=1.9, length=0.1, width=0.1)
    roof = point_cloud(0, cloud(Scene((OWN_BODY, rack, Box(20))), LIDARS[64]))
    assert look(roof).seen < 2.3
    assert look(roof, **{"gap.offset": 2.3}).seen == pytest.approx(17.7, abs=0.1)
    mast = laser_scan(
        0, ranges(Scene((Box(0.5, 0.3, length=0.1, width=0.1), Box(20))), PLANE, height=1)
    )
    assert look(mast, **{"gap.offset": 1}).seen == pytest.approx(19)


def bumper_scan(scene):
    """It dives by 0.3 degrees for each m/s^2, so that full braking shows the road at 7 m."""
    dive = [0.0]

    def sense(time, position, acceleration):
        dive[0] += (-0.3 * acceleration - dive[0]) / 2
        found = ranges(scene, PLANE, x=position, height=0.3, pitch=dive[0], reach=150)
        return laser_scan(time, found, least=0.5, most=150)

    return sense


@pytest.mark.parametrize(("speed", "near"), [(15, 32), (20, 48), (28, 85)])
@pytest.mark.parametrize("width", [1.8, 40], ids=["car", "wall"])
def test_a_scan_that_touches_the_road_in_a_hard_stop_ends_behind_what_it_saw(speed, near, width):
    rig = Rig(set_speed=speed)
    position, acceleration = drive(
        rig, 25, speed, bumper_scan(Scene((Box(near, 0, 0, width=width),)))
    )
    assert acceleration.min() < -5 and 1 < near - position[-1] < 5
    assert rig.decision.status[:2] == ("holding", "")


@pytest.mark.parametrize("speed", [8, 15, 25])
def test_a_scan_stops_for_a_wall_that_comes_into_its_range(speed):
    def sense(time, position, _):
        wall = Scene((Box(200, width=60),))
        return laser_scan(time, ranges(wall, PLANE, x=position, height=0.5, reach=80), most=80)

    position, _ = drive(Rig(set_speed=speed), 45, speed, sense)
    assert 1 < 200 - position.max() < 5


def test_the_road_that_a_pitching_scan_sweeps_gets_no_hard_braking():
    def sense(time, *_):
        pitch = max(math.sin(time * 2), 0) * 1.5 * (time > 1)
        return laser_scan(time, ranges(Scene(), PLANE, height=0.3, pitch=pitch))

    assert drive(Rig(set_speed=15), 20, 15, sense)[1].min() > -2.6


def test_a_model_drives_down_a_hallway_and_the_log_has_real_lengths():
    walls = tuple(Box(-5, side, 0, length=40, width=0.1) for side in (-0.95, 0.95))

    def sense(time, position, _):
        return laser_scan(time, ranges(Scene(walls), PLANE, x=position, height=0.2), most=12)

    rig = Rig(scale=0.1, set_speed=0.5)
    assert drive(rig, 15, 0, sense)[0][-1] > 5
    rig = Rig(scale=0.1, **{"gap.offset": 1.5})
    rig.step({"odom": odometry(0, 0.0), "gap": distance(0, 1.0)})
    assert rig.decision.status.reason == "invalid gap: -0.5"


def test_a_range_of_one_more_than_its_most_is_a_clear_road_and_others_name_their_setting():
    assert look(distance(0, 11.0, most=10)).seen == INF
    assert "gap.field:=range" in look(distance(0, 99.0, most=10)).complaints
    rig = look(distance(0, 99.0, most=10), **{"gap.field": "range"})
    assert rig.decision.status[:2] == ("cruising", "")


@pytest.mark.parametrize("message", [distance(0, 0.0, 0.2), laser_scan(0, np.zeros(361))])
def test_no_return_that_is_coded_below_the_least_range_names_its_setting(message):
    rig = look(message)
    assert math.isnan(rig.seen) and "gap.below_range:=clear" in rig.complaints
    assert look(message, **{"gap.below_range": "clear"}).seen == INF


@pytest.mark.parametrize("reach", [5, 10, 30])
def test_a_switch_allows_only_the_speed_that_it_can_stop_from(reach):
    def sense(time, position, _):
        return distance(time, -INF if position > 60 - reach else INF, reach, reach)

    position, _ = drive(Rig(), 45, 0, sense)
    assert 60 - reach < position[-1] < 59


@pytest.mark.parametrize(("late", "stale"), [(0.3, False), (2, True), (1000, False)])
def test_readings_with_old_stamps_start_a_stop_unless_they_are_on_another_clock(late, stale):
    rig = Rig()
    drive(rig, 2, 20, lambda time, *_: distance(time - late + 2000 * (late > 99), 80.0))
    assert (rig.decision.status.state == "stopping") == stale
    assert ("its stamps are over 1 s old" in rig.complaints) == stale


@pytest.mark.parametrize(
    ("gap", "parameters", "words"),
    [
        (distance(0, 2.0), {}, "something is 2.00 m ahead, and the gap to keep is 3.50 m"),
        (distance(0, 0.2), {"scale": 0.1}, "0.20 m ahead, and the gap to keep is 0.35 m"),
        (distance(0, INF, most=1.5), {}, "the sensor sees only 1.50 m"),
        (distance(0, INF), {"set_speed": 0}, "set_speed is 0"),
        (distance(0, INF), {}, "but the speed stays 0"),
        (distance(0, math.nan), {}, "invalid gap"),
    ],
)
def test_a_car_that_does_not_move_says_why_once(gap, parameters, words):
    rig, standstill, said = Rig(**parameters), Standstill(), []
    gap.header.stamp.sec = 0
    while rig.time < 10:
        rig.step({"odom": odometry(rig.time, 0.0), "gap": gap})
        said.append(standstill.new_explanation(rig.driver.follower, rig.time))
    [message] = filter(None, said)
    assert words in message and said.index(message) >= 29


@pytest.mark.parametrize("stuck_for", [1, 3, 5, 8])
@pytest.mark.parametrize("speed_is_lost", [False, True])
def test_a_car_that_was_only_commanded_to_move_still_says_what_is_near(stuck_for, speed_is_lost):
    rig, standstill, said = Rig(), Standstill(), []
    while rig.time < stuck_for + 12:
        is_stuck = rig.time < stuck_for
        speed = math.nan if speed_is_lost and is_stuck and rig.time > 0.5 else 0.0
        gap = distance(rig.time, INF if is_stuck else 2.0)
        rig.step({"odom": odometry(rig.time, speed), "gap": gap})
        said.append(standstill.new_explanation(rig.driver.follower, rig.time))
    assert "something is 2.00 m ahead" in list(filter(None, said))[-1]


@pytest.mark.parametrize(("speed", "gap"), [(0, 3.4), (5, 14.0), (10, 14.0)])
def test_an_ordinary_stop_behind_a_leader_needs_no_explanation(speed, gap):
    rig, standstill = Rig(), Standstill()
    while rig.time < 20:
        command = rig.step({"odom": odometry(rig.time, speed), "gap": distance(rig.time, gap)})
        speed = max(speed + command / 10, 0.0)
        gap -= speed / 10
        assert not standstill.new_explanation(rig.driver.follower, rig.time)
    assert rig.decision.status.state == "holding"


@pytest.mark.parametrize("pace", [0.6, 1.0, 1.3])
def test_a_small_robot_follows_a_walker_by_two_swinging_legs(pace):
    def walker(time):
        return 2.0 + pace * time

    def sense(time, position, _):
        """Each foot stands for half of a stride, and swings for the other half."""
        legs = []
        for side, phase in ((0.09, 0.0), (-0.09, 0.5)):
            strides, share = divmod(time + phase, 1.0)
            along = walker(strides - phase + max(2 * share - 1, 0) + 0.25)
            legs.append(Box(along, side, 0, length=0.11, width=0.11))
        return laser_scan(time, ranges(Scene(tuple(legs)), PLANE, x=position, height=0.2), most=12)

    rig = Rig(scale=0.1, set_speed=1.6, **{"gap.corridor": 0.5})
    position, _ = drive(rig, 30, pace, sense)
    gaps = walker(np.arange(1, len(position) + 1) / 10) - position
    assert gaps.min() > 0.8 and gaps[150:].max() < 1 + 2 * pace
