"""Bags as other tools write them: Foxglove's mcap library, and rosbags' own converter."""

import contextlib
import re
import sqlite3
import struct
import subprocess
import sys
import tracemalloc

import pytest
from helpers import cli, without

pytest.importorskip("rosbags", reason="needs the 'bags' extra")
writer = pytest.importorskip("mcap_ros2.writer", reason="needs mcap-ros2-support")

from messages import STORE, make, write_bag
from rosbags import rosbag2

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.files.logs.recording import open_bag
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


def test_the_only_topic_that_could_serve_is_taken_and_several_are_listed(tmp_path):
    done = cli("drive", record(tmp_path / "day.mcap"), "--no-picture")
    assert done.returncode == 0 and "Took /car/twist, the only topic" in done.stdout
    speed, text = make("std_msgs/Float32", data=1.0), make("std_msgs/String")
    done = cli("drive", write_bag(tmp_path / "two", [{"/a": speed, "/b": speed, "/chat": text}]))
    assert done.returncode == 2 and "/chat" not in done.stderr
    assert "/b (std_msgs/msg/Float32, 1 messages)" in done.stderr


def as_humble(folder):
    """Its database has no table of definitions, and no hashes of types."""
    with contextlib.closing(sqlite3.connect(next(folder.glob("*.db3")))) as database, database:
        database.execute("DROP TABLE message_definitions")
        database.execute("ALTER TABLE topics DROP COLUMN type_description_hash")
        database.execute("UPDATE schema SET schema_version = 3")
    metadata = folder / "metadata.yaml"
    metadata.write_text(re.sub(r" *type_description_hash:\s+\S+\n", "", metadata.read_text()))
    return folder


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("ackermann_msgs/AckermannDrive", {"speed": 7.0}),
        ("ackermann_msgs/AckermannDriveStamped", {"drive": {"speed": 7.0}}),
        ("autoware_vehicle_msgs/VelocityReport", {"longitudinal_velocity": 7.0}),
        ("autoware_control_msgs/Control", {"longitudinal": {"velocity": 7.0}}),
    ],
)
def test_a_humble_bag_without_definitions_is_read(tmp_path, name, fields):
    folder = as_humble(write_bag(tmp_path / "bag", [{"/v": make(name, **fields)}] * 11))
    for path in (folder, *folder.glob("*.db3")):
        trace = read_log(path, TraceOptions()).trace
        assert (trace.times[-1], trace.speeds[-1]) == (1, 7)


@pytest.mark.parametrize("kind", ["Predicted", "Tracked", "Detected"])
def test_autowares_objects_are_read_from_a_humble_bag(tmp_path, kind):
    listed = {"classification": [{}], "shape": {"dimensions": {"x": 4.0}}}
    message = make(f"autoware_perception_msgs/{kind}Objects", objects=[listed])
    with open_bag(as_humble(write_bag(tmp_path / "bag", [{"/objects": message}]))) as bag:
        [(_, _, found)] = bag.messages(["/objects"])
    assert found.objects[0].shape.dimensions.x == 4


def test_autowares_trajectory_is_read_from_a_humble_bag(tmp_path, monkeypatch):
    """The bytes are packed here, so that they owe nothing to the definition that reads them."""
    monkeypatch.delenv("AMENT_PREFIX_PATH", raising=False)
    data = b"\0\1\0\0" + struct.pack("<iII4sI", 5, 0, 4, b"map", 2)
    for n, padding in enumerate(("4x", "")):  # which aligns the pose
        data += struct.pack(f"<iI{padding}7d6f", n, 9, 10 * n, 2, 3, 0, 0, 0, 1, *range(11, 17))
    folder = as_humble(write_bag(tmp_path / "bag", [{"/plan": make("std_msgs/Float32")}]))
    with contextlib.closing(sqlite3.connect(file := folder / "bag.db3")) as database, database:
        database.execute("UPDATE topics SET type = 'autoware_planning_msgs/msg/Trajectory'")
        database.execute("UPDATE messages SET data = ?", [data])
    with open_bag(file) as bag:
        [(_, _, plan)] = bag.messages(["/plan"])
    _, last = plan.points
    assert (plan.header.frame_id, last.time_from_start.sec, last.pose.position.x) == ("map", 1, 10)
    assert (last.longitudinal_velocity_mps, last.lateral_velocity_mps) == (11, 12)
    assert (last.acceleration_mps2, last.heading_rate_rps) == (13, 14)
    assert (last.front_wheel_angle_rad, last.rear_wheel_angle_rad) == (15, 16)


