"""Which topics the settings name, and what reads each. This module needs no ROS."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ..base.errors import InputError, inside
from ..perception.synchronizer import GAP, LEAD_SPEED, SPEED
from .fields import getter, installed_example, name_of, number_reader, usual_fields
from .own_car import OwnCar
from .paths import PathKeeper
from .sensors import RangeFinder
from .settings import ControllerSettings, GapInput, Input

TF, TF_STATIC, TF_TYPE = "/tf", "/tf_static", "tf2_msgs/msg/TFMessage"
CONTEXT = -1  # the role of what is no part of an observation

Reader = Callable[[Any, float], Any]  # of a message, and the node's time
Examples = Callable[[str, str], Any]  # a message for a topic and a type; it raises InputError


class Source(NamedTuple):
    role: int  # GAP, SPEED, LEAD_SPEED or CONTEXT
    topic: str
    kind: Any
    read: Reader
    finder: RangeFinder | None = None
    lasting: bool = False  # what was published before we listened still counts


def objects_as_gap(settings: ControllerSettings) -> GapInput:
    objects, corridor, lane = settings.objects, settings.gap.corridor, settings.gap.lane
    return GapInput(
        objects.topic, objects.type, offset=objects.offset, corridor=corridor, lane=lane
    )


class Inputs:
    """The sources that the settings describe. Creating it checks every type and field."""

    def __init__(self, settings: ControllerSettings, example: Examples = installed_example) -> None:
        self._settings, self._example = settings, example
        self.car = OwnCar(settings.base_frame)
        self.paths = PathKeeper(self.car)
        self.notes: list[str] = []  # on what cannot be listened to
        with inside("speed"):
            self.sources = [self._our_speed(settings.speed)]
        with inside("gap"):
            self.sources.append(self._gap(settings.gap))
        if settings.lead_speed.topic:
            with inside("lead_speed"):
                self.sources.append(self._lead_speed(settings.lead_speed))
        if settings.yaw_rate.topic:
            with inside("yaw_rate"):
                self.sources.append(self._yaw_rate(settings.yaw_rate))
        if topic := settings.path.topic:
            kind = type(example(topic, "nav_msgs/msg/Path"))
            self.sources.append(Source(CONTEXT, topic, kind, self.paths.take, lasting=True))
        if settings.objects.topic:
            self._if_there("objects", lambda: self._gap(objects_as_gap(settings)))
        self.finders = [each.finder for each in self.sources if each.finder]
        self.finder = self.finders[0]  # the one in use
        if self._needs_frames():
            self._if_there("TF", lambda: self._transforms(TF_STATIC))
            self._if_there("TF", lambda: self._transforms(TF))

    def _needs_frames(self) -> bool:
        return bool(self._settings.path.topic) or any(each.uses_frames for each in self.finders)

    def _if_there(self, what: str, source: Callable[[], Source]) -> None:
        try:
            self.sources.append(source())
        except InputError as error:
            if (note := f"not reading {what}: {error}") not in self.notes:
                self.notes.append(note)

    def _gap(self, gap: GapInput) -> Source:
        example = self._example(gap.topic, gap.type)
        finder = RangeFinder(example, gap, self._settings, self.car, self.paths)
        return Source(GAP, gap.topic, type(example), finder.read, finder)

    def _transforms(self, topic: str) -> Source:
        static = topic == TF_STATIC

        def read(message: Any, now: float) -> None:
            self.car.take_transforms(message, math.inf if static else now)

        return Source(CONTEXT, topic, type(self._example(topic, TF_TYPE)), read, lasting=static)

    def _lead_speed(self, settings: Input) -> Source:
        example = self._example(settings.topic, settings.type)
        speed = number_reader(example, settings, usual_fields(example).speed)
        return Source(LEAD_SPEED, settings.topic, type(example), lambda message, _: speed(message))

    def _yaw_rate(self, settings: Input) -> Source:
        example, car = self._example(settings.topic, settings.type), self.car
        yaw_rate = number_reader(example, settings, usual_fields(example).yaw_rate)
        gives_pose = name_of(example) == "Odometry" and self.sources[0].kind is not type(example)

        def read(message: Any, now: float) -> None:
            car.yaw_rate.set(yaw_rate(message), now)
            if gives_pose:
                car.take_odometry(message, now)

        return Source(CONTEXT, settings.topic, type(example), read)

    def _our_speed(self, settings: Input) -> Source:
        example, car = self._example(settings.topic, settings.type), self.car
        usual, gives_pose = usual_fields(example), name_of(example) == "Odometry"
        speed = number_reader(example, settings, usual.speed)
        sideways = usual.sideways and getter(example, usual.sideways)
        turning = "" if self._settings.yaw_rate.topic else usual.yaw_rate
        yaw_rate = turning and getter(example, turning)

        def read(message: Any, now: float) -> float:
            if gives_pose:
                car.take_odometry(message, now)
            if sideways:
                car.sideways = sideways(message)
            if yaw_rate:
                car.yaw_rate.set(yaw_rate(message), now)
            car.speed = speed(message)
            return car.speed

        return Source(SPEED, settings.topic, type(example), read)
