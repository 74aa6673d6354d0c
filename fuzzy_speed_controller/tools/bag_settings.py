"""The settings for a bag: what the user has named, and `connect`'s choice of the rest."""

from itertools import islice
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..files.logs.recording import Bag
from ..inputs.messages import ODOMETRY, SECOND, TRANSFORMS, stamp_of
from ..inputs.settings import ControllerSettings, TfInput
from ..inputs.sources import objects_as_gap
from ..perception.detection import Sight
from .first_look import vetted
from .topic_guesses import Topic, candidates, input_parameters, named, tf_parameters

CONSTANT = "--speed"  # in place of the speed's topic
_STAMPS = 50  # messages of a topic whose stamps show whether it keeps step with another
_READINGS = 3  # of a sensor, which show where it looks
_POSES = 20_000  # of an Odometry, in which the car may have moved
_OPTIONAL = ("lead_speed", "yaw_rate", "path", "speed_limit")


def absolute(topic: str) -> str:
    return "/" + topic.strip("/")


def fitted_to(
    bag: Bag,
    settings: ControllerSettings,
    preset: set[str],
    given: set[str],
    constant: bool = False,
) -> tuple[ControllerSettings, list[str]]:
    """With the bag's topics and types, and notes on them.

    `preset` and `given` are the parameters that a preset and the user have named. The speed needs
    no topic if it is `constant`.
    """
    topics = [
        Topic(name, type_name, True, (), 1, 0, (0,) * bool(count), Sight())
        for name, (type_name, count) in bag.topics.items()
    ]
    present = {topic.name for topic in topics if topic.stamps}

    def is_there(role: str) -> bool:
        return absolute(getattr(settings, role).topic) in present

    if is_there("objects") and not is_there("gap") and "gap.topic" not in given:
        listed = schema.flatten({"gap": schema.plain(objects_as_gap(settings))})
        settings = schema.change(settings, {k: v for k, v in listed.items() if k not in given})
        preset = preset | {"gap.topic"}
    chosen, notes = {}, []
    for role in ("speed", "gap", *_OPTIONAL):
        key, name = f"{role}.topic", getattr(settings, role).topic
        if name and (key in given or (key in preset and is_there(role))):
            with inside(key):
                chosen[role] = named(topics, name)
        elif key in preset and role not in _OPTIONAL:
            notes.append(f"the bag has no topic {absolute(name)}")
        elif name and role == "speed_limit":
            notes.append(f"the bag has no topic {absolute(name)}, so there is no speed limit")
    topics = vetted(sampled(bag, topics, set(chosen)), settings)
    gap = named(topics, chosen["gap"].name) if "gap" in chosen else _likeliest(topics, "gap", notes)
    changes: dict[str, Any] = {f"{role}.topic": "" for role in ("objects", *_OPTIONAL)}
    if settings.tf == TfInput():
        changes |= tf_parameters(topics, gap)
    if constant:
        speed = Topic(CONSTANT, "std_msgs/msg/Float64", True, (), 1, 0, (), Sight())
        changes |= {"speed.field": "", "speed.scale": 1.0}
    else:
        tf = absolute(changes.get("tf.topic", settings.tf.topic))
        speed = chosen.get("speed") or _speed(topics, tf, notes)
    chosen |= {"speed": with_stamps(bag, speed), "gap": with_stamps(bag, gap)}
    changes |= input_parameters(chosen)
    kept = {"weights", "sync"} & (preset | given)
    return schema.change(settings, {k: v for k, v in changes.items() if k not in kept}), notes


def sampled(bag: Bag, topics: list[Topic], settled: set[str]) -> list[Topic]:
    """With the first messages of those that there is a choice between."""
    found = candidates(topics)
    counts = {each.name: _STAMPS for each in topics if each.type == TRANSFORMS}
    for role in {"speed", "gap"} - settled:
        for each in found[role]:
            rivals = each.type == ODOMETRY and len(found[role]) > 1
            counts[each.name] = _POSES if rivals else _READINGS

    def first(name: str) -> tuple[tuple[float, Any], ...]:
        try:
            rows = islice(bag.messages([name]), counts.get(name, 0))
            return tuple((time / SECOND, message) for _, time, message in rows)
        except InputError:  # which is reported if it is chosen
            return ()

    return [each._replace(recent=first(each.name)) for each in topics]


def with_stamps(bag: Bag, topic: Topic) -> Topic:
    sample = islice(bag.messages([topic.name]), _STAMPS)
    return topic._replace(stamps=tuple(stamp_of(message) for *_, message in sample))


def _speed(topics: list[Topic], tf: str, notes: list[str]) -> Topic:
    moving = [
        each for each in topics if each.name == tf and each.type == TRANSFORMS and each.stamps
    ]
    if moving and not candidates(topics)["speed"]:
        notes.append(f"no topic looks like the speed, so it comes from how the car moves in {tf}")
        return moving[0]
    return _likeliest(topics, "speed", notes, f", or give a constant one with {CONSTANT} 0")


def _likeliest(topics: list[Topic], role: str, notes: list[str], more: str = "") -> Topic:
    if not (found := candidates(topics)[role]):
        listed = ", ".join(f"{topic.name} ({topic.type})" for topic in topics[:40]) or "none"
        raise InputError(
            f"no topic looks like the {role}; name one with --set {role}.topic=NAME{more}. "
            f"Its topics: {listed}"
        )
    notes += [
        f"{each.name} is passed over: {each.objection}" for each in found[1:] if each.objection
    ]
    return found[0]
