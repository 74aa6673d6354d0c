"""A clear road needs evidence, and what is told twice is compared."""

import cmath
import math

import numpy as np
import pytest
from messages import (
    Rig,
    distance,
    header,
    laser_scan,
    make,
    odometry,
    path,
    point_cloud,
    pose,
    transform,
    turned,
    xyz,
)
from scenes import CAMERA, LIDARS, Box, Scene, cloud, optical

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.world.car import Car, CarSettings

INF = math.inf
OPTICAL = {"x": -0.5, "y": 0.5, "z": -0.5, "w": 0.5}
ROAD = cloud(Scene(), LIDARS[32])


def look(*messages, tf=None):
    rig = Rig()
    for message in messages:
        message.header = make("std_msgs/Header", **header(rig.time, message.header.frame_id))
        rig.step(
            {"odom": odometry(rig.time, 0.0), "gap": message} | ({"/tf_static": tf} if tf else {})
        )
    return rig


@pytest.mark.parametrize(
    "points",
    [
        ROAD[:, :0],
        ROAD[:, ROAD[0] < np.abs(ROAD[1])],
        *(np.full_like(ROAD, v) for v in (0, INF, -INF)),
    ],
    ids=["empty", "covered ahead", "zeros", "inf", "too close"],
)
def test_a_lidar_that_no_longer_shows_the_road_shows_no_clear_one(points):
    assert look(point_cloud(0, ROAD)).seen == INF
    rig = look(point_cloud(0, ROAD), point_cloud(0, points))
    assert math.isnan(rig.seen) and "cloud" in rig.complaints


def test_a_radar_may_be_empty_and_its_echoes_in_a_line_are_no_ground():
    echoes = np.array([[30, 35, 41], [0, 0, 0], [0, 0, 0]])
    assert look(point_cloud(0, echoes)).seen == 30
    rig = look(point_cloud(0, echoes), point_cloud(0, echoes[:, :0]))
    assert (rig.seen, rig.complaints) == (INF, "")
    assert "never had a point" in look(point_cloud(0, echoes[:, :0])).complaints


@pytest.mark.parametrize("frame_is_optical", [True, False])
@pytest.mark.parametrize("points_are_optical", [True, False])
def test_a_cameras_axes_are_those_of_its_points(frame_is_optical, points_are_optical):
    points = cloud(Scene((Box(20),)), CAMERA, height=1.2)
    message = point_cloud(0, optical(points) if points_are_optical else points, "eye")
    rig = look(
        message, tf=transform("base_link", "eye", 1.0, OPTICAL if frame_is_optical else None)
    )
    assert rig.seen == pytest.approx(20, abs=0.1)
    assert ("their depth along" in rig.complaints) == (frame_is_optical != points_are_optical)


def test_a_cloud_that_is_upside_down_is_refused():
    rig = look(point_cloud(0, cloud(Scene((Box(20),)), LIDARS[32]) * [[1], [-1], [-1]]))
    assert math.isnan(rig.seen) and "upside down" in rig.complaints


@pytest.mark.parametrize("degrees", [180, 120, -150])
def test_a_sensor_that_does_not_face_forwards_is_refused(degrees):
    sonar = distance(0, INF)
    sonar.header.frame_id = "eye"
    for message in (
        sonar,
        laser_scan(0, np.full(361, INF), frame="eye"),
        point_cloud(0, cloud(Scene(), CAMERA), "eye"),
        make("radar_msgs/RadarTracks", header=header(0, "eye")),
    ):
        rig = look(message, tf=transform("base_link", "eye", 0j, turned(math.radians(degrees))))
        assert math.isnan(rig.seen) and "does not face forwards" in rig.complaints


@pytest.mark.parametrize("noise", [0.05, 0])
def test_a_reading_that_stops_dead_is_frozen_but_an_exact_one_may_be_steady(noise):
    rig, draws = Rig(), np.random.default_rng(0).normal(33.5, noise, 20)
    for number in range(45):
        gap = distance(rig.time, draws[min(number, 19)])
        rig.step({"odom": odometry(rig.time, 20.0), "gap": gap})
    assert (rig.decision.status.state == "stopping") == ("frozen" in rig.complaints) == bool(noise)


