"""The topics and messages of a ROS 1 or ROS 2 bag, without ROS."""

import os
import re
import shlex
import struct
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from ...base import extras, interrupts
from ...base.errors import InputError, inside
from .definitions import definition_of

MARKS = {".bag": b"#ROSBAG V2.0\n", ".mcap": b"\x89MCAP0\r\n", ".db3": b"SQLite format 3\0"}
ZSTD = b"\x28\xb5\x2f\xfd"
_CUT = "it is cut short, as when a recorder is killed or a copy is unfinished"


class Recorded(NamedTuple):
    type: str
    count_of_messages: int


def _unreadable(cause: str) -> InputError:
    return InputError(f"not readable as a bag: {cause}")


@contextmanager
def _reading(cause: str, advice: str = "") -> Iterator[None]:
    """`cause` is what a failure in the block shows, unless the library knows better."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each storage, compression and codec has errors of its own
        words = " ".join(str(error).split()).rstrip(".")
        words = "".join(each if each.isprintable() else "?" for each in words[:300])
        if words.startswith(("Could not load YAML", "A metadata key", "Invalid bag metadata")):
            cause = "its metadata.yaml is damaged"
        elif (isinstance(error, OSError) and error.filename) or "not supported" in words:
            raise _unreadable(words) from None
        if words == "Profile is not ros2":
            raise _unreadable("an MCAP file, but its profile is not ros2") from None
        raise _unreadable(f"{cause} ({words or type(error).__name__}){advice}") from None


class Bag:
    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self.topics: dict[str, Recorded] = {}  # by absolute name
        for each in sorted(reader.connections, key=_topic_of):
            before = self.topics.get(_topic_of(each), Recorded(each.msgtype, 0))
            self.topics[_topic_of(each)] = Recorded(before.type, before[1] + each.msgcount)
        self._stored = Counter[tuple[str, str]]()  # by the data files; metadata.yaml may say more
        listed = {(each.topic, each.msgtype): each.ext for each in reader.connections}
        for storage in _storages(reader):
            # rosbags passes over a topic whose QoS in a data file is not that in metadata.yaml.
            if storage.path != reader.paths[0]:
                storage.connections = [
                    each._replace(ext=listed.get((each.topic, each.msgtype), each.ext))
                    for each in storage.connections
                ]
            for each in storage.connections:
                self._stored[_topic_of(each), each.msgtype] += each.msgcount
            # rosbags passes over an MCAP chunk that has no index of its messages.
            for chunk in getattr(storage, "chunks", ()):
                if getattr(chunk, "message_index_offsets", None) == {}:
                    chunk.channel_count.update({each.id: 1 for each in storage.connections})

    def messages(self, topics: Collection[str]) -> Iterator[tuple[str, int, Any]]:
        """Each with its topic and its time of recording in ns. No other topic is loaded."""
        wanted = [
            each
            for each in self._reader.connections
            if _topic_of(each) in topics and each.msgtype == self.topics[_topic_of(each)].type
        ]
        for each in wanted:
            with _reading(f"the definition of {each.msgtype} cannot be parsed"):
                self._define(each.msgtype, _topic_of(each))
        rows = self._reader.messages(connections=wanted) if wanted else iter(())
        counts = Counter[str]()
        while True:
            interrupts.check()
            with _reading("a block of its messages is damaged"):
                if (row := next(rows, None)) is None:
                    break
            connection, time, data = row
            counts[topic := _topic_of(connection)] += 1
            cause = f"message {counts[topic]} of {topic} is damaged, or is no {connection.msgtype}"
            if data[:4] == ZSTD:
                cause = "its messages are compressed; give its folder, with its metadata.yaml"
            with _reading(cause):
                message = self._reader.deserialize(data, connection.msgtype)
            yield topic, time, message
        for topic in map(_topic_of, wanted):
            type_name, listed = self.topics[topic]
            if counts[topic] < (stored := self._stored[topic, type_name] or listed):
                raise _unreadable(
                    f"only {counts[topic]} of the {stored} messages of {topic} were found: "
                    "its data does not match its index or its metadata.yaml"
                )

    def _define(self, type_name: str, topic: str) -> None:
        from rosbags.typesys import get_types_from_msg

        store = self._reader.typestore
        if type_name in store.fielddefs:
            return
        if (text := definition_of(type_name)) is None:
            raise InputError(
                f"{topic}: the bag holds no definition of {type_name}; source a ROS workspace "
                "that has its package, or record with '--storage mcap'"
            )
        types = get_types_from_msg(text, type_name)
        for _, field in types[type_name][1]:
            inner = field[1] if isinstance(field[1], str) else field[1][0]
            name = inner[1] if isinstance(inner, tuple) else inner  # of a list's elements
            if isinstance(name, str) and "/" in name:
                self._define(name, topic)
        store.register(types)


def _topic_of(connection: Any) -> str:
    return "/" + str(connection.topic).strip("/")


def _storages(reader: Any) -> list[Any]:
    """The readers of the data files: a ROS 2 folder may have several."""
    only = getattr(reader.readers[0], "storage", reader.readers[0])
    return list(getattr(only, "storages", [only]))


def _has_lost_messages(reader: Any) -> bool:
    """Whether a ROS 1 bag's index of messages falls short of its own summary of its chunks."""
    chunks = reader.readers[0].chunk_infos
    held = sum(sum(chunk.connection_counts.values()) for chunk in chunks)
    return bool(held > sum(each.msgcount for each in reader.connections))


