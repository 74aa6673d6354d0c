"""What perception makes of the messages that `connect` heard, and what it cannot know."""

import math
from typing import Any, NamedTuple

from ..base import schema
from ..base.errors import InputError
from ..control.size import CAR_WIDTH
from ..inputs.fields import installed_example
from ..inputs.messages import ODOMETRY, Misdirected, stamp_of
from ..inputs.odometer import Twist
from ..inputs.own_car import OwnCar
from ..inputs.sensors.sensor import Sensor, stated_sight
from ..inputs.settings import ControllerSettings, TfInput
from ..inputs.sources import Examples, Inputs
from .topic_guesses import Topic, candidates, named, tf_parameters

_STEP = 0.1  # s that are taken to lie between two of the messages
# Our own body may reach this many of our widths ahead of a sensor.
_OWN_BODY = 1.5


class Look(NamedTuple):
    gap: float | None  # m to what is in our path
    ground: float | None  # m below the sensor
    sees: str
    notes: list[str]
    questions: dict[str, str]  # by the parameter that answers each
    reach: float | None = None  # m beyond the bumper that the sensor says it sees


def _heard(
    topics: list[Topic], settings: ControllerSettings, example: Examples
) -> tuple[Inputs, float]:
    """The inputs once they have had the recent messages, and the last gap."""
    inputs, gap = Inputs(settings, example), math.nan
    recent = {topic.name: topic.recent for topic in topics}
    for source in inputs.sources:
        for _, message in recent.get("/" + source.topic.lstrip("/"), ()):
            source.take(message, 0.0)
    inputs.car.twist = inputs.car.twists.fresh(0.0, math.inf, otherwise=Twist())
    for message in inputs.sensor.messages.values:
        gap = inputs.sensor.read(message, 0.0, _STEP)
    return inputs, gap


def vetted(topics: list[Topic], settings: ControllerSettings) -> list[Topic]:
    """With an objection to each speed or gap whose own messages speak against it."""
    found = candidates(topics)
    objections = {each.name: _against_the_speed(each, settings) for each in found["speed"]}
    for topic in found["gap"]:
        objections[topic.name] = _against_the_gap(topic, topics, found["speed"], settings)
    return [each._replace(objection=objections.get(each.name, "")) for each in topics]


def _against_the_speed(topic: Topic, settings: ControllerSettings) -> str:
    car = OwnCar(settings)
    for now, message in topic.recent if topic.type == ODOMETRY else ():
        car.take_odometry(message, now)
        twist = message.twist.twist
        told = Twist(twist.linear.x, twist.linear.y, twist.angular.z)
        car.twists.add(stamp_of(message), told, now)
        car.move_on(told, now, _STEP)
        if car.twist.speed != told.speed:
            return "its twist disagrees with how its pose moves"
    return ""


def _against_the_gap(
    gap: Topic, topics: list[Topic], speeds: list[Topic], settings: ControllerSettings
) -> str:
    def example(name: str, _type: str) -> Any:
        if not (topic := named(topics, name)).recent:
            raise InputError(f"{name} has no messages")
        return topic.recent[-1][1]

    values = {"gap.topic": gap.name, "speed.topic": speeds[0].name if speeds else "/tf"}
    values |= {f"{role}.topic": "" for role in ("lead_speed", "yaw_rate", "path", "objects")}
    values["speed_limit.topic"] = ""
    if settings.tf == TfInput():
        values |= tf_parameters(topics, gap)
    try:
        fault = _heard(topics, schema.change(settings, values), example)[0].sensor.fault
    except InputError:  # which is reported if it is chosen
        return ""
    return "it does not face forwards" if isinstance(fault, Misdirected) else ""


def first_look(topics: list[Topic], settings: ControllerSettings, given: set[str]) -> Look:
    """`given` names the parameters that the user has set."""
    try:
        inputs, gap = _heard(topics, settings, installed_example)
    except InputError as error:
        return Look(None, None, f"nothing, as the gap cannot be read here: {error}", [], {})
    sensor = inputs.sensor
    ground = sensor.cloud.ground * settings.scale if sensor.cloud else math.nan
    sees = [_what_is_ahead(gap)]
    if sensor.cloud:
        sees.append("no ground" if math.isnan(ground) else f"the ground {ground:.2g} m below")
    body = _own_body(sensor, gap, settings)
    notes = dict.fromkeys(
        [body, sensor.account, *sensor.complaints, inputs.paths.complaint, *inputs.notes]
    )
    last = sensor.messages.fresh(0.0, math.inf, otherwise=None)
    reach = stated_sight(last, settings.gap).most
    questions = _questions(sensor, settings, reach)
    return Look(
        gap if math.isfinite(gap) else None,
        None if math.isnan(ground) else ground,
        "; ".join(sees),
        [each for each in notes if each],
        {name: text for name, text in questions.items() if name not in given},
        round(reach, 3) if 0 < reach < math.inf else None,
    )


def _what_is_ahead(gap: float) -> str:
    if math.isnan(gap):
        return "no valid gap"
    if gap == math.inf:
        return "a clear road"
    return f"a leader {gap:.3g} m ahead" if gap > 0 else "something too close to measure"


def _own_body(sensor: Sensor, gap: float, settings: ControllerSettings) -> str:
    """A note, if what blocks our path is near enough to the sensor to be part of the vehicle."""
    width, nearest = settings.width or CAR_WIDTH * settings.scale, gap + settings.gap.offset
    if not 0 < nearest < _OWN_BODY * width:
        return ""
    points = sensor.outlines() * settings.scale
    near = points[(abs(points.imag) < settings.corridor / 2) & (points.real < _OWN_BODY * width)]
    reach = math.ceil(100 * near.real.max(initial=nearest)) / 100
    return (
        f"the return {nearest:.2f} m from the sensor is probably our own body. If nothing stands "
        f"there, set gap.offset to {reach:g} or more"
    )


def _questions(sensor: Sensor, settings: ControllerSettings, reach: float) -> dict[str, str]:
    questions = {
        "width": "How wide is the vehicle, in m?",
        "top_speed": "What is its top speed, in m/s?",
        "gap.offset": "How far is it from the sensor to the bumper?",
    }
    if reach == math.inf:
        questions["max_range"] = "How far does the sensor see a car? Its messages do not say."
    if cloud := sensor.cloud:
        farthest = cloud.farthest * settings.scale
        questions["max_range"] += f" Its farthest point was {farthest:.0f} m away."
        if math.isnan(cloud.ground):
            questions["gap.floor"] = "If the cloud can touch the road, at what height is that?"
    return questions