@pytest.mark.parametrize(("dt", "closing"), [(0.02, 0), (0.2, 0), (0.5, 0), (1, 12)])
@pytest.mark.parametrize("coarse", [False, True])
def test_a_frozen_reading_is_found_at_any_rate(dt, closing, coarse):
    rig, draws = Rig(), np.random.default_rng(0).normal(150, 0.05, 8) - closing * dt * np.arange(8)
    for gap in [*[draws[0]] * coarse, *draws, *[draws[-1]] * max(math.ceil(0.8 / dt), 7 * coarse)]:
        rig.step({"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, gap)}, dt)
    assert "frozen" in rig.complaints


@pytest.mark.parametrize("factor", [0, -1, 0.6, 3.6, 1, 0.9, 1.5])
@pytest.mark.parametrize(("speed", "scale"), [(5, 1), (25, 1), (0.5, 0.1)])
def test_the_pose_overrules_a_twist_that_it_contradicts(factor, speed, scale):
    rig, sound = Rig(scale=scale), 0.8 < factor < 1.8
    while (time := rig.time) < 2:
        motion = odometry(time, factor * speed, cmath.rect(speed * time, 2), 2)
        rig.step({"odom": motion, "gap": distance(time, INF)})
    assert rig.decision.believed.speed == pytest.approx(speed * (factor if sound else 1))
    assert ("speed disagrees" in rig.complaints) != sound and not rig.decision.status.reason


def test_a_jump_of_the_localisation_overrules_nothing_and_a_missing_yaw_rate_is_found():
    rig = Rig()
    while (time := rig.time) < 3:
        motion = odometry(time, 10.0, 10 * time + 50j * (time > 1))
        rig.step({"odom": motion, "gap": distance(time, INF)})
        assert not rig.complaints
    rig = Rig()
    while (time := rig.time) < 2:
        motion = odometry(time, 10.0, cmath.rect(50, time / 5), time / 5 + math.pi / 2)
        rig.step({"odom": motion, "gap": distance(time, INF)})
    assert rig.driver.inputs.car.twist.yaw_rate == pytest.approx(0.2) and "yaw" in rig.complaints


def test_a_car_that_is_put_back_at_its_start_is_believed_by_its_pose():
    rig = Rig()
    while (time := rig.time) < 3:
        motion = odometry(time, 20.0, 20 * time + 0j) if time < 2 else odometry(time, 0.0)
        rig.step({"odom": motion, "gap": distance(time, INF)})
        assert rig.decision.status.state == "cruising"
    assert rig.decision.believed.speed == 0


def test_a_speed_that_is_always_0_lets_the_car_reach_no_more_than_a_run():
    rig, car, fastest, reasons = Rig(), Car(CarSettings(), 0.1, 0, 0), 0, set()
    while rig.time < 60:
        car.advance(rig.step({"odom": odometry(rig.time, 0.0), "gap": distance(rig.time, INF)}))
        fastest = max(fastest, car.speed)
        reasons.add(rig.decision.status.reason)
    assert 1 < fastest < 6 and any("the speed stays 0" in each for each in reasons)


@pytest.mark.parametrize("told", [-7, 0, 14])
def test_a_listed_leader_is_followed_by_its_places(told):
    rig, car, gap = Rig(), Car(CarSettings(), 0.1, 7, 0), 14.0
    while rig.time < 25:
        track = {"position": xyz(gap + 0j), "velocity": xyz(told - car.speed + 0j)}
        listed = make("radar_msgs/RadarTracks", header=header(rig.time), tracks=[track])
        gap += 0.7 - car.advance(rig.step({"odom": odometry(rig.time, car.speed), "gap": listed}))
        assert gap > 12
    assert gap == pytest.approx(14, abs=0.5) and "given speed" in rig.decision.status.reason


@pytest.mark.parametrize("speed", [12, 20, 28])
@pytest.mark.parametrize("lie", ["the leader's sticks", "ours drops to 0", "ours spikes"])
def test_a_speed_that_lies_in_a_hard_stop_causes_no_collision(speed, lie):
    controller, car = Controller.load("road"), Car(CarSettings(), 0.1, speed, 0)
    gap, reasons = 3.5 + 1.5 * speed, set()
    for time in np.arange(0, 15, 0.1):
        factor = {"ours drops to 0": 0, "ours spikes": 3.6}.get(lie, 1) if 3.8 < time < 4.2 else 1
        given = speed if "sticks" in lie else None
        command = controller.step(gap, car.speed * factor, given, 0.1)
        gap += max(speed - 7 * max(time - 3, 0), 0) * 0.1 - car.advance(command)
        reasons.add(controller.status.reason)
        assert gap > 0
    assert any("speed" in each for each in reasons)


def test_a_latched_path_that_is_heard_twice_and_one_more_are_kept():
    rig, line = Rig(), np.arange(0, 100, 2.0) + 0j
    for number in range(200):
        sent = [path(rig.time, line)] * 2 * (number in (0, 25))
        rig.step({"odom": odometry(rig.time, 0.0), "gap": distance(rig.time, 3.5), "path": sent})
    assert rig.driver.inputs.sensor.scanner.lane.sure == INF and not rig.complaints


def test_autowares_trajectory_is_a_path_and_another_type_is_refused_by_name():
    points = [{"pose": pose(complex(x))} for x in range(50)]
    plan = make("autoware_planning_msgs/Trajectory", header=header(0, "odom"), points=points)
    (rig := Rig()).step({"odom": odometry(0, 0.0), "gap": distance(0, 9.0), "path": plan})
    assert rig.driver.inputs.sensor.scanner.lane.sure == INF
    with pytest.raises(InputError, match="path: type: sensor_msgs/msg/Range is none of"):
        Rig().step({"odom": odometry(0, 0.0), "gap": distance(0, 9.0), "path": distance(0, 9.0)})


def test_a_fast_scan_is_worked_on_at_most_every_18_ms_and_always_answered():
    rig, worked = Rig(), set()
    for _ in range(250):
        scan = laser_scan(rig.time, np.full(361, INF))
        assert rig.step({"odom": odometry(rig.time, 1.0), "gap": scan}, 0.004) is not None
        worked.add(rig.driver.latest.stamp)
    assert len(worked) == 50


def radar_points(time, *places, frame="radar"):
    return point_cloud(time, np.array([[x, y, 0.0] for x, y in places]).reshape(-1, 3).T, frame)


@pytest.mark.parametrize("near_first", [True, False])
@pytest.mark.parametrize("frame", ["radar", "other_radar"])
@pytest.mark.parametrize("sync", ["latest", "stamps"])
def test_two_clouds_with_one_stamp_are_one_reading(near_first, frame, sync):
    rig = Rig(sync=sync)
    for step in range(8):
        near = radar_points(rig.time, (20 - step / 100, 0), frame=frame)
        far = radar_points(rig.time, (60 - step / 100, 0), (30, 9))
        rig.step({"odom": odometry(rig.time, 0.0), "gap": [near, far][:: 1 if near_first else -1]})
        assert not step or rig.seen == pytest.approx(20 - step / 100)
    assert rig.decision.believed.gap == pytest.approx(20, abs=0.2) and not rig.complaints


def test_a_reading_that_lacks_a_part_is_not_lost():
    rig, seen = Rig(), []
    for step in range(12):
        parts = [radar_points(rig.time, (30 - step, 0)), radar_points(rig.time, (60 - step, 0))]
        rig.step({"odom": odometry(rig.time, 10.0, step), "gap": parts[: 1 + (step < 3)]})
        seen.append(30 - step - rig.seen)
    assert min(seen) == -1 and seen[-3:] == [0, 0, 0] and not rig.complaints


def test_two_lists_with_one_stamp_are_one_reading():
    def listed(time, x):
        box = {"center": pose(complex(x)), "size": {"x": 4.0, "y": 1.8, "z": 1.5}}
        fields = {"header": header(time, "base_link"), "detections": [{"bbox": box}]}
        return make("vision_msgs/Detection3DArray", **fields)

    rig = Rig()
    for _ in range(3):
        rig.step({"odom": odometry(rig.time, 0.0), "gap": [listed(rig.time, x) for x in (62, 22)]})
    assert rig.seen == pytest.approx(20)
