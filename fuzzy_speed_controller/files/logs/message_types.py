"""The message types of a bag. Each is parsed only when a topic that has it is read.

So a type that rosbags cannot parse, such as that of a service's events, does not spoil the bag.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...base.errors import InputError
from .definitions import definition_of

_IDL_SEPARATOR = re.compile(r"^={80}\nIDL: .*\n", re.MULTILINE)
_CHAR_FIELD = re.compile(r"^\s*char\b", re.MULTILINE)  # which rosbags hashes unlike ROS
_ENCODINGS = ("ros2msg", "ros2idl", "omgidl")


class MessageTypes:
    def __init__(self, is_ros1: bool) -> None:
        from rosbags.typesys import Stores, get_typestore

        self._is_ros1, self._stores = is_ros1, dict[str, Any]()
        self._standard = get_typestore(Stores.ROS2_HUMBLE)

    def define(self, connection: Any) -> None:
        """From the bag's own definition, or else from the standard ones or a sourced ROS."""
        if connection.msgtype in self._stores:
            return
        if connection.msgdef.data:
            self._stores[connection.msgtype] = self._store_for(connection)
        else:
            self._look_up(connection.msgtype)
            self._stores[connection.msgtype] = self._standard

    def deserialize(self, data: bytes, type_name: str) -> Any:
        store = self._stores[type_name]
        return (store.deserialize_ros1 if self._is_ros1 else store.deserialize_cdr)(data, type_name)

    def _store_for(self, connection: Any) -> Any:
        from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore

        store, name, text = get_typestore(Stores.EMPTY), connection.msgtype, connection.msgdef.data
        if connection.msgdef.format.name == "MSG":
            store.register(get_types_from_msg(text, name))
        else:
            parts = [get_types_from_idl(each) for each in _IDL_SEPARATOR.split(text) if each]
            store.register({key: value for part in parts for key, value in part.items()})
        digest = store.generate_msgdef(name)[1] if self._is_ros1 else store.hash_rihs01(name)
        if connection.digest not in ("", digest) and not _CHAR_FIELD.search(text):
            raise ValueError("it does not match its hash")
        return store

    def _look_up(self, type_name: str) -> None:
        from rosbags.typesys import get_types_from_msg

        if type_name in self._standard.fielddefs:
            return
        if (text := definition_of(type_name)) is None:
            raise InputError(
                f"the bag holds no definition of {type_name}; source a ROS workspace "
                "that has its package, or record with '--storage mcap'"
            )
        types = get_types_from_msg(text, type_name)
        for _, field in types[type_name][1]:
            inner = field[1] if isinstance(field[1], str) else field[1][0]
            name = inner[1] if isinstance(inner, tuple) else inner  # of a list's elements
            if isinstance(name, str) and "/" in name:
                self._look_up(name)
        self._standard.register(types)


@contextmanager
def unknown_definitions_allowed() -> Iterator[None]:
    """While a bag is opened, take a definition in an unknown encoding for a missing one.

    ROS's recorder writes such a one when it cannot find a type's file, and rosbags would refuse it.
    """
    import apsw
    from rosbags.rosbag2 import storage_mcap

    def hide_them(database: Any) -> None:
        database.execute(
            "CREATE TEMP VIEW message_definitions AS "
            f"SELECT * FROM main.message_definitions WHERE encoding IN {_ENCODINGS}"
        )

    def lenient(schema: Any) -> Any:
        return strict(schema if schema and schema.encoding in _ENCODINGS else None)

    strict, storage_mcap.get_msgdef = storage_mcap.get_msgdef, lenient
    apsw.connection_hooks.append(hide_them)
    try:
        yield
    finally:
        storage_mcap.get_msgdef = strict
        apsw.connection_hooks.remove(hide_them)
