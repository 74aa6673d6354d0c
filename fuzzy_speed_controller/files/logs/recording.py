"""The topics and messages of a ROS 1 or ROS 2 bag, without ROS."""

import shlex
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from ...base import extras, interrupts
from ...base.errors import inside
from .damage import ZSTD, fault_of, listed_files, reading, unreadable
from .message_types import MessageTypes, unknown_definitions_allowed


class Recorded(NamedTuple):
    type: str
    count_of_messages: int


class Bag:
    def __init__(self, reader: Any, is_ros1: bool) -> None:
        self._reader, self._types = reader, MessageTypes(is_ros1)
        self.topics: dict[str, Recorded] = {}  # by absolute name
        for each in sorted(reader.connections, key=_topic_of):
            before = self.topics.get(_topic_of(each), Recorded(each.msgtype, 0))
            self.topics[_topic_of(each)] = Recorded(before.type, before[1] + each.msgcount)
        self._stored = Counter[tuple[str, str]]()  # by the data files; metadata.yaml may say more
        listed = {(each.topic, each.msgtype): each.ext for each in reader.connections}
        for storage in _storages(reader):
            # rosbags passes over a topic whose QoS in a data file is not that in metadata.yaml.
            if storage.path != reader.path:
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
            with reading(f"the definition of {each.msgtype} is damaged"), inside(_topic_of(each)):
                self._types.define(each)
        rows = self._reader.messages(connections=wanted) if wanted else iter(())
        counts = Counter[str]()
        while True:
            interrupts.check()
            with reading("a block of its messages is damaged"):
                if (row := next(rows, None)) is None:
                    break
            connection, time, data = row
            counts[topic := _topic_of(connection)] += 1
            cause = f"message {counts[topic]} of {topic} is damaged, or is no {connection.msgtype}"
            if data[:4] == ZSTD:
                cause = "its messages are compressed; give its folder, with its metadata.yaml"
            with reading(cause):
                message = self._types.deserialize(data, connection.msgtype)
            yield topic, time, message
        for topic in map(_topic_of, wanted):
            type_name, listed = self.topics[topic]
            if counts[topic] < (stored := self._stored[topic, type_name] or listed):
                raise unreadable(
                    f"only {counts[topic]} of the {stored} messages of {topic} were found: "
                    "its data does not match its index or its metadata.yaml"
                )


def _topic_of(connection: Any) -> str:
    return "/" + str(connection.topic).strip("/")


def _storages(reader: Any) -> list[Any]:
    """The readers of the data files: a ROS 2 folder may have several."""
    only = getattr(reader, "storage", reader)
    return list(getattr(only, "storages", [only]))


def _has_lost_messages(reader: Any) -> bool:
    """Whether a ROS 1 bag's index of messages falls short of its own summary of its chunks."""
    chunks = reader.chunk_infos
    held = sum(sum(chunk.connection_counts.values()) for chunk in chunks)
    return bool(held > sum(each.msgcount for each in reader.connections))


@contextmanager
def open_bag(path: Path) -> Iterator[Bag]:
    extras.require("rosbags", "read a bag")
    from rosbags import rosbag1, rosbag2

    with reading("its files cannot be looked at"):
        files = listed_files(path) if path.is_dir() else [path]
        for file in files:
            with nullcontext() if file == path else inside(file.name):
                if fault := fault_of(file, alone=file == path):
                    raise unreadable(fault)
    cause = "its index is damaged or of an unknown kind"
    if any(file.suffix == ".zstd" for file in files):
        cause = "its compressed data is cut short or damaged"
    ros1 = path.suffix == ".bag" and not path.is_dir()
    with reading(cause, f"; try: rosbag reindex {shlex.quote(str(path))}" * ros1):
        reader: Any = rosbag1.Reader(path) if ros1 else rosbag2.Reader(path)
        with unknown_definitions_allowed():
            reader.open()
        if ros1 and _has_lost_messages(reader):
            reader.close()
            raise ValueError("the index lists fewer messages than the bag holds")
    try:
        yield Bag(reader, ros1)
    finally:
        reader.close()
