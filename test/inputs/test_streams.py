"""Time: repeats, disorder, jumps and silence, in one stream and in the driver."""

import math

import numpy as np
import pytest
from messages import Rig, distance, header, make, odometry

from fuzzy_speed_controller.inputs.stream import Stream


def told(*times):
    """Which are news, if they come ten a second; and the stream."""
    stream = Stream()
    return [stream.add(round(t * 1e9), t, n / 10) for n, t in enumerate(times)], stream


def test_a_repeat_is_dropped_and_a_small_step_back_is_kept_in_order():
    news, stream = told(1.0, 1.1, 1.1, 1.2, 1.15, 1.1, 1.3)
    assert news == [True, True, False, True, False, False, True]
    assert list(stream.values) == [1.0, 1.1, 1.15, 1.2, 1.3] and not stream.restarts


@pytest.mark.parametrize("jump", [-50, -1, 1, 4, 1000])
def test_one_wild_stamp_is_a_glitch_and_two_are_believed(jump):
    news, stream = told(100, 100.1, 100.2 + jump, 100.3)
    assert news == [True, True, False, True] and list(stream.values) == [100, 100.1, 100.3]
    news, stream = told(100, 100.1, 100.2 + jump, 100.3 + jump)
    assert news == [True, True, False, True] and stream.values[-1] == 100.3 + jump
    assert stream.restarts == (not 0 < jump < 5)


def test_a_stream_that_only_repeats_goes_stale():
    _, stream = told(1.0, *[1.1] * 9)
    assert stream.is_stale(0.9, 0.5) and not stream.is_stale(0.7, 0.5)


def test_one_long_silence_does_not_become_the_usual_interval():
    stream = Stream()
    for now in (0, 0.1, 0.2, 4):
        stream.add(0, None, now)
    assert stream.is_stale(4.7, 0.5)


def feed(rig, times, gap=33.5, stamped=True):
    commands = []
    for rig.time in times:
        step = {"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, gap)}
        for message in step.values():
            message.header.stamp.sec *= stamped
            message.header.stamp.nanosec *= stamped
        commands.append(rig.step(step))
        assert rig.decision.status.state != "stopping"
    return np.array(commands)


@pytest.mark.parametrize("stamped", [True, False])
def test_a_clock_that_jumps_back_causes_no_stall_timeout_or_spike(stamped):
    times = [*np.arange(100, 102, 0.1), *np.arange(3, 5, 0.1)]
    commands = feed(rig := Rig(), times, 31, stamped)
    assert np.abs(np.diff(commands)).max() <= 2.5 * 0.1 + 1e-6 and commands[-1] < 0
    assert rig.decision.status.state == "following"


def test_a_paused_clock_is_no_timeout():
    feed(rig := Rig(), [1.0, 1.1])
    assert [rig.driver.watch(1.1) for _ in range(1000)] == [None] * 1000


def test_silence_ends_in_a_gentle_stop_and_input_ends_that():
    feed(rig := Rig(), [1.0, 1.1])
    commands = np.array(list(filter(None, map(rig.driver.watch, np.arange(1.15, 20, 0.05)))))
    assert rig.decision.status[:2] == ("stopping", "stale gap and speed")
    assert np.diff(commands[:, 0]).min() >= -5 * 0.05 and commands[-1, :2].tolist() == [-2, 0]
    rig.time = 20
    rig.step({"odom": odometry(20, 0.0), "gap": distance(20, math.inf)})
    assert rig.decision.status.state == "cruising"


@pytest.mark.parametrize("silent", ["gap", "odom"])
@pytest.mark.parametrize("sync", ["stamps", "latest"])
def test_the_input_that_is_silent_is_named(silent, sync):
    feed(rig := Rig(sync=sync), [0.9, 1.0])
    while rig.time < 4:
        rig.step({"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, 33.5), silent: []})
    assert rig.decision.status[:2] == ("stopping", "stale " + silent.replace("odom", "speed"))


def test_a_silent_lead_speed_is_estimated_and_named():
    rig = Rig(sync="stamps", **{"lead_speed.topic": "lead"})
    for number in range(40):
        twist = {"linear": {"x": 20.0}}
        lead = make("geometry_msgs/TwistStamped", header=header(rig.time), twist=twist)
        step = {"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, 33.5)}
        rig.step(step | {"lead": [lead] * (number < 10)})
        assert rig.decision.status.state == "following"
    assert "stale lead_speed" in rig.complaints


@pytest.mark.parametrize("interval", [0.1, 0.4])
def test_the_timeout_allows_for_one_and_a_half_of_the_usual_intervals(interval):
    feed(rig := Rig(), [100 - interval, 100])
    due = 100 + 0.5 + 1.5 * interval
    assert rig.driver.watch(due - 0.01) is None
    assert rig.driver.watch(due + 0.01).acceleration == pytest.approx(-2.5 * 0.05)


@pytest.mark.parametrize(("pause", "reset"), [(4, False), (6, True)])
def test_a_long_step_between_stamps_is_a_reset(pause, reset):
    feed(rig := Rig(), np.arange(1, 3, 0.1), gap=40)
    rig.step({"odom": odometry(2.9 + pause, 20.0), "gap": distance(2.9 + pause, math.inf)})
    assert rig.driver.latest.reading.gap == math.inf
    assert (rig.decision.believed.gap == math.inf) == reset


@pytest.mark.parametrize(("apart", "paired"), [(0.0015, True), (-0.0025, False)])
def test_stamps_within_2_ms_are_one_instant(apart, paired):
    command = Rig(sync="stamps").step({"odom": odometry(apart, 20.0), "gap": distance(0, 30.0)})
    assert (command is not None) == paired


@pytest.mark.parametrize("ahead", ["gap", "odom"])
def test_one_input_may_be_fifteen_readings_behind_another(ahead):
    times = {"gap": [0.0], "odom": [0.0], ahead: np.arange(16) / 100}
    step = {"odom": [odometry(t, 1 + t) for t in times["odom"]]}
    step["gap"] = [distance(t, 30 + t) for t in times["gap"]]
    rig = Rig(sync="stamps")
    rig.start(step)
    for topic in (ahead, *set(step) - {ahead}):
        rig.step({topic: step[topic]})
    assert rig.driver.latest.reading[:2] == (30, 1)
