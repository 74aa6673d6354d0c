"""Under any one fault of one input, the car still drives rightly, or stops and says why.

Each seed draws a sensor, a stream, a fault and its moment, and drives a closed loop.
"""

import cmath
import copy
import math
import re

import numpy as np
import pytest
from messages import (
    Rig,
    distance,
    header,
    laser_scan,
    make,
    odometry,
    point_cloud,
    pose,
    transform,
    turned,
    xyz,
)

from fuzzy_speed_controller.world.car import Car, CarSettings

HEADING = cmath.rect(1, 2.0)
SHIFT = 300 - 80j
SIZE = {"x": 4.0, "y": 1.8, "z": 1.5}
BEAMS = np.radians(np.arange(-20, 20.1, 0.25))
GROUND = np.outer(3 * 1.12 ** np.arange(25), np.exp(1j * np.linspace(-0.4, 0.4, 25))).ravel()
REAR = np.repeat(1j * np.linspace(-0.9, 0.9, 7), 3)
HEIGHTS = np.append(0 * GROUND.real, np.tile([0.5, 0.9, 1.3], 7))


def sonar(time, gap, **_):
    return distance(time, gap, 0.2, 150.0)


def scan(time, gap, **_):
    ranges = np.where(np.abs(np.tan(BEAMS)) * gap < 0.9, gap / np.cos(BEAMS), math.inf)
    return laser_scan(time, ranges, -20, 0.25, "sensor", most=150.0)


def lidar(time, gap, noise, **_):
    points = np.append(GROUND + noise, gap + REAR)
    return point_cloud(time, np.array([points.real, points.imag, HEIGHTS - 1.8]), "sensor")


def radar(time, gap, closing, **_):
    track = {"position": xyz(gap + 2 + 0j), "velocity": xyz(-closing + 0j), "size": SIZE}
    return make("radar_msgs/RadarTracks", header=header(time, "sensor"), tracks=[track])


def boxes(time, gap, place, **_):
    box = {"center": pose(SHIFT + (place + gap + 2) * HEADING, 2.0), "size": SIZE}
    return make(
        "vision_msgs/Detection3DArray", header=header(time, "utm"), detections=[{"bbox": box}]
    )


# A fault takes the true messages of its stream so far, and the index of the first that it spoils.


def stamps_in(message):
    return [each.header.stamp for each in getattr(message, "transforms", [message])]


def stamped(message, seconds):
    message = copy.deepcopy(message)
    for stamp in stamps_in(message):
        stamp.sec, stamp.nanosec = divmod(round((stamp.sec + seconds) * 1e9) + stamp.nanosec, 10**9)
    return message


