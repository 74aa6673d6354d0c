"""world_node: a simulated leader and follower."""

import json
import math
from typing import Any

from geometry_msgs.msg import AccelStamped, TwistStamped
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range
from std_msgs.msg import Empty
from std_srvs.srv import Trigger

from ..world.observation import World
from ..world.paper import PaperWorld
from . import wire
from .runtime import SettingsNode
from .settings import WorldSettings

_REPEAT_AFTER = 0.2  # s without a command before the observation is sent again
_BETWEEN_EPISODES = 10 * wire.SECOND


class WorldNode(SettingsNode[WorldSettings]):
    """Time only runs forwards, also across a reset, so a stamp names one step of one episode."""

    def __init__(self) -> None:
        super().__init__("world_node", WorldSettings())
        self._distance, self._speed, self._lead_speed = Range(), TwistStamped(), TwistStamped()
        self._distance.header.frame_id = self._speed.header.frame_id = "base_link"
        self._distance.max_range = 1e6
        self._tick = Clock()
        for message in (self._distance, self._speed, self._lead_speed):
            message.header.stamp = self._tick.clock
        self._outputs = [
            (self.create_publisher(type(message), topic, wire.SPEAK), message)
            for topic, message in (
                ("speed", self._speed),
                ("lead_speed", self._lead_speed),
                ("distance", self._distance),
            )
        ]
        self._clock_output = self.create_publisher(Clock, "/clock", wire.SPEAK)
        self.create_subscription(AccelStamped, "cmd_accel", self._on_command, wire.LISTEN)
        self.create_subscription(Empty, wire.FINISHED, self._on_finished, wire.SPEAK)
        self.create_service(Trigger, wire.RESET, self._on_reset)
        self._time, self._time_at_last_beat = 0, -1
        self._commanded = False
        self._pacer: Any = None
        self._restart()
        self.every(_REPEAT_AFTER, self._on_beat)

    def apply(self, settings: WorldSettings, changed: set[str]) -> None:
        if changed & {"mode", "speed_factor"}:  # the problem itself waits for the next reset
            self._pace(settings)

    def _restart(self) -> None:
        self._world: World = PaperWorld(self.settings)
        self._command = 0.0
        self._time += _BETWEEN_EPISODES
        self._start = self._time
        self._pace(self.settings)
        self._publish()

    def _pace(self, settings: WorldSettings) -> None:
        if self._pacer is not None:
            self.destroy_timer(self._pacer)
        period = self._world.dt / settings.speed_factor
        self._pacer = self.every(period, self._on_pace) if settings.mode == "realtime" else None

    def _on_reset(self, _request: Any, response: Any) -> Any:
        self._restart()
        response.success, response.message = True, json.dumps({"start": self._start})
        return response

    def _on_command(self, message: Any) -> None:
        stamp, command = wire.nanoseconds(message.header.stamp), message.accel.linear.x
        lockstep = self._pacer is None
        if 0 < stamp < (self._time if lockstep else self._start):
            return  # an answer to a step, or an episode, that is over
        if not math.isfinite(command):
            self.get_logger().warning(f"took a command of {command} as 0", throttle_duration_sec=5)
            command = 0.0
        self._command, self._commanded = command, True
        if lockstep:
            self._advance()

    def _on_pace(self) -> None:
        if self._commanded or not self.settings.wait_for_controller:
            self._advance()

    def _on_beat(self) -> None:
        standing = self._pacer is None or (
            self.settings.wait_for_controller and not self._commanded
        )
        if standing and self._time == self._time_at_last_beat:
            self._publish()  # for a late joiner, or because a message was lost
        self._time_at_last_beat = self._time
        if not self._commanded:
            topic = self.resolve_topic_name("cmd_accel")
            self.get_logger().info(f"waiting for a command on {topic}", throttle_duration_sec=10)

    def _on_finished(self, _message: Any) -> None:
        self.done = self._pacer is None

    def _advance(self) -> None:
        self._world.step(self._command)
        self._time += round(self._world.dt * wire.SECOND)
        self._publish()

    def _publish(self) -> None:
        seen = self._world.observe()
        wire.set_stamp(self._tick.clock, self._time)
        self._distance.range = seen.gap
        self._speed.twist.linear.x = seen.speed
        self._lead_speed.twist.linear.x = seen.lead_speed
        for publisher, message in self._outputs:
            publisher.publish(message)
        if self.settings.publish_clock:
            self._clock_output.publish(self._tick)


def main() -> int:
    with WorldNode() as node:
        node.spin()
    return 0
