"""Bags that are damaged, cut short or of another age: each is read, or refused with its cause."""

import contextlib
import json
import random
import re
import shutil
import sqlite3
import struct

import pytest
from helpers import cli, environment

pytest.importorskip("rosbags", reason="needs the 'bags' extra")
writer = pytest.importorskip("mcap_ros2.writer", reason="needs mcap-ros2-support")

from mcap.writer import CompressionType, IndexType
from mcap.writer import Writer as McapWriter
from messages import STORE
from rosbags import rosbag1, rosbag2

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.files.logs.recording import open_bag

SPEED = "std_msgs/msg/Float64"
KINDS = ["day.bag", "bz2.bag", "sqlite", "mcap", "zstd_file", "zstd_message"]


def speeds(path):
    """300 messages of /v in a bag of the kind that `path` names. Gives its data file."""
    ros1 = path.suffix == ".bag"
    if ros1:
        bag = rosbag1.Writer(path)
        if path.stem == "bz2":
            bag.set_compression(bag.CompressionFormat.BZ2)
    else:
        plugin = rosbag2.StoragePlugin["MCAP" if path.name == "mcap" else "SQLITE3"]
        bag = rosbag2.Writer(path, version=9, storage_plugin=plugin)
        if mode := path.name.partition("zstd_")[2].upper():
            bag.set_compression(rosbag2.CompressionMode[mode], rosbag2.CompressionFormat.ZSTD)
    with bag:
        topic, start = (
            bag.add_connection("/v", SPEED, typestore=STORE),
            b"" if ros1 else b"\0\1\0\0",
        )
        for n in range(300):
            bag.write(topic, n * 10**8, start + struct.pack("<d", n / 10))
    return path if ros1 else next(path.glob(f"{path.name}.*"))


def count(path):
    return len(read_log(path, TraceOptions()).trace.speeds)


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_log(path, TraceOptions())
    return str(caught.value)


def zeroed(data, mark, length, after=0):
    at = data.index(mark) + after
    return data[:at] + bytes(length) + data[at + length :]


