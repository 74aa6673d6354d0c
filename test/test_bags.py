"""Bags as other tools write them: Foxglove's mcap library, and rosbags' own converter."""

import subprocess
import sys
import tracemalloc

import pytest
from helpers import cli, without

pytest.importorskip("rosbags", reason="needs the 'bags' extra")
writer = pytest.importorskip("mcap_ros2.writer", reason="needs mcap-ros2-support")

from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.ros.launching.bringup import FOLLOW

PARTS = {
    "": "std_msgs/Header header\ngeometry_msgs/Twist twist",
    "std_msgs/Header": "builtin_interfaces/Time stamp\nstring frame_id",
    "builtin_interfaces/Time": "int32 sec\nuint32 nanosec",
    "geometry_msgs/Twist": "geometry_msgs/Vector3 linear\ngeometry_msgs/Vector3 angular",
    "geometry_msgs/Vector3": "float64 x\nfloat64 y\nfloat64 z",
}
TWIST = "\n".join(f"{'=' * 80}\nMSG: {k}\n{v}" if k else v for k, v in PARTS.items())


def record(path, chatter=""):
    """Twenty seconds by the stamps, from a simulator that ran twice as fast."""
    with writer.Writer(str(path)) as bag:
        twist = bag.register_msgdef("geometry_msgs/msg/TwistStamped", TWIST)
        text = bag.register_msgdef("std_msgs/msg/String", "string data")
        for second in range(21):
            speed = {
                "header": {"stamp": {"sec": 5 + second}},
                "twist": {"linear": {"x": second / 2}},
            }
            bag.write_message("/car/twist", twist, speed, 10**18 + second * 5 * 10**8)
            bag.write_message("/chat", text, {"data": chatter}, 10**18 + second * 5 * 10**8 + 1)
    return path


@pytest.mark.parametrize("name", ["day.mcap", "folder", "day.bag"])
def test_a_bag_drives(tmp_path, name):
    record(tmp_path / "day.mcap")
    if name != "day.mcap":  # ROS 2's sqlite, and ROS 1
        command = [sys.executable, "-m", "rosbags.convert", "--src", "day.mcap", "--dst", name]
        subprocess.run(command, check=True)
    trace = cli("drive", name, "--topic", "car/twist", "--no-picture", "--json").data["trace"]
    assert (trace["duration"], trace["top_speed"], trace["time_column"]) == (20, 10, "header.stamp")


def test_without_a_topic_those_that_could_serve_are_listed(tmp_path):
    done = cli("drive", record(tmp_path / "day.mcap"))
    assert done.returncode == 2 and "/chat" not in done.stderr
    assert "/car/twist (geometry_msgs/msg/TwistStamped, 21 messages)" in done.stderr


def test_a_damaged_bag_and_a_missing_extra_are_named(tmp_path):
    (tmp_path / "cut.mcap").write_bytes(record(tmp_path / "day.mcap").read_bytes()[:300])
    assert "cut.mcap: not readable as a bag" in cli("drive", "cut.mcap", "--topic", "a").stderr
    assert "'bags' extra" in cli("drive", "day.mcap", env=without("rosbags", tmp_path)).stderr


def test_other_topics_are_not_kept_in_memory(tmp_path):
    path, options = record(tmp_path / "big.mcap", "x" * 2**21), TraceOptions(topic="/car/twist")
    read_log(path, options)  # for its imports
    tracemalloc.start()
    read_log(path, options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 21 * 2**21 / 3


def test_a_scenario_and_a_launch_file_replay_a_bag(tmp_path):
    record(tmp_path / "day.mcap")
    (tmp_path / "s.yaml").write_text("replay: {file: day.mcap, topic: /car/twist}")
    assert cli("drive", "s.yaml", "--no-picture", "--json").data["duration"] == 20
    world, _ = FOLLOW.plan({"scenario": "day.mcap", "topic": "/car/twist"})
    assert 'topic:="/car/twist"' in world.arguments()
