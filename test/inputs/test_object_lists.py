"""Lists of objects as the gap, each in its own convention of frames and velocities."""

import cmath
import math

import pytest
from helpers import cli
from messages import (
    Rig,
    distance,
    header,
    make,
    odometry,
    pose,
    transform,
    turned,
    write_bag,
    xyz,
)

SIZE = {"x": 4.0, "y": 1.8, "z": 1.5}
YAW = 2.0
START = 500 - 300j
HEADING = cmath.rect(1, YAW)


def our_place(time):
    return START + 20 * time * HEADING


def autoware(kind, time, cars, frame="map", **more):
    prefix = "initial_" * (kind == "Predicted")
    origin, heading = (our_place(time), HEADING) if frame == "map" else (0j, 1)
    objects = [
        {
            "kinematics": {
                f"{prefix}pose_with_covariance": {
                    "pose": pose(origin + at * heading, cmath.phase(velocity * heading))
                },
                f"{prefix}twist_with_covariance": {"twist": {"linear": {"x": abs(velocity)}}},
                **more,
            },
            "shape": {"dimensions": SIZE},
        }
        for at, velocity in cars
    ]
    name = f"autoware_perception_msgs/{kind}Objects"
    return make(name, header=header(time, frame), objects=objects)


def carla(time, cars):
    objects = [
        {
            "pose": pose(our_place(time) + at * HEADING, YAW),
            "twist": {"linear": xyz(velocity * HEADING)},
            "shape": {"type": 1, "dimensions": list(SIZE.values())},
        }
        for at, velocity in [(0j, 20), *cars]  # one of its lists holds our own car
    ]
    return make("derived_object_msgs/ObjectArray", header=header(time, "map"), objects=objects)


def vision(time, cars):
    size = {"x": 1.8, "y": 1.5, "z": 4.0}
    centres = [
        {"position": {"x": -at.imag, "z": at.real}, "orientation": {"w": 1}} for at, _ in cars
    ]
    found = [{"bbox": {"center": centre, "size": size}} for centre in centres]
    return make("vision_msgs/Detection3DArray", header=header(time, "a_optical"), detections=found)


def radar(time, cars):
    tracks = [{"position": xyz(at), "velocity": xyz(v - 20 + 0j), "size": SIZE} for at, v in cars]
    return make("radar_msgs/RadarTracks", header=header(time, "radar"), tracks=tracks)


def radar_scan(time, cars):
    returns = [{"range": abs(at - 2), "azimuth": cmath.phase(at - 2)} for at, _ in cars]
    return make("radar_msgs/RadarScan", header=header(time, "radar"), returns=returns)


WITH_SPEEDS = {
    "predicted": lambda *given: autoware("Predicted", *given),
    "tracked": lambda *given: autoware("Tracked", *given),
    "detected": lambda *given: autoware("Detected", *given, "base_link", has_twist=True),
    "carla": carla,
    "radar": radar,
}
WITHOUT = {
    "detected, no twist": lambda *given: autoware("Detected", *given, "base_link"),
    "vision": vision,
    "radar scan": radar_scan,
}


def traffic(time):
    """A leader at 15 m/s, a slow car beside us, an oncoming one and one behind."""
    cars = [(20 - 3.5j, 10), (60, 15), (90 + 3.5j, -20), (-15, 20)]
    return [(at + (speed - 20) * time + 0j, speed + 0j) for at, speed in cars]


def step(kind, time):
    motion = odometry(time, 20.0, our_place(time), YAW, frame="map")
    return {"odom": motion, "gap": (WITH_SPEEDS | WITHOUT)[kind](time, traffic(time))}


@pytest.mark.parametrize("kind", [*WITH_SPEEDS, *WITHOUT])
def test_the_leader_is_chosen_from_a_list_and_its_speed_is_used_at_once(kind):
    rig = Rig(**{"gap.offset": 3})
    rig.step(step(kind, 0))
    gap, _, lead_speed = rig.decision.believed
    assert (gap, lead_speed) == pytest.approx((55, 15 if kind in WITH_SPEEDS else 20), abs=0.05)
    while rig.time < 3.05:
        rig.step(step(kind, rig.time))
    assert rig.decision.believed == pytest.approx((40, 20, 15), abs=0.1)