@pytest.mark.parametrize("kind", KINDS)
def test_an_empty_or_cut_data_file_is_called_so(tmp_path, kind):
    data = (file := speeds(bag := tmp_path / kind)).read_bytes()
    assert count(bag) == 300
    for length in (0, 5, 20, 99, len(data) // 2, len(data) - 1):
        file.write_bytes(data[:length])
        cause = "cut short|end is missing|index .* damaged" if length else "the file is empty"
        for path in {bag, bag if kind == "zstd_file" else file}:
            assert re.search(cause, refusal(path)), (length, path)


@pytest.mark.parametrize(
    ("kind", "damage", "cause"),
    [
        ("day.bag", lambda d: zeroed(d, b"index_pos=", 8, 10), "has no index.*rosbag reindex"),
        ("day.bag", lambda d: d[:6000], "cut short.*rosbag reindex"),
        ("day.bag", lambda d: zeroed(d, b"count=,\1", 2, 6), r"index .*\(AssertionError\); try"),
        ("day.bag", lambda d: d.replace(b"conn=\0", b"conn=\7", 302), "fewer messages than"),
        ("day.bag", lambda d: zeroed(d, b"conn_count=", 4, 11), "its index .* damaged"),
        ("day.bag", lambda d: zeroed(d, b"op=\2", 200), "a block of its messages is damaged"),
        ("bz2.bag", lambda d: zeroed(d, b"BZh", 50, 20), "a block of its messages is damaged"),
        ("day.bag", lambda d: bytes(len(d)), "its first bytes are not a bag's"),
        ("day.bag", lambda d: b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("mcap", lambda d: d[:5000], "end is missing.*mcap recover .*mcap.mcap -o"),
        ("mcap", lambda d: d[:-600] + b"\xff" * 580 + d[-20:], "its index .* damaged"),
        ("mcap", lambda d: d.replace(b"ros2", b"ros1", 1), "its profile is not ros2"),
        ("mcap", lambda d: d.replace(b'\5"\0\0', b'\x7f"\0\0', 1), "only 299 of the 300"),
        ("sqlite", lambda d: d[:-100], r"cut short.*\(\d+ of \d+ bytes\).*\.clone"),
        ("sqlite", lambda d: d[:100] + bytes(len(d) - 100), "damaged .*malformed"),
    ],
)
def test_damage_is_named(tmp_path, kind, damage, cause):
    file = speeds(tmp_path / kind)
    file.write_bytes(damage(file.read_bytes()))
    assert re.search(f"not readable as a bag: .*{cause}", refusal(file))


@pytest.mark.parametrize("kind", KINDS)
def test_damage_anywhere_is_read_or_refused_with_a_cause(tmp_path, kind):
    data, chance = (file := speeds(tmp_path / kind)).read_bytes(), random.Random(0)
    for _ in range(12):
        at = chance.randrange(len(data) - 8)
        file.write_bytes(data[:at] + chance.randbytes(8) + data[at + 8 :])
        try:
            with open_bag(tmp_path / kind) as bag:
                assert len(list(bag.messages(bag.topics))) == 300
        except InputError as error:
            assert re.fullmatch(r".*bag:? \w.{15,}", str(error)) and "()" not in str(error)


def test_a_damaged_message_is_named(tmp_path):
    with contextlib.closing(sqlite3.connect(speeds(tmp_path / "bag"))) as database, database:
        database.execute("UPDATE messages SET data = x'0001' WHERE id = 7")
    assert f"message 7 of /v is damaged, or is no {SPEED}" in refusal(tmp_path / "bag")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: b"", "its metadata.yaml is empty"),
        (lambda text: text.encode("utf-16"), "its metadata.yaml is not UTF-8"),
        (lambda text: text[:200].encode(), "its metadata.yaml is damaged"),
        (lambda text: b"[" + text.encode(), "its metadata.yaml is damaged"),
        (lambda text: text.replace("version: 9", "version: '9'").encode(), "yaml is damaged"),
        (lambda text: b"words", "its metadata.yaml is damaged"),
        (lambda text: text.replace("/v", "/w").encode(), "only 0 of the 300 messages of /w"),
        (lambda text: text.replace("version: 9", "version: 99").encode(), "bag: Rosbag2 version"),
        (lambda text: text.replace("bag.db3", "b.db3").encode(), "b.db3: .* but it is missing"),
    ],
)
def test_damaged_metadata_is_named(tmp_path, damage, cause):
    file = speeds(tmp_path / "bag")
    metadata = file.with_name("metadata.yaml")
    metadata.write_bytes(damage(metadata.read_text()))
    assert re.search(cause, refusal(file.parent)) and count(file) == 300


@pytest.mark.parametrize("kind", ["sqlite", "mcap"])
def test_a_topic_whose_qos_differs_in_the_metadata_is_read(tmp_path, kind):
    metadata = speeds(tmp_path / kind).with_name("metadata.yaml")
    spans = ("deadline", "lifespan", "liveliness_lease_duration")
    qos = {"history": 1, "depth": 5, "reliability": 1, "durability": 2, "liveliness": 1}
    qos |= {"avoid_ros_namespace_conventions": False} | {k: {"sec": 0, "nsec": 0} for k in spans}
    text, found = re.subn(r"(qos_profiles:).*", rf"\1 '{json.dumps([qos])}'", metadata.read_text())
    metadata.write_text(text)
    assert found and count(metadata) == 300