def filled(value):
    def fault(sent, _):
        message = copy.deepcopy(sent[-1])
        if hasattr(message, "data"):
            message.data = np.full(len(message.data) // 4, value, "f4").view(np.uint8)
        elif hasattr(message, "ranges"):
            message.ranges[:] = value
        else:
            message.range = value
        return [message]

    return fault


def speed_times(factor):
    def fault(sent, _):
        message = copy.deepcopy(sent[-1])
        message.twist.twist.linear.x *= factor
        return [message]

    return fault


def velocity_of(value):
    def fault(sent, _):
        message = copy.deepcopy(sent[-1])
        message.tracks[0].velocity.x = value
        return [message]

    return fault


HARMLESS = {
    "twice": lambda sent, _: [sent[-1]] * 2,
    "echoed": lambda sent, _: [sent[-1], stamped(sent[-1], -0.001)],
    "an old one again": lambda sent, _: [sent[-1], sent[-3]],
    "one wild stamp": lambda sent, at: [stamped(sent[-1], 900 * (len(sent) == at + 1))],
    "some lost": lambda sent, _: sent[-1:] * bool(len(sent) % 4),
}
HARMFUL = {
    "silent": lambda *_: [],
    "stuck": lambda sent, at: [sent[at]],
    "frozen, with new stamps": lambda sent, at: [stamped(sent[at], (len(sent) - 1 - at) / 10)],
    "late": lambda sent, _: [sent[-7]],
    "very late": lambda sent, at: sent[-20:-19] * (len(sent) > at + 20),
}
OF_RANGES = {f"all {value}": filled(value) for value in (0.0, math.nan, -math.inf)}
OF_SPEEDS = {f"speed times {each}": speed_times(each) for each in (0, -1, 0.5, 3.6, math.nan)}
OF_VELOCITIES = {f"velocity {each}": velocity_of(each) for each in (0.0, 15.0, -40.0)}


# What the reason must say, by the stream, or by the stream and the fault.
CAUSES = {
    "gap": "stale gap",
    "odom": "stale speed",
    "/tf": "stale pose of 'base_link'",
    ("gap", "frozen, with new stamps"): "gap is frozen",
    ("odom", "frozen, with new stamps"): "our pose in 'utm' stands still|twist's speed disagrees",
    ("/tf", "frozen, with new stamps"): "our pose in 'utm' stands still",
    ("gap", "late"): "readings come late",
    ("odom", "late"): "readings come late",
    ("gap", "all 0.0"): "below (its min_range|range_min)|no point of the cloud is a return",
    ("gap", "all nan"): "NaN.*gap.not_a_number",
    ("gap", "all -inf"): "too close",
    **{("odom", name): "invalid speed|twist's speed disagrees" for name in OF_SPEEDS},
    **{("gap", name): "given speed disagrees" for name in OF_VELOCITIES},
}


def drawn(random):
    sensor = random.choice([sonar, scan, lidar, radar, boxes])
    stream = random.choice(["gap", "gap", "odom", "/tf"])
    faults = HARMLESS | HARMFUL
    if stream == "odom":
        faults |= OF_SPEEDS
    elif stream == "gap" and sensor is not boxes:
        faults |= OF_VELOCITIES if sensor is radar else OF_RANGES
    name = random.choice(list(faults))
    return sensor, stream, name, faults[name]


def drive(seed, spoilt=True):
    """Towards a slower car. Rows of gap, speed, believed gap, and whether the cause is said."""
    random = np.random.default_rng(seed)
    sensor, stream, name, fault = drawn(random)
    cause = CAUSES.get((stream, name), CAUSES[stream])
    speed, onset = random.uniform(8, 25), int(random.integers(10, 60))
    lead_speed = speed * random.choice([0, random.uniform(0.3, 0.9)])
    gap, place = 10 + 1.5 * speed + 3 * (speed - lead_speed), 0.0
    rig, car = Rig(set_speed=speed, max_range=150), Car(CarSettings(), 0.1, speed, 0)
    sent, rows, command = [], [], 0.0
    for number in range(onset + 90):
        time, noise = rig.time, random.normal(0, 0.02)
        tf = transform("odom", "base_link", place * HEADING, turned(2.0), time)
        tf.transforms += transform("utm", "odom", SHIFT, time=time).transforms
        seen = {
            "gap": gap + noise,
            "noise": noise,
            "closing": car.speed - lead_speed,
            "place": place,
        }
        step = {"/tf_static": transform("base_link", "sensor")} if not number else {}
        step |= {"/tf": tf, "odom": odometry(time, car.speed, place * HEADING, 2.0)}
        step["gap"] = sensor(time, **seen)
        sent.append(step[stream])
        if spoilt and number >= onset:
            step[stream] = fault(sent, onset)
        rig.step(step)
        command, status, believed, *_ = rig.decision
        assert number >= onset or not (status.reason or rig.complaints)
        if number > onset:
            said = bool(re.search(cause, f"{status.reason}; {rig.complaints}"))
            rows.append((gap, car.speed, believed.gap, said, status.state == "stopping"))
        place += (travelled := car.advance(command))
        gap += lead_speed / 10 - travelled
    return np.array(rows).T


@pytest.mark.parametrize("seed", range(120))
def test_it_drives_rightly_or_stops_and_says_why(seed):
    harmless = drawn(np.random.default_rng(seed))[2] in HARMLESS
    gap, speed, believed, said, stopping = drive(seed)
    assert gap.min() > 0.5
    assert said[stopping > 0].all()
    wrong = (np.abs(believed - gap) > 2.5) & (said == 0)
    assert not wrong[12:].any()
    if harmless:
        assert not stopping.any() and not said.any()
        assert speed == pytest.approx(drive(seed, spoilt=False)[1], abs=0.5)