def test_a_lorry_across_the_road_and_a_polygon_block_it():
    message = autoware("Predicted", 0, [(30 + 4j, 1j)], "base_link")
    shape = message.objects[0].shape
    for length, gap in ((4.0, math.inf), (16.0, 29.1)):
        shape.dimensions.x = length
        (rig := Rig()).step({"odom": odometry(0, 0.0), "gap": message})
        assert rig.seen == pytest.approx(gap)
    corners = [{"x": -5.0, "y": 2.0}, {"x": -5.0, "y": -2.0}, {"x": 1.0, "y": 2.0}]
    shape.type, shape.footprint = 2, make("geometry_msgs/Polygon", points=corners)
    (rig := Rig()).step({"odom": odometry(0, 0.0), "gap": message})
    assert rig.seen == pytest.approx(28)


@pytest.mark.parametrize(
    ("classes", "gap"),
    [({11: 1.0}, math.inf), ({10: 0.6, 1: 0.3}, math.inf), ({11: 0.4, 1: 0.3, 2: 0.3}, 28)]
    + [({9: 1.0}, 28), ({11: math.nan}, 28), ({}, 28)],
)
def test_what_autoware_can_drive_under_or_over_is_no_obstacle(classes, gap):
    message = autoware("Predicted", 0, [(30 + 0j, 1 + 0j)], "base_link")
    message.objects[0].classification = [
        make("autoware_perception_msgs/ObjectClassification", label=label, probability=share)
        for label, share in classes.items()
    ]
    (rig := Rig()).step({"odom": odometry(0, 0.0), "gap": message})
    assert rig.seen == pytest.approx(gap)


def test_replay_names_the_car_that_cuts_in_and_not_the_leader(tmp_path):
    def recorded(time):
        cars = [(36 + 0j, 20 + 0j), (48 - 8 * time + 1j * (3.5 - time), 12 - 1j)]
        return {"/odom": odometry(time, 20.0), "/tracks": radar(time, cars)}

    write_bag(tmp_path / "bag", [recorded(number / 10) for number in range(15)])
    frames = cli("replay", "bag", "--no-picture", "--json").data["frames"]
    cause = frames[-1]["braking_for"]
    assert (cause["x"], cause["y"]) == pytest.approx((34.8, 2.1), abs=0.1)
    assert (cause["vx"], cause["vy"]) == pytest.approx((12, -1), abs=0.1)
    assert frames[-1]["gap"] == pytest.approx(34, abs=0.1) and 0 < cause["enters_in"] < 0.4
    assert "m to the left and is expected in our way" in cli("replay", "bag", "--out", "o").stdout


def test_a_list_on_the_map_without_our_pose_is_no_clear_road():
    (rig := Rig()).step({"odom": odometry(0, 20.0), "gap": carla(0, traffic(0))})
    assert math.isnan(rig.seen) and "the pose of 'base_link' in 'map'" in rig.complaints


def test_a_list_stands_in_until_the_gaps_own_topic_is_heard():
    def listed():
        return {"odom": odometry(rig.time, 20.0), "objects": radar(rig.time, [(42 + 0j, 20)])}

    rig = Rig(**{"objects.topic": "objects", "objects.offset": 1})
    rig.start(listed() | {"gap": distance(0, 25.0)})
    assert rig.step(listed()) is not None and rig.seen == 39
    rig.step({"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, 25.0)})
    assert rig.step(listed()) is None and rig.seen == 25


@pytest.mark.parametrize("sim", ["autoware", "carla"])
def test_a_preset_drives_by_its_simulators_own_objects(tmp_path, sim):
    def recorded(time):
        if sim == "carla":
            return {
                "/carla/ego_vehicle/speedometer": make("std_msgs/Float32", data=20.0),
                "/carla/ego_vehicle/odometry": step("carla", time)["odom"],
                "/carla/ego_vehicle/objects": carla(time, traffic(time)),
            }
        report = {"header": header(time), "longitudinal_velocity": 20.0}
        return {
            "/perception/object_recognition/objects": step("predicted", time)["gap"],
            "/vehicle/status/velocity_status": make(
                "autoware_vehicle_msgs/VelocityReport", **report
            ),
            "/tf": transform("map", "base_link", our_place(time), turned(YAW), time),
        }

    write_bag(tmp_path / "bag", [recorded(number / 10) for number in range(21)])
    last = cli("replay", "bag", "--sim", sim, "--no-picture", "--json").data["frames"][-1]
    assert last["gap"] == pytest.approx(48 - {"autoware": 3.79, "carla": 2.4}[sim], abs=0.05)
    assert (last["state"], last["reason"]) == ("following", "")
