"""controller_node: answers observations with acceleration commands."""

from typing import Any

import numpy as np
from geometry_msgs.msg import AccelStamped, TwistStamped
from sensor_msgs.msg import Range
from std_msgs.msg import Empty, Float64MultiArray

from ..base import schema
from ..base.errors import InputError, inside
from ..control.decider import Decider
from ..control.driver import Driver
from ..control.inbox import GAP, LEAD_SPEED, SPEED, MatchingStamps
from ..control.weights import Weights
from ..files.weights_file import from_document, read_weights
from ..files.yaml_io import parse_json
from ..learning.stamped import StampedEpisode
from ..world.observation import Observation
from . import wire
from .runtime import SettingsNode
from .settings import WAIT, ControllerSettings


def _load(source: str) -> Weights:
    with inside("weights"):
        if source.startswith("{"):
            return from_document(parse_json(source))
        return read_weights(source)


class ControllerNode(SettingsNode[ControllerSettings]):
    def __init__(self) -> None:
        super().__init__("controller_node", ControllerSettings())
        self._inbox = MatchingStamps()
        self._latest: tuple[int, Observation] | None = None
        self._weights: Weights
        self._answered, self._command = 0, AccelStamped()
        self._commands = self.create_publisher(AccelStamped, "cmd_accel", wire.SPEAK)
        self._reports = self.create_publisher(Float64MultiArray, wire.EPISODE_REPORT, wire.SPEAK)
        self.apply(self.settings, {"weights"})
        self.create_subscription(
            Range, "distance", lambda m: self._on_reading(GAP, m, m.range), wire.LISTEN
        )
        for topic, source in (("speed", SPEED), ("lead_speed", LEAD_SPEED)):
            self._listen_to_speed(topic, source)
        self.create_subscription(Empty, wire.FINISHED, self._on_finished, wire.SPEAK)
        self.every(0.5, self._on_beat)

    def _listen_to_speed(self, topic: str, source: int) -> None:
        self.create_subscription(
            TwistStamped,
            topic,
            lambda m: self._on_reading(source, m, m.twist.linear.x),
            wire.LISTEN,
        )

    def apply(self, settings: ControllerSettings, changed: set[str]) -> None:
        weights = _load(settings.weights) if "weights" in changed else self._weights
        episode = None
        if settings.episode not in ("", WAIT):
            with inside("episode"):
                order = schema.build(wire.Order, parse_json(settings.episode))
                if len(order.theta) != len(weights.policy.theta):
                    raise InputError("needs the parameter 'weights' to hold as many rules")
            episode = StampedEpisode(
                weights.with_theta(np.array(order.theta)), order.episode, order.start
            )
        self._weights, self._episode = weights, episode
        self._driver = None if settings.episode else Driver(Decider(weights), settings)
        if episode is not None and self._latest is not None:
            self._on_observation(*self._latest)  # the first one may have come before the order

    def _on_reading(self, source: int, message: Any, value: float) -> None:
        if complete := self._inbox.add(source, wire.nanoseconds(message.header.stamp), value):
            self._latest = complete
            self._on_observation(*complete)

    def _on_observation(self, stamp: int, seen: Observation) -> None:
        if self._episode is not None:
            if not self._episode.finished:
                if (command := self._episode.answer(stamp, seen)) is not None:
                    self._send(stamp, command)
                elif self._episode.finished:
                    self._report()
        elif self._driver is not None:
            if stamp and stamp == self._answered:
                self._commands.publish(self._command)
                return
            dt, period = (stamp - self._answered) / wire.SECOND, self._driver.decider.weights.period
            if stamp and not 0 < dt < 5:  # the world was reset
                self._driver.reset()
            self._send(stamp, self._driver.step(*seen, dt if 0 < dt < 5 else period))

    def _send(self, stamp: int, command: float) -> None:
        self._answered = stamp
        wire.set_stamp(self._command.header.stamp, stamp)
        self._command.accel.linear.x = command
        self._commands.publish(self._command)

    def _report(self) -> None:
        if self._episode is not None:
            self._reports.publish(Float64MultiArray(data=self._episode.report()))

    def _on_beat(self) -> None:
        self._report()
        if self._latest is None:
            topics = ", ".join(map(self.resolve_topic_name, ("distance", "speed", "lead_speed")))
            self.get_logger().info(f"waiting for {topics}", throttle_duration_sec=10)

    def _on_finished(self, _message: Any) -> None:
        self.done = bool(self.settings.episode)


def main() -> int:
    with ControllerNode() as node:
        node.spin()
    return 0
