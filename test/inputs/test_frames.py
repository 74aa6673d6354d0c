"""TF: between its samples, beyond them, and when it fails."""

import cmath
import math

import numpy as np
import pytest
from messages import Rig, header, make, odometry, pose, transform, turned

from fuzzy_speed_controller.inputs.frames import FrameTree

SIZE = {"x": 4.0, "y": 1.8, "z": 1.5}


def add(tree, time, x, now=None, child="car"):
    tree.add("map", child, (x, 0, 0, 0, 0, 0, 1), round(time * 1e9), time if now is None else now)


def x_at(tree, time):
    return tree.chain("map", "car").transform(round(time * 1e9))[0, 3]


def test_transforms_are_interpolated():
    tree = FrameTree()
    for time, sign in ((1.0, 1), (1.2, -1)):
        half = cmath.rect(sign, time / 2)
        tree.add("map", "car", (10 * time, 0, 0, 0, 0, half.imag, half.real), int(time * 1e9), time)
    for x in (2, math.nan):
        tree.add("car", "eye", (x, 0, 0, 0, 0, 0, 1), 0, 0, static=True)
    there, back = (tree.chain(*f).transform(11 * 10**8) for f in (("map", "eye"), ("eye", "map")))
    assert there[:2, 3] @ [1, 1j] == pytest.approx(11 + cmath.rect(2, 1.1), abs=0.01)
    assert back @ there == pytest.approx(np.eye(4)) and tree.chain("map", "moon") is None


def test_a_repeated_stamp_loses_no_past_and_close_samples_give_no_wild_future():
    tree = FrameTree()
    for time in (1.0, 1.1, 1.2, 1.3, 1.3):
        add(tree, time, 20 * time)
    assert x_at(tree, 1.1) == pytest.approx(22)
    add(tree, 1.301, 26.05)
    assert x_at(tree, 1.55) == 26.05


def test_dead_frames_are_forgotten_and_a_loop_ends():
    tree = FrameTree()
    for number in range(30_000):
        add(tree, 1 + number / 500, 0, child=f"object_{number}")
    assert len(tree.links) < 11_000 and "object_29999" in tree.links
    tree.add("object_29999", "map", (0, 0, 0, 0, 0, 0, 1), 1, 61)
    assert tree.chain("map", "moon") is None


def boxes(time, at, frame):
    found = [{"bbox": {"center": pose(at + 2 + 0j), "size": SIZE}}]
    return make("vision_msgs/Detection3DArray", header=header(time, frame), detections=found)


def speed(time, value=20.0):
    return make("geometry_msgs/TwistStamped", header=header(time), twist={"linear": {"x": value}})


@pytest.mark.parametrize("frame", ["map", "utm", "robot1_map"])
@pytest.mark.parametrize("behind", [0, 0.05, 0.3])
def test_a_pose_that_trails_the_reading_is_carried_on_by_our_speed(frame, behind):
    rig = Rig()
    while (time := rig.time) < 2:
        tf = transform(frame, "base_link", 20 * (time - behind) + 0j, turned(0), time - behind)
        rig.step({"odom": speed(time), "/tf": tf, "gap": boxes(time, 100, frame)})
        assert time == 0 or rig.seen == pytest.approx(100 - 20 * time) and not rig.complaints


@pytest.mark.parametrize(("goes_on", "words"), [(False, "stale pose"), (True, "stands still")])
def test_objects_on_the_map_are_unusable_once_our_pose_there_stops(goes_on, words):
    rig = Rig()
    while (time := rig.time) < 15:
        tf = [transform("map", "base_link", 20 * min(time, 1) + 0j, turned(0), time)]
        tf *= goes_on or time < 1
        rig.step({"odom": speed(time), "/tf": tf, "gap": boxes(time, 100, "map")})
        if 2.3 < time < 9:
            assert rig.decision.status.state == "stopping" and words in rig.complaints
    assert math.isnan(rig.seen)  # also when TF has forgotten the frame


def test_the_odometry_fills_in_for_a_silent_tf():
    rig = Rig()
    while (time := rig.time) < 3:
        tf = [transform("odom", "base_link", 20 * time + 0j, turned(0), time)] * (time < 1)
        motion = odometry(time, 20.0, 20 * time + 0j)
        rig.step({"odom": motion, "/tf": tf, "gap": boxes(time, 100, "odom")})
        assert rig.seen == pytest.approx(100 - 20 * time) and not rig.complaints