def test_another_definition_comes_from_a_sourced_workspace_or_is_asked_for(tmp_path, monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path))
    box = make("vision_msgs/BoundingBox3D", size={"x": 3.0})
    folder = as_humble(write_bag(tmp_path / "bag", [{"/v": box}] * 2))
    with pytest.raises(InputError, match="/v: the bag holds no definition of vision_msgs"):
        read_log(folder, TraceOptions(speed_column="size.x"))
    (share := tmp_path / "share/vision_msgs/msg").mkdir(parents=True)
    (share / "BoundingBox3D.msg").write_text("geometry_msgs/Pose a\ngeometry_msgs/Vector3 size")
    assert read_log(folder, TraceOptions(speed_column="size.x")).trace.speeds == (3, 3)


def test_a_damaged_bag_and_a_missing_extra_are_named(tmp_path):
    (tmp_path / "cut.mcap").write_bytes(record(tmp_path / "day.mcap").read_bytes()[:300])
    assert "cut.mcap: not readable as a bag" in cli("drive", "cut.mcap", "--topic", "a").stderr
    assert "'bags' extra" in cli("drive", "day.mcap", env=without("rosbags", tmp_path)).stderr
    in_colcon = without("rosbags", tmp_path) | {"COLCON_PREFIX_PATH": "install"}
    assert "rosdep install" in cli("drive", "day.mcap", env=in_colcon).stderr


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


EVENT = "std_srvs/srv/Trigger_Event", "---\nbool success\nstring message\n"
CHAR = "std_msgs/msg/Char", "char data\n"


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
@pytest.mark.parametrize("other", [EVENT, CHAR, ("my_msgs/msg/Odd", "not a { definition")])
@pytest.mark.parametrize("encoding", ["ros2msg", "unknown"])
def test_a_topic_that_is_not_needed_does_not_matter(tmp_path, storage, other, encoding):
    """ROS's recorder writes the encoding `unknown` for a type whose file it cannot find."""
    path, speed = tmp_path / "bag", "std_msgs/msg/Float64"
    with rosbag2.Writer(path, version=9, storage_plugin=rosbag2.StoragePlugin[storage]) as bag:
        extra = bag.add_connection("/x", other[0], msgdef=other[1], rihs01="RIHS01_" + "7" * 64)
        speeds = bag.add_connection("/v", speed, typestore=STORE)
        for second in range(20):
            bag.write(extra, second * 10**9, b"\0\1\0\0a")
            bag.write(speeds, second * 10**9, b"\0\1\0\0" + struct.pack("<d", second))
    [file] = path.glob("bag*")
    if storage == "MCAP":
        before = other[0].encode() + b"\7\0\0\0"
        file.write_bytes(file.read_bytes().replace(before + b"ros2msg", before + encoding.encode()))
    else:
        with contextlib.closing(sqlite3.connect(file)) as database, database:
            change = "UPDATE message_definitions SET encoding = ? WHERE topic_type = ?"
            database.execute(change, (encoding, other[0]))
    with open_bag(path) as bag:
        assert [message.data for *_, message in bag.messages(["/v"])] == list(range(20))
        if other == CHAR:
            assert {message.data for *_, message in bag.messages(["/x"])} == {ord("a")}
