"""Which topics the settings name, and the stream into which each goes."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

from ..base.errors import InputError, inside
from .fields import getter, installed_example, number_reader, usual_fields
from .messages import ODOMETRY, TRANSFORMS, stamp_of, type_of
from .odometer import Twist
from .own_car import OwnCar
from .paths import PathKeeper, check_path_type
from .sensors.kinds import sensor_for
from .sensors.sensor import Sensor
from .settings import ControllerSettings, GapInput, Input
from .speed_limit import LimitKeeper
from .stream import Stream

Role = Literal["gap", "speed", "lead_speed", "limit", "context"]  # an observation has the first 3
Examples = Callable[[str, str], Any]  # a message for a topic and a type; it raises InputError
_SHARED_TF = ("/tf", "/tf_static")


class Source(NamedTuple):
    role: Role
    topic: str
    kind: Any
    take: Callable[[Any, float], object]  # a message, and the listener's time
    sensor: Sensor | None = None
    lasting: bool = False  # what was published before we listened still counts


def objects_as_gap(settings: ControllerSettings) -> GapInput:
    objects, corridor, lane = settings.objects, settings.gap.corridor, settings.gap.lane
    return GapInput(
        objects.topic, objects.type, offset=objects.offset, corridor=corridor, lane=lane
    )


class Inputs:
    """The sources that the settings describe. Creating it checks every type and field."""

    def __init__(
        self,
        settings: ControllerSettings,
        example: Examples = installed_example,
        interval: float = 0.1,
        in_a_namespace: bool = False,
    ) -> None:
        """`interval` is a guess at the seconds between two readings."""
        self._settings, self._example = settings, example
        self.car = OwnCar(settings, interval)
        self.paths, self.lead_speeds = PathKeeper(self.car), Stream[float](interval)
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
            with inside("path"):
                check_path_type(path := example(topic, settings.path.type))
            self.sources.append(Source("context", topic, type(path), self.paths.take, lasting=True))
        self.limit: LimitKeeper | None = None
        if topic := settings.speed_limit.topic:
            with inside("speed_limit"):
                message = example(topic, settings.speed_limit.type)
                self.limit = limit = LimitKeeper(message, settings)
            self.sources.append(
                Source(
                    "limit", topic, type(message), limit.take, lasting=not limit.is_planner_command
                )
            )
        if settings.objects.topic:
            self._if_there("objects", lambda: self._gap(objects_as_gap(settings)))
        self._sensors = [each.sensor for each in self.sources if each.sensor]
        self._has_its_own_tf = False
        self._add_transforms(in_a_namespace)

    @property
    def sensor(self) -> Sensor:
        """A list under `objects` serves only until the gap's own topic is heard."""
        for sensor in self._sensors:
            if sensor.messages.count:
                return sensor
        return self._sensors[0]

    def streams(self) -> dict[Role, Stream[Any]]:
        """Those that make up an observation."""
        found: dict[Role, Stream[Any]] = {"gap": self.sensor.messages, "speed": self.car.twists}
        if self._settings.lead_speed.topic:
            found["lead_speed"] = self.lead_speeds
        return found

    def _add_transforms(self, in_a_namespace: bool) -> None:
        """A bare gap is only checked against TF, so for that its absence is worth no note."""
        tf, speed = self._settings.tf, self._settings.speed
        needed = bool(self._settings.path.topic) or any(s.is_spatial for s in self._sensors)
        gives_speed = type_of(self._example(speed.topic, speed.type)) == TRANSFORMS
        if not (needed or gives_speed or any(each.uses_frames for each in self._sensors)):
            return
        is_the_speed = gives_speed and speed.topic.strip("/") == tf.topic.strip("/")
        topics = {tf.static_topic: True, "" if is_the_speed else tf.topic: False}
        for topic, static in topics.items():
            if topic:
                self._if_there("TF" * needed, partial(self._transforms, topic, static))
            if in_a_namespace and topic in _SHARED_TF:  # Nav2 gives each robot its own.
                self._if_there("", partial(self._transforms, topic.lstrip("/"), static, own=True))

    def _if_there(self, what: str, source: Callable[[], Source]) -> None:
        try:
            self.sources.append(source())
        except InputError as error:
            if what and (note := f"not reading {what}: {error}") not in self.notes:
                self.notes.append(note)

    def _gap(self, gap: GapInput) -> Source:
        example = self._example(gap.topic, gap.type)
        sensor = sensor_for(example, gap, self.car, self.paths)
        return Source("gap", gap.topic, type(example), sensor.take, sensor)

    def _transforms(self, topic: str, static: bool, own: bool = False) -> Source:
        if type_of(example := self._example(topic, TRANSFORMS)) != TRANSFORMS:
            raise InputError(f"'{topic}' is no topic of {TRANSFORMS}")

        def take(message: Any, now: float) -> None:
            # Another robot's frames may have the same names as ours.
            if own and not self._has_its_own_tf:
                self._has_its_own_tf = True
                self.car.tree.links.clear()
            if own or not self._has_its_own_tf:
                self.car.take_transforms(message, now, static)

        return Source("context", topic, type(example), take, lasting=static)

    def _lead_speed(self, settings: Input) -> Source:
        example = self._example(settings.topic, settings.type)
        speed = number_reader(example, settings, usual_fields(example).speed)

        def take(message: Any, now: float) -> None:
            self.lead_speeds.add(stamp_of(message), speed(message), now)

        return Source("lead_speed", settings.topic, type(example), take)

    def _yaw_rate(self, settings: Input) -> Source:
        example, car = self._example(settings.topic, settings.type), self.car
        yaw_rate = number_reader(example, settings, usual_fields(example).yaw_rate)
        gives_pose = type_of(example) == ODOMETRY and self.sources[0].kind is not type(example)

        def take(message: Any, now: float) -> None:
            car.yaw_rates.add(stamp_of(message), yaw_rate(message), now)
            if gives_pose:
                car.take_odometry(message, now)

        return Source("context", settings.topic, type(example), take)

    def _our_speed(self, settings: Input) -> Source:
        example, car = self._example(settings.topic, settings.type), self.car
        if type_of(example) == TRANSFORMS:
            return Source("speed", settings.topic, type(example), self._take_speed_from_tf)
        usual, gives_pose = usual_fields(example), type_of(example) == ODOMETRY
        speed = number_reader(example, settings, usual.speed)
        sideways, own_yaw_rate = (
            getter(example, path) if path else lambda _: 0.0
            for path in (usual.sideways, usual.yaw_rate)
        )

        def take(message: Any, now: float) -> None:
            if gives_pose:
                car.take_odometry(message, now)
            yaw_rate = own_yaw_rate(message)
            if self._settings.yaw_rate.topic:
                yaw_rate = car.yaw_rates.fresh(now, car.settings.timeout, otherwise=yaw_rate)
            car.twists.add(
                stamp_of(message), Twist(speed(message), sideways(message), yaw_rate), now
            )

        return Source("speed", settings.topic, type(example), take)

    def _take_speed_from_tf(self, message: Any, now: float) -> None:
        self.car.take_transforms(message, now, static=False)
        self.car.take_speed_from_tf(now)
