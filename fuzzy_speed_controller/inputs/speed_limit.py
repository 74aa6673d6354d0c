"""The speed that another node allows.

A Twist is a planner's command: it must keep coming, and without one the car stands. Anything else
is like a road sign, which holds until the next one.
"""

import math
from dataclasses import replace
from typing import Any

from ..base.errors import InputError
from ..control.settings import ControlSettings
from ..files.message_fields import USUAL, Usual
from .fields import getter, number_reader, usual_fields
from .messages import type_of
from .settings import ControllerSettings, Input, Output
from .stream import Stream

STOPPING_TIME = 2.0  # s of zeros that follow a planner's last command, as Nav2's monitor sends
NAV2_LIMIT = "nav2_msgs/msg/SpeedLimit"
TWISTS = ("geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped")


def is_twist(type_name: str) -> bool:
    return type_name in TWISTS or type_name.replace("/", "/msg/") in TWISTS


def sends_only_a_speed(output: Output) -> bool:
    if output.acceleration_field or output.throttle_field:
        return False
    usual = USUAL.get(output.type.rpartition("/")[2], Usual())
    return bool(output.speed_field or (usual.speed and not usual.acceleration))


def steering_of(settings: ControllerSettings) -> Input:
    """Between two Twists, the turn rate comes with the speed unless another source is named."""
    limit, steering = settings.speed_limit, settings.steering
    between = limit.topic and is_twist(limit.type) and is_twist(settings.output.type)
    if between and not steering.topic:
        return Input(limit.topic, limit.type)
    if limit.topic and steering.topic == limit.topic:  # One topic has one type.
        return replace(steering, type=limit.type)
    return steering


class LimitKeeper:
    def __init__(self, example: Any, settings: ControllerSettings) -> None:
        limit = settings.speed_limit
        self._topic, self._timeout = limit.topic, limit.timeout
        if limit.topic.strip("/") == settings.output.topic.strip("/"):
            raise InputError("topic: must differ from output.topic, or we would obey ourselves")
        self.is_planner_command = type_of(example) in TWISTS
        self._from_nav2 = type_of(example) == NAV2_LIMIT
        self.goes_straight = self.is_planner_command and sends_only_a_speed(settings.output)
        usual = "speed_limit" if self._from_nav2 else usual_fields(example).speed
        self._read = number_reader(example, limit, usual)
        # By arrival: a stop must count even if its stamp is that of the message before.
        self._limits = Stream[tuple[float, bool]](kept=1)  # the value, and whether it is in percent
        self._invalid = ""
        between = self.goes_straight and is_twist(settings.output.type)
        self._read_turn = getter(example, usual_fields(example).steering) if between else None
        self.turn_rate = 0.0  # rad/s that a planner asks of a base that takes a Twist
        steers = between and steering_of(settings).topic == limit.topic
        self.curvature = 0.0 if steers else None  # 1/m of the planner's arc

    def take(self, message: Any, now: float) -> None:
        value, percent = self._read(message), self._from_nav2 and message.percentage
        if self.is_planner_command:
            valid = math.isfinite(value)
            self._limits.add(0, (value if valid else 0.0, False), now)
            if self._read_turn:
                self.turn_rate = self._read_turn(message)
            if self.curvature is not None:
                curvature = self.turn_rate / value if value > 0 else 0.0
                self.curvature = curvature if math.isfinite(curvature) else 0.0
        elif valid := value >= 0:
            lifted = self._from_nav2 and value == 0
            self._limits.add(0, (math.inf if lifted else value, percent), now)
        self._invalid = "" if valid else f"invalid speed limit on {self._topic}: {value:g}"

    @property
    def is_heard(self) -> bool:
        return self._limits.count > 0

    def timeout(self, settings: ControlSettings) -> float:
        return self._timeout or settings.timeout

    def is_stale(self, now: float, settings: ControlSettings) -> bool:
        """A planner's command gets no more time for coming seldom, or a tapped key would run on."""
        return self.is_planner_command and not self._limits.silence(now) <= self.timeout(settings)

    def is_idle(self, now: float, settings: ControlSettings) -> bool:
        """Whether the planner has nothing to do, and the base has had its stop."""
        patience = self.timeout(settings) + STOPPING_TIME
        return self.goes_straight and not self._limits.silence(now) <= patience

    def _allowed(self, now: float, settings: ControlSettings) -> float:
        """In m/s, and negative if the planner reverses."""
        if self.is_stale(now, settings):
            return 0.0
        value, percent = self._limits.values[-1] if self.is_heard else (math.inf, False)
        if percent and value < math.inf:
            return value / 100 * (settings.top_speed or settings.set_speed)
        return value

    def limit(self, now: float, settings: ControlSettings) -> float:
        """In m/s, and never negative."""
        return max(self._allowed(now, settings), 0.0)

    def obeyed(self, speed: float, now: float, settings: ControlSettings) -> float:
        """A base that takes a speed gets no more than the planner's, and reverses if that does."""
        if not self.goes_straight:
            return speed
        return min(speed, max(self._allowed(now, settings), -settings.cruising_speed))

    def complaints(self, now: float, settings: ControlSettings) -> list[str]:
        """A planner that falls silent after a stop has only reached its goal."""
        if self.is_stale(now, settings):
            if self.is_heard and self._limits.values[-1][0] == 0 and not self._invalid:
                return []
            what = "stale speed limit" if self.is_heard else "no speed limit yet"
            return [f"{what} on {self._topic}, so the car stops"]
        if self._invalid:
            outcome = "the car stops" if self.is_planner_command else "it is ignored"
            return [f"{self._invalid}, so {outcome}"]
        if self._allowed(now, settings) >= 0:
            return []
        if self.goes_straight:
            return [f"reversing as {self._topic} asks, and nothing behind is watched"]
        return [f"{self._topic} asks to reverse, which this output cannot, so the car stops"]