def test_metadata_that_the_locale_cannot_decode_is_not_called_damaged(tmp_path):
    metadata = speeds(tmp_path / "bag").with_name("metadata.yaml")
    metadata.write_bytes("# Köln\n".encode() + metadata.read_bytes())
    env = environment(LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0")
    assert "set PYTHONUTF8=1" in cli("replay", "bag", env=env).stderr
    assert cli("drive", "bag", "--no-picture", env=env | {"PYTHONUTF8": "1"}).returncode == 0


def test_a_folder_without_metadata_names_its_data_file(tmp_path):
    for kind in ("mcap", "zstd_file", "zstd_message"):
        speeds(tmp_path / kind).with_name("metadata.yaml").unlink()
    file = tmp_path / "mcap/mcap.mcap"
    assert f"give {file} itself" in refusal(file.parent) and count(file) == 300
    assert "with unzstd" in refusal(tmp_path / "zstd_file")
    assert "messages are compressed" in refusal(tmp_path / "zstd_message/zstd_message.db3")
    assert "a folder, but no bag" in refusal(tmp_path)


def test_what_a_killed_recorder_left_in_sqlites_log_is_not_passed_over(tmp_path):
    with contextlib.closing(sqlite3.connect(speeds(tmp_path / "bag"))) as database:
        database.execute("PRAGMA journal_mode = WAL")
        with database:
            database.execute(
                "INSERT INTO messages (topic_id, timestamp, data) "
                "SELECT topic_id, timestamp + 30000000000, data FROM messages"
            )
        file = shutil.copytree(tmp_path / "bag", tmp_path / "left") / "bag.db3"
    advice = re.search("still in bag.db3-wal.* '(PRAGMA.*)'", refusal(file))
    with contextlib.closing(sqlite3.connect(file)) as database:
        database.execute(advice[1])
    assert count(file) == 600


@pytest.mark.parametrize("indexes", [IndexType.NONE, IndexType.CHUNK, IndexType.ALL])
def test_an_mcap_needs_no_index_and_its_checksums_count(tmp_path, indexes):
    with (file := tmp_path / "day.mcap").open("wb") as stream:
        bag = McapWriter(stream, 500, CompressionType.NONE, indexes)
        bag.start("ros2")
        schema = bag.register_schema(SPEED, "ros2msg", b"float64 data")
        topic = bag.register_channel("/v", "cdr", schema)
        for n in range(50):
            bag.add_message(topic, n * 10**8, b"\0\1\0\0" + struct.pack("<d", n), n * 10**8)
        bag.finish()
    assert count(file) == 50
    file.write_bytes(file.read_bytes().replace(struct.pack("<d", 33), struct.pack("<d", 34)))
    assert "a block of its messages is damaged (Chunk checksum mismatch)" in refusal(file)


def test_a_sound_bag_with_an_odd_name_is_not_called_damaged(tmp_path):
    assert count(speeds(tmp_path / "bag").parent.rename(tmp_path / "folder.bag")) == 300
    active = speeds(tmp_path / "day.bag").rename(tmp_path / "day.bag.active")
    assert "rename it to end in .bag" in refusal(active)
    assert "a # or ? in its path" in refusal(speeds(tmp_path / "run").rename(tmp_path / "#1.db3"))


@pytest.mark.parametrize(
    ("version", "index", "advice"),
    [
        ("1.2", None, "; convert it with: rosbag reindex old.bag"),
        ("1.2", 100, "; convert it with: rosbag decrypt old.bag"),
        ("1.2", 0, "; it has lost its index too"),
        ("1.2", 9000, "; it has lost its index too"),
        ("1.1", None, "\n"),
    ],
)
def test_an_old_ros_1_bag_gets_the_command_that_converts_it(tmp_path, version, index, advice):
    fields = [b"op=\1"] if index is None else [b"op=\3", b"index_pos=" + struct.pack("<Q", index)]
    header = b"".join(struct.pack("<I", len(each)) + each for each in fields)
    start = f"#ROSRECORD V{version}\n".encode() + struct.pack("<I", len(header))
    (tmp_path / "old.bag").write_bytes(start + header + bytes(200))
    done = cli("replay", "old.bag")
    assert done.returncode == 2 and f"format {version}, and only 2.0 is read{advice}" in done.stderr


def test_replay_names_an_empty_bag(tmp_path):
    (tmp_path / "day.mcap").touch()
    done = cli("replay", "day.mcap")
    assert done.returncode == 2 and "not readable as a bag: the file is empty" in done.stderr
