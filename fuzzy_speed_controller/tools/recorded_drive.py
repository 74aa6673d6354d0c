"""A bag's commands and speeds: what the user has named, and `connect`'s choice of the rest."""

from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..files.logs.recording import Bag
from ..inputs.fields import field_names
from ..inputs.messages import nanoseconds, stamp_of
from ..inputs.settings import ControllerSettings
from ..perception.detection import Sight
from .bag_settings import absolute, sampled, with_stamps
from .first_look import vetted
from .recorder import Arrival, Recorder, command_readers
from .topic_guesses import Topic, candidates, named, output_parameters, preset

_CLOCK = "/clock"
_FIELDS = ("acceleration_field", "speed_field", "throttle_field", "brake_field")


def chosen_topics(
    bag: Bag, settings: ControllerSettings, in_preset: set[str], given: set[str]
) -> tuple[dict[str, Any], list[str]]:
    """The parameters of the speed and the command, those for the rest of a preset, and notes.

    `in_preset` and `given` are the parameters that a preset and the user have named.
    """
    topics = [
        Topic(name, type_name, True, (), 1, 1, (0,), Sight())
        for name, (type_name, count) in bag.topics.items()
        if count
    ]
    chosen, notes = {}, []
    for role in ("speed", "output", "gap"):
        key, name = f"{role}.topic", absolute(getattr(settings, role).topic)
        if key in given or (key in in_preset and any(each.name == name for each in topics)):
            with inside(key):
                if name in bag.topics and not bag.topics[name].count_of_messages:
                    raise InputError(f"{name} has no messages")
                chosen[role] = named(topics, name)
        elif key in in_preset and role != "gap":
            notes.append(f"the bag has no topic {name}")
    topics = vetted(sampled(bag, topics, set(chosen)), settings)
    taken = {each.name for each in chosen.values()}
    found = candidates([each for each in topics if each.name not in taken])
    if "speed" not in chosen:
        chosen["speed"] = _likeliest(found["speed"], "speed", topics, notes)
    if "output" not in chosen:
        chosen["output"] = _likeliest(
            _commands(bag, topics, chosen["speed"]), "output", topics, notes
        )
    if "gap" not in chosen and found["gap"]:
        chosen["gap"] = found["gap"][0]
    if objection := named(topics, chosen["speed"].name).objection:
        notes.append(f"{chosen['speed'].name} may be wrong: {objection}")
    chosen["output"] = _with_fields(bag, chosen["output"])
    if "gap" in chosen:
        values = preset(topics, {role: with_stamps(bag, each) for role, each in chosen.items()})
    else:
        values = {"weights": "road", "lead_speed.topic": ""} | output_parameters(chosen["output"])
        for role, topic in chosen.items():
            values |= {f"{role}.topic": topic.name, f"{role}.type": topic.type}
    fields = {f"output.{name}" for name in _FIELDS}
    if absolute(settings.output.topic) != chosen["output"].name and "output.topic" in in_preset:
        values = dict.fromkeys(fields - given, "") | values  # they were of another message
        in_preset = set()
    if fields & (in_preset | given):
        values = {key: value for key, value in values.items() if not (key in fields and value)}
    return values, notes


def _commands(bag: Bag, topics: list[Topic], speed: Topic) -> list[Topic]:
    """A bag does not tell who listened, so a topic whose name suggests a command comes first."""
    others = [_with_fields(bag, each) for each in topics if each.name != speed.name]
    others = [each for each in others if not each.named("/plot/|steering$")]
    if found := candidates(others)["output"]:
        return found
    speeds = {each.name for each in candidates(others)["speed"] if not each.named("target|desired")}
    rest = [each for each in others if each.name not in speeds and not each.named("lead|opp")]
    return candidates([each._replace(publishers=0) for each in rest])["output"]


def _likeliest(found: list[Topic], role: str, topics: list[Topic], notes: list[str]) -> Topic:
    what = "command" if role == "output" else role
    if not found:
        listed = ", ".join(f"{topic.name} ({topic.type})" for topic in topics[:40]) or "none"
        raise InputError(
            f"no topic looks like the {what}; name one with --set {role}.topic=NAME. "
            f"Its topics: {listed}"
        )
    if role == "output" and found[1:]:
        notes.append(f"the command might also be {', '.join(each.name for each in found[1:])}")
    return found[0]


def _with_fields(bag: Bag, topic: Topic) -> Topic:
    def numbers(message: Any, prefix: str) -> list[str]:
        found = []
        for name in field_names(message):
            value = getattr(message, name)
            found += [prefix + name] * isinstance(value, float) + numbers(value, f"{prefix}{name}.")
        return found

    try:
        heavy = topic.type.startswith(("sensor_msgs/", "visualization_msgs/", "tf2_msgs/"))
        return (
            topic if heavy else topic._replace(fields=tuple(numbers(_first(bag, topic.name), "")))
        )
    except InputError:  # which is reported if it is chosen
        return topic


def _first(bag: Bag, topic: str) -> Any:
    if (row := next(bag.messages([topic]), None)) is None:
        raise InputError(f"{topic} has no messages")
    return row[2]


def recorded(bag: Bag, settings: ControllerSettings, chosen: dict[str, Any]) -> Recorder:
    """`chosen` comes from `chosen_topics`."""
    ours = {key: value for key, value in chosen.items() if key.startswith(("speed.", "output."))}
    settings = schema.change(settings, ours)
    speed, output = settings.speed.topic, settings.output.topic
    if speed == output:
        raise InputError(f"{speed} cannot be both the speed and the command")
    readers = command_readers(_first(bag, output), settings.output)
    recorder, clock = Recorder(settings.speed, _first(bag, speed), list(readers)), 0
    for topic, time, message in bag.messages([speed, output, _CLOCK]):
        if topic == speed:
            recorder.take_speed(message, Arrival(time, clock))
        elif topic == output:
            values = [read(message) for read in readers.values()]
            recorder.take_command(values, stamp_of(message), Arrival(time, clock))
        elif hasattr(message, "clock"):
            clock = nanoseconds(message.clock)
    return recorder
