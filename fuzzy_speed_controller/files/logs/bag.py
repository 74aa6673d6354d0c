"""A leader's speeds from one topic of a ROS 1 or ROS 2 bag. No other topic is loaded."""

import numbers
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np

from ...base import extras, interrupts
from ...base.errors import InputError
from ..message_fields import NUMBERS, USUAL, Usual
from .options import TraceOptions
from .samples import MOST_ROWS, Log, Source, as_log
from .units import SPEED_UNITS


def _usual_field(type_name: str) -> str:
    kind = type_name.rpartition("/")[2]
    return "data" if kind in NUMBERS else USUAL.get(kind, Usual()).speed


def read_bag(path: Path, options: TraceOptions) -> Log:
    extras.require("rosbags", "read a bag")
    from rosbags.highlevel import AnyReader
    from rosbags.typesys import Stores, get_typestore

    try:
        # Bags from before Iron hold no definitions of their types.
        with AnyReader([path], default_typestore=get_typestore(Stores.ROS2_HUMBLE)) as reader:
            return _read(reader, options)
    except InputError:
        raise
    except Exception as error:  # each storage, compression and codec has errors of its own
        raise InputError(f"not readable as a bag: {error or type(error).__name__}") from None


def _connections(reader: Any, wanted: str) -> list[Any]:
    found = [each for each in reader.connections if each.topic.strip("/") == wanted.strip("/")]
    if found:
        return found
    topics = sorted(reader.topics.items())
    serving = [(name, about) for name, about in topics if _usual_field(about.msgtype or "")]
    lines = [f"  {name} ({t.msgtype}, {t.msgcount} messages)" for name, t in serving or topics]
    head = f"has no topic {wanted}" if wanted else "name the topic of speeds with --topic"
    kind = (
        "These could serve" if serving else "None has a usual speed; --speed-column names a field"
    )
    raise InputError("\n".join([f"{head}. {kind}:", *lines[:40]]))


def _read(reader: Any, options: TraceOptions) -> Log:
    connections = _connections(reader, options.topic)
    topic, type_name = connections[0].topic, connections[0].msgtype
    if not (field := options.speed_column or _usual_field(type_name)):
        raise InputError(f"{topic}: name the field of {type_name} with --speed-column")
    recorded, stamps, speeds = [], [], list[float]()
    for connection, time, data in reader.messages(connections=connections):
        interrupts.check()
        message = reader.deserialize(data, connection.msgtype)
        try:
            speed = attrgetter(field)(message)
        except AttributeError:
            speed = None
        if not isinstance(speed, numbers.Real):
            raise InputError(f"{topic}: {type_name} has no number called '{field}'")
        if len(speeds) == MOST_ROWS:
            raise InputError(f"{topic}: more than the limit of {MOST_ROWS} messages")
        stamp = getattr(getattr(message, "header", None), "stamp", None)
        stamps.append(stamp.sec * 10**9 + stamp.nanosec if stamp else 0)
        recorded.append(time)
        speeds.append(float(speed))
    # Stamps are the car's own time, also where a simulator ran fast or slow.
    stamped = len(set(stamps)) > len(stamps) / 2 and (np.diff(stamps) >= 0).all()
    times = np.array(stamps if stamped else recorded, np.int64)
    unit = "m/s" if options.speed_unit == "auto" else options.speed_unit
    source = Source(
        "header.stamp" if stamped else "time of recording", "ns", f"{topic}.{field}", unit
    )
    seconds, speeds_si = (times - times[:1]) / 1e9, np.array(speeds) * SPEED_UNITS[unit]
    return as_log(seconds, speeds_si, source, lambda row: f"{topic}: message {row + 1}", [])
