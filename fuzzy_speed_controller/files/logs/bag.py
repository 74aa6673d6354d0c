"""A leader's speeds from one topic of a ROS 1 or ROS 2 bag. No other topic is loaded."""

import numbers
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

import numpy as np

from ...base.errors import InputError
from ..message_fields import NUMBERS, USUAL, Usual
from .options import TraceOptions
from .recording import Bag, open_bag
from .samples import MOST_ROWS, Log, Source, as_log
from .units import SPEED_UNITS


def _usual_field(type_name: str) -> str:
    kind = type_name.rpartition("/")[2]
    return "data" if kind in NUMBERS else USUAL.get(kind, Usual()).speed


def read_bag(path: Path, options: TraceOptions) -> Log:
    with open_bag(path) as bag:
        topic = _topic(bag, options.topic)
        log = _read(bag, topic, options)
    taken = () if options.topic else (f"took {topic}, the only topic that could serve",)
    return replace(log, notes=(*taken, *log.notes))


def _topic(bag: Bag, wanted: str) -> str:
    if wanted and (name := "/" + wanted.strip("/")) in bag.topics:
        return name
    topics = list(bag.topics.items())
    serving = [(name, about) for name, about in topics if _usual_field(about.type) and about[1]]
    if not wanted and len(serving or topics) == 1:
        return (serving or topics)[0][0]
    lines = [f"  {name} ({kind}, {count} messages)" for name, (kind, count) in serving or topics]
    head = f"has no topic {wanted}" if wanted else "name the topic of speeds with --topic"
    kind = (
        "These could serve" if serving else "None has a usual speed; --speed-column names a field"
    )
    raise InputError("\n".join([f"{head}. {kind}:", *lines[:40]]))


def _read(bag: Bag, topic: str, options: TraceOptions) -> Log:
    type_name = bag.topics[topic].type
    if not (field := options.speed_column or _usual_field(type_name)):
        raise InputError(f"{topic}: name the field of {type_name} with --speed-column")
    recorded, stamps, speeds = [], [], list[float]()
    for _, time, message in bag.messages([topic]):
        try:
            speed = attrgetter(field)(message)
        except AttributeError:
            speed = None
        if not isinstance(speed, numbers.Real):
            raise InputError(f"{topic}: {type_name} has no number called '{field}'")
        if len(speeds) == MOST_ROWS:
            raise InputError(f"{topic}: more than the limit of {MOST_ROWS} messages")
        stamp = getattr(getattr(message, "header", message), "stamp", None)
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
