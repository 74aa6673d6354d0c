"""Which of a simulator's topics could be what, and a preset from the likeliest. Needs no ROS."""

import re
from typing import Any, NamedTuple

from ..base.errors import InputError, unknown
from ..files.message_fields import NUMBERS, USUAL
from ..perception.detection import Sight
from .object_lists import OBJECT_LISTS

_OTHERS = r"lead|opp|other|target|front_car"  # in the names of topics about another car
_BACKWARDS = r"rear|back|left|right|side"
_ORDERS = r"cmd|command|reference|drive$|setpoint|teleop|steering$"
_PEDALS = r"pedal|throttle"


class Topic(NamedTuple):
    name: str
    type: str
    installed: bool  # its type, here
    fields: tuple[str, ...]  # that are floating-point numbers
    publishers: int
    subscribers: int
    stamps: tuple[int, ...]  # of each message that was heard; 0 where it has none
    sight: Sight
    recent: tuple[tuple[float, Any], ...] = ()  # some of those messages, after when each came

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]

    def named(self, pattern: str) -> bool:
        return re.search(pattern, self.name.lower()) is not None


def _as_speed(topic: Topic) -> float:
    if topic.kind in NUMBERS:
        return 2 * topic.named("speed|vel") * (not topic.named(_ORDERS))
    rank = {"Odometry": 4, "VelocityReport": 4, "TwistStamped": 3, "Twist": 1}.get(topic.kind, 0)
    return rank * (not topic.named(_ORDERS))


def _as_gap(topic: Topic) -> float:
    if topic.kind in NUMBERS:
        return 1 * topic.named("gap|dist|range|headway")
    rank = {"Range": 4, "LaserScan": 3, "PointCloud2": 2, "RadarScan": 1.5}.get(topic.kind, 0)
    if topic.kind in OBJECT_LISTS:  # ready-made objects are better than the points behind them
        rank = 3.5 + 0.1 * (topic.kind == "PredictedObjects") + 0.1 * topic.named("ego")
    return rank / (10 if topic.named(_BACKWARDS) else 1)


def _pedal_fields(topic: Topic) -> dict[str, str]:
    if topic.kind in NUMBERS and topic.named(_PEDALS):
        return {"throttle_field": "data", "brake_field": "data"}
    named = {path.rpartition(".")[2]: path for path in topic.fields}
    if {"throttle", "brake"} <= set(named):
        return {"throttle_field": named["throttle"], "brake_field": named["brake"]}
    return {}


def _output_fields(topic: Topic) -> dict[str, str] | None:
    """What the preset must say of the fields; None if this is no command."""
    if pedals := _pedal_fields(topic):
        return pedals
    if topic.kind in NUMBERS:
        if topic.named("acc"):
            return {"acceleration_field": "data"}
        return {"speed_field": "data"} if topic.named("speed|vel") else None
    usual = USUAL.get(topic.kind)
    is_report = topic.kind in ("Odometry", "VelocityReport")
    return {} if usual and (usual.speed or usual.acceleration) and not is_report else None


def _as_command(topic: Topic) -> float:
    if not topic.subscribers or _output_fields(topic) is None:
        return 0
    ordering = topic.named(f"{_ORDERS}|{_PEDALS}")
    if topic.publishers and not ordering:
        return 0
    # A simulator's plain Twist is often a second door, for a keyboard.
    return 1 + ordering + (not topic.publishers) + 0.5 * (topic.kind != "Twist")


def candidates(topics: list[Topic]) -> dict[str, list[Topic]]:
    """For each role, likeliest first."""
    heard = [topic for topic in topics if topic.stamps]

    def ranked(among: list[Topic], score: Any) -> list[Topic]:
        scores = {t.name: score(t) / (100 if t.named(_OTHERS) else 1) for t in among}
        return sorted((t for t in among if scores[t.name]), key=lambda t: -scores[t.name])

    return {
        "speed": ranked(heard, _as_speed),
        "gap": ranked(heard, _as_gap),
        "output": ranked(topics, _as_command),
        "path": ranked(topics, lambda topic: topic.kind == "Path" and topic.publishers),
    }


def input_parameters(chosen: dict[str, Topic]) -> dict[str, Any]:
    """The dotted parameters. A path is only listed: it may as well be where the car has been."""
    speed, gap = chosen["speed"], chosen["gap"]
    # The first and last may have been heard on one topic and not on the other.
    stamps, others = set(gap.stamps), set(speed.stamps)
    together = 0 not in stamps and len(stamps - others) <= min(2, len(stamps) - 1)
    values: dict[str, Any] = {
        "weights": "road",
        "sync": "stamps" if together and len(others) < 2 * len(stamps) else "latest",
        "lead_speed.topic": "",
    }
    for role, topic in chosen.items():
        values |= {f"{role}.topic": topic.name, f"{role}.type": topic.type}
    return values


def preset(topics: list[Topic], chosen: dict[str, Topic]) -> dict[str, Any]:
    simulated = any(topic.name == "/clock" and topic.stamps for topic in topics)
    fields = _output_fields(chosen["output"]) or {}
    outputs = {f"output.{key}": path for key, path in fields.items()}
    return input_parameters(chosen) | outputs | {"use_sim_time": simulated}


def named(topics: list[Topic], name: str) -> Topic:
    by_name, name = {topic.name: topic for topic in topics}, "/" + name.lstrip("/")
    if name not in by_name:
        raise InputError(unknown("topic", name, by_name))
    return by_name[name]