def _listed_files(folder: Path) -> list[Path]:
    data = (metadata := folder / "metadata.yaml").read_bytes()
    it_is, instead = "its metadata.yaml is", "give a data file of the folder itself"
    if not data.strip():
        raise _unreadable(f"{it_is} empty; {instead}")
    try:
        text = data.decode()
    except UnicodeDecodeError:
        raise _unreadable(f"{it_is} not UTF-8 text; save it as that, or {instead}") from None
    with _reading(f"{it_is} not in this locale's encoding", "; set PYTHONUTF8=1"):
        metadata.read_text()  # as rosbags does
    with suppress(yaml.YAMLError, LookupError, TypeError, ValueError):  # rosbags says what is wrong
        names = yaml.safe_load(text)["rosbag2_bagfile_information"]["relative_file_paths"]
        if isinstance(names, list):
            return [folder / Path(name).name for name in names]
    return []


def _fault_of(file: Path, alone: bool) -> str:
    """What the two ends of a data file show to be wrong with it, if anything."""
    if not file.exists():
        return "metadata.yaml lists this file, but it is missing"
    with file.open("rb") as stream:
        start, size = stream.read(4096), stream.seek(0, os.SEEK_END)
        stream.seek(max(size - 8, 0))
        end = stream.read()
    name = shlex.quote(str(file))
    if not size:
        return "the file is empty"
    if start.startswith(b"version https://git-lfs"):
        return "it is only a pointer of Git LFS; fetch the file with: git lfs pull"
    if old := re.match(rb"#ROS[A-Z]+ V(1\.\d)\n", start):
        return _fault_of_old_format(old[1].decode(), _index_position(start), size, name)
    if start.startswith(ZSTD):
        return ""
    suffix = next((key for key, mark in MARKS.items() if start.startswith(mark[:size])), None)
    if suffix is None:
        return "its first bytes are not a bag's: they are damaged, or it is another kind of file"
    if size < 100:
        return f"{_CUT}, and holds no messages"
    if suffix == ".mcap" and end != MARKS[suffix]:
        return (
            "its end is missing or damaged, as when a recorder is killed or a copy is unfinished; "
            f"save the rest with: mcap recover {name} -o whole.mcap"
        )
    if suffix == ".bag" and (index := _index_position(start)) is not None and not 0 < index <= size:
        cause = _CUT if index else "it has no index, as when its recorder is killed"
        return f"{cause}; save the rest with: rosbag reindex {name}"
    if alone and file.suffix != suffix:
        return f"its kind is told by its name; rename it to end in {suffix}"
    return _fault_of_database(file, start, size) if suffix == ".db3" else ""


def _index_position(start: bytes) -> int | None:
    """From the header of a ROS 1 bag. It is 0 until the bag is closed."""
    _, found, rest = start[:256].partition(b"index_pos=")
    return int.from_bytes(rest[:8], "little") if found else None


def _fault_of_old_format(version: str, index: int | None, size: int, name: str) -> str:
    """Noetic's `rosbag fix` and `filter` fail on an indexed 1.2, and `decrypt` on any other."""
    cause = f"it is a ROS 1 bag of format {version}, and only 2.0 is read"
    if version != "1.2":
        return cause
    if index is None:
        return f"{cause}; convert it with: rosbag reindex {name}"
    if 0 < index < size:
        return f"{cause}; convert it with: rosbag decrypt {name} (though it is not encrypted)"
    return f"{cause}; it has lost its index too, so convert it with the script in docs/logs.md"


def _fault_of_database(file: Path, start: bytes, size: int) -> str:
    """rosbags would pass over SQLite's log, and take the rest of a cut page for zeros."""
    name, log = shlex.quote(str(file)), file.with_name(f"{file.name}-wal")
    if log.is_file() and log.stat().st_size:
        return (
            f"it was not closed, and a part of it is still in {log.name}; once the recorder has "
            f"ended, merge them with: sqlite3 {name} 'PRAGMA wal_checkpoint(TRUNCATE)'"
        )
    page, changes, pages, counted_at = struct.unpack_from(">16xH6xII60xI", start)
    whole = pages * (65536 if page == 1 else page)
    if changes == counted_at and size < whole:
        return (
            f"{_CUT} ({size} of {whole} bytes); "
            f"save the rest with: sqlite3 {name} 'PRAGMA writable_schema=ON' '.clone whole.db3'"
        )
    if {"#", "?"} & set(str(file)):  # rosbags makes a URI of it
        return "a database cannot be opened with a # or ? in its path; rename it"
    return ""


@contextmanager
def open_bag(path: Path) -> Iterator[Bag]:
    extras.require("rosbags", "read a bag")
    from rosbags.highlevel import AnyReader
    from rosbags.rosbag2 import Reader
    from rosbags.typesys import Stores, get_typestore

    with _reading("its files cannot be looked at"):
        files = _listed_files(path) if path.is_dir() else [path]
        for file in files:
            with nullcontext() if file == path else inside(file.name):
                if fault := _fault_of(file, alone=file == path):
                    raise _unreadable(fault)
    cause = "its index or its message definitions are damaged or of an unknown kind"
    if any(file.suffix == ".zstd" for file in files):
        cause = "its compressed data is cut short or damaged"
    ros1 = path.suffix == ".bag" and not path.is_dir()
    with _reading(cause, f"; try: rosbag reindex {shlex.quote(str(path))}" * ros1):
        reader = AnyReader([path], default_typestore=get_typestore(Stores.ROS2_HUMBLE))
        if path.is_dir():  # AnyReader takes a folder called day.bag for a file of ROS 1
            reader.is2, reader.readers = True, [Reader(path)]
        reader.open()
        if ros1 and _has_lost_messages(reader):
            reader.close()
            raise ValueError("the index lists fewer messages than the bag holds")
    try:
        yield Bag(reader)
    finally:
        reader.close()
