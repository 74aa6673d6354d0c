"""The topics and messages of a ROS 1 or ROS 2 bag, without ROS."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ...base import extras, interrupts
from ...base.errors import InputError
from .definitions import definition_of


class Recorded(NamedTuple):
    type: str
    count_of_messages: int


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each storage, compression and codec has errors of its own
        raise InputError(f"not readable as a bag: {error or type(error).__name__}") from None


class Bag:
    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self.topics: dict[str, Recorded] = {}  # by absolute name
        for each in sorted(reader.connections, key=_topic_of):
            before = self.topics.get(_topic_of(each), Recorded(each.msgtype, 0))
            self.topics[_topic_of(each)] = Recorded(before.type, before[1] + each.msgcount)

    def messages(self, topics: Collection[str]) -> Iterator[tuple[str, int, Any]]:
        """Each with its topic and its time of recording in ns. No other topic is loaded."""
        wanted = [
            each
            for each in self._reader.connections
            if _topic_of(each) in topics and each.msgtype == self.topics[_topic_of(each)].type
        ]
        with _reading():
            for each in wanted:
                self._define(each.msgtype, _topic_of(each))
        rows = self._reader.messages(connections=wanted) if wanted else iter(())
        while True:
            interrupts.check()
            with _reading():
                if (row := next(rows, None)) is None:
                    return
                message = self._reader.deserialize(row[2], row[0].msgtype)
            yield _topic_of(row[0]), row[1], message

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


@contextmanager
def open_bag(path: Path) -> Iterator[Bag]:
    extras.require("rosbags", "read a bag")
    from rosbags.highlevel import AnyReader
    from rosbags.typesys import Stores, get_typestore

    with _reading():
        reader = AnyReader([path], default_typestore=get_typestore(Stores.ROS2_HUMBLE))
        reader.open()
    try:
        yield Bag(reader)
    finally:
        reader.close()
