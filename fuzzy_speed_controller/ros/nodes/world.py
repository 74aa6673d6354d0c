"""world_node: a simulated leader, and one or more followers."""

import json
import math
from functools import partial
from typing import Any

from geometry_msgs.msg import AccelStamped, TwistStamped
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range
from std_msgs.msg import Empty
from std_srvs.srv import Trigger

from ...files.logs.options import TraceOptions
from ...files.scenario_file import scenario_from_parameter
from ...inputs.messages import SECOND, nanoseconds, set_stamp
from ...report.log_words import log_text
from ...world.observation import Observation, World
from ...world.paper import PaperWorld
from ...world.road import RoadWorld
from ...world.scenario import Scenario
from .. import qos, wire
from ..settings import WorldSettings, car_prefix
from .runtime import SettingsNode

_REPEAT_AFTER = 0.2  # s without a command before the observation is sent again
_BETWEEN_EPISODES = 10 * SECOND
_READ_ANEW = {"scenario", "sensor", *vars(TraceOptions())}


class _Sensors:
    """One follower's topics."""

    def __init__(self, node: Any, prefix: str, stamp: Any) -> None:
        self._distance, self._speed, self._lead_speed = Range(), TwistStamped(), TwistStamped()
        topics = {"speed": self._speed, "lead_speed": self._lead_speed, "distance": self._distance}
        self._outputs = []
        for topic, message in topics.items():
            message.header.stamp, message.header.frame_id = stamp, "base_link"
            publisher = node.create_publisher(type(message), prefix + topic, qos.SPEAK)
            self._outputs.append((publisher, message))

    def state_limits(self, scenario: Scenario | None) -> None:
        self._distance.min_range = float(scenario.sensor.min_range) if scenario else 0.0
        self._distance.max_range = float(scenario.sensor.range) if scenario else 1e6

    def publish(self, seen: Observation) -> None:
        self._distance.range = seen.gap
        self._speed.twist.linear.x = seen.speed
        self._lead_speed.twist.linear.x = seen.lead_speed
        for publisher, message in self._outputs:
            publisher.publish(message)


class WorldNode(SettingsNode[WorldSettings]):
    """Time only runs forwards, also across a reset, so a stamp names one step of one episode."""

    def __init__(self) -> None:
        super().__init__("world_node", WorldSettings())
        self._scenario = self.scenario_of(self.settings)
        self._tick = Clock()
        self._sensors: list[_Sensors] = []
        self._clock_output = self.create_publisher(Clock, "/clock", qos.SPEAK)
        self._time, self._time_at_last_beat = 0, -1
        self._heard: set[int] = set()  # the cars that have ever had a command
        self._pacer: Any = None
        self._restart()
        self.create_subscription(Empty, wire.FINISHED, self._on_finished, qos.SPEAK)
        self.create_service(Trigger, wire.RESET, self._on_reset)
        self.every(_REPEAT_AFTER, self._on_beat)

    def scenario_of(self, settings: WorldSettings) -> Scenario | None:
        scenario, log = scenario_from_parameter(settings.scenario, settings, settings.sensor)
        if log:
            self.get_logger().info(log_text(log))
            for warning in log.warnings:
                self.get_logger().warning(warning)
        return scenario

    def new_world(self, scenario: Scenario | None) -> World:
        return RoadWorld(scenario) if scenario else PaperWorld(self.settings)

    def apply(self, settings: WorldSettings, changed: set[str]) -> None:
        """A new problem or scenario waits for the next reset."""
        if changed & _READ_ANEW:
            self._scenario = self.scenario_of(settings)
        if changed & {"mode", "speed_factor"}:
            self._pace(settings)

    def _restart(self) -> None:
        self._world = self.new_world(self._scenario)
        cars = self._world.followers
        for car in range(len(self._sensors), cars):
            prefix = car_prefix(car)
            self._sensors.append(_Sensors(self, prefix, self._tick.clock))
            callback = partial(self._on_command, car)
            self.create_subscription(AccelStamped, f"{prefix}cmd_accel", callback, qos.LISTEN)
        for sensors in self._sensors:
            sensors.state_limits(self._scenario)
        self._commands, self._owing = [0.0] * cars, set(range(cars))
        self._time += _BETWEEN_EPISODES
        self._start = self._time
        self._pace(self.settings)
        self._publish()

    def _pace(self, settings: WorldSettings) -> None:
        if self._pacer is not None:
            self.destroy_timer(self._pacer)
        period = max(self._world.dt / settings.speed_factor, 1e-3)
        self._pacer = self.every(period, self._on_pace) if settings.mode == "realtime" else None

    def _on_reset(self, _request: Any, response: Any) -> Any:
        with self.failing_plainly():
            self._restart()
            response.success, response.message = True, json.dumps({"start": self._start})
        return response

    def _on_command(self, car: int, message: Any) -> None:
        stamp, command = nanoseconds(message.header.stamp), message.accel.linear.x
        lockstep = self._pacer is None
        if car >= len(self._commands) or 0 < stamp < (self._time if lockstep else self._start):
            return  # an answer to a step, or an episode, that is over
        if not math.isfinite(command):
            self.get_logger().warning(f"took a command of {command} as 0", throttle_duration_sec=5)
            command = 0.0
        self._commands[car] = command
        self._heard.add(car)
        self._owing.discard(car)
        if lockstep and not self._owing:
            self._advance()

    @property
    def _unheard(self) -> list[int]:
        return [car for car in range(len(self._commands)) if car not in self._heard]

    def _on_pace(self) -> None:
        if not (self.settings.wait_for_controller and self._unheard):
            self._advance()

    def _on_beat(self) -> None:
        unheard = self._unheard
        standing = self._pacer is None or (self.settings.wait_for_controller and unheard)
        if standing and self._time == self._time_at_last_beat:
            self._publish()  # for a late joiner, or because a message was lost
        self._time_at_last_beat = self._time
        if unheard:
            topic = self.resolve_topic_name(f"{car_prefix(unheard[0])}cmd_accel")
            self.get_logger().info(f"waiting for a command on {topic}", throttle_duration_sec=10)

    def _on_finished(self, _message: Any) -> None:
        self.done = self._pacer is None

    def _advance(self) -> None:
        with self.failing_plainly():
            self._world.step(*self._commands)
        self._owing.update(range(len(self._commands)))
        self._time += round(self._world.dt * SECOND)
        self._publish()

    def _publish(self) -> None:
        set_stamp(self._tick.clock, self._time)
        for car in range(len(self._commands)):
            self._sensors[car].publish(self._world.observe(car))
        if self.settings.publish_clock:
            self._clock_output.publish(self._tick)
