"""Which of a simulator's topics could be what, and a preset from the likeliest."""

import re
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, unknown
from ..files.message_fields import NUMBERS, USUAL
from ..inputs.messages import ODOMETRY, TRANSFORMS, Unusable, frame_of
from ..inputs.paths import PATH_TYPES
from ..inputs.sensors.listed import OBJECT_LISTS
from ..inputs.sensors.points import CLOUDS, RADAR_SCAN
from ..perception.detection import Sight
from ..perception.ground import SPARSE

_OTHERS = r"lead|opp|other|target|front_car"  # in the names of topics about another car
_BACKWARDS = r"rear|back|left|right|side"
_COMMAND_WORDS = r"cmd|command|reference|drive$|setpoint|teleop|steering$"
_PEDALS = r"pedal|throttle"
_NOT_A_VIEW = r"map|voxel|mark|clear|ground|plane|feature|radar"  # in the names of clouds
_FLAT = 0.001  # m of deviation in height, below which a cloud is a plane
_SPEEDS = {ODOMETRY: 4, "geometry_msgs/msg/TwistStamped": 3, "geometry_msgs/msg/Twist": 1}
_GAPS = {
    "sensor_msgs/msg/Range": 4,
    "sensor_msgs/msg/LaserScan": 3,
    "sensor_msgs/msg/PointCloud2": 2,
    "sensor_msgs/msg/PointCloud": 1.8,
    RADAR_SCAN: 1.5,
}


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
    objection: str = ""  # to it as the speed or the gap, from what its messages show

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]

    def named(self, pattern: str) -> bool:
        return re.search(pattern, self.name.lower()) is not None


def _as_speed(topic: Topic) -> float:
    if topic.kind in NUMBERS:
        return 2 * topic.named("speed|vel") * (not topic.named(_COMMAND_WORDS))
    rank = 4 if topic.kind == "VelocityReport" else _SPEEDS.get(topic.type, 0)
    return (rank + 0.1 * bool(rank) * topic.named("/odom$")) * (not topic.named(_COMMAND_WORDS))


def _is_a_view_in_3d(topic: Topic) -> bool:
    """And no map, nor a scan that has been turned into a cloud."""
    if topic.type != "sensor_msgs/msg/PointCloud2" or topic.named(_NOT_A_VIEW) or not topic.recent:
        return False
    try:
        points = CLOUDS[topic.type](topic.recent[-1][1])
    except Unusable:
        return False
    points = points[:, np.isfinite(points).all(axis=0)]
    return points.shape[1] >= SPARSE and bool(points[2].std() > _FLAT)


def _as_gap(topic: Topic) -> float:
    if topic.kind in NUMBERS:
        return 1 * topic.named("gap|dist|range|headway")
    rank = _GAPS.get(topic.type, 0)
    if _is_a_view_in_3d(topic):  # it tells a ramp from a wall, and sees over and under a plane
        rank = 3.2
    if topic.type in OBJECT_LISTS:  # ready-made objects are better than the points behind them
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
    ordering = topic.named(f"{_COMMAND_WORDS}|{_PEDALS}")
    if topic.publishers and not ordering:
        return 0
    # A simulator's plain Twist is often a second door, for a keyboard.
    return 1 + ordering + (not topic.publishers) + 0.5 * (topic.kind != "Twist")


def candidates(topics: list[Topic]) -> dict[str, list[Topic]]:
    """For each role, likeliest first."""
    heard = [topic for topic in topics if topic.stamps]

    def ranked(among: list[Topic], score: Any) -> list[Topic]:
        scores = {t.name: score(t) / (100 if t.named(_OTHERS) else 1) for t in among}
        return sorted(
            (t for t in among if scores[t.name]), key=lambda t: (bool(t.objection), -scores[t.name])
        )

    return {
        "speed": ranked(heard, _as_speed),
        "gap": ranked(heard, _as_gap),
        "output": ranked(topics, _as_command),
        "path": ranked(topics, lambda topic: topic.type in PATH_TYPES and topic.publishers),
    }


def tf_parameters(topics: list[Topic], gap: Topic) -> dict[str, str]:
    """Where a robot in a namespace has its TF: that which knows the sensor, or else is nearest."""
    frame = (
        frame_of(gap.recent[-1][1]) if gap.recent and hasattr(gap.recent[-1][1], "header") else ""
    )

    def fit(topic: Topic) -> tuple[bool, int]:
        links = (link for _, message in topic.recent for link in message.transforms)
        knows = any(frame in (frame_of(each), each.child_frame_id.lstrip("/")) for each in links)
        space = topic.name.rpartition("/")[0] + "/"
        return knows, len(space) if gap.name.startswith(space) else 0

    found = [each for each in topics if each.type == TRANSFORMS and each.named("/tf(_static)?$")]
    if not found:
        return {}
    values, space = {}, max(found, key=fit).name.rpartition("/")[0]
    for key, name in (("tf.topic", "/tf"), ("tf.static_topic", "/tf_static")):
        if space and any(each.name == space + name for each in found):
            values[key] = space + name
    return values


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


def output_parameters(output: Topic) -> dict[str, str]:
    return {f"output.{key}": path for key, path in (_output_fields(output) or {}).items()}


def preset(topics: list[Topic], chosen: dict[str, Topic]) -> dict[str, Any]:
    simulated = any(topic.name == "/clock" and topic.stamps for topic in topics)
    outputs = output_parameters(chosen["output"])
    inputs = input_parameters(chosen) | tf_parameters(topics, chosen["gap"])
    return inputs | outputs | {"use_sim_time": simulated}


def named(topics: list[Topic], name: str) -> Topic:
    by_name, name = {topic.name: topic for topic in topics}, "/" + name.lstrip("/")
    if name not in by_name:
        raise InputError(unknown("topic", name, by_name))
    return by_name[name]
