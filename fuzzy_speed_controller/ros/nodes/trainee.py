"""The controller node's part in a training: play the ordered episode, and report its record."""

from typing import Any

import numpy as np
from std_msgs.msg import Float64MultiArray

from ...base import schema
from ...base.errors import InputError, inside
from ...control.actuator import Command
from ...control.weights import Weights
from ...files.yaml_io import parse_json
from ...learning.stamped import StampedEpisode
from ...world.observation import Observation
from .. import qos, wire
from ..adapters.outputs import CommandOutput
from ..settings import WAIT


def _ordered_episode(text: str, weights: Weights) -> StampedEpisode | None:
    if text in ("", WAIT):
        return None
    with inside("episode"):
        order = schema.build(wire.Order, parse_json(text))
        if len(order.theta) != len(weights.policy.theta):
            raise InputError("its weights are for another rule base")
    return StampedEpisode(weights.with_theta(np.array(order.theta)), order.episode, order.start)


class Trainee:
    def __init__(self, node: Any, output: CommandOutput) -> None:
        self._episode: StampedEpisode | None = None
        self._output = output
        self._reports = node.create_publisher(Float64MultiArray, wire.EPISODE_REPORT, qos.SPEAK)

    def take_order(self, text: str, weights: Weights) -> None:
        """Begin what the parameter `episode` asks for."""
        self._episode = _ordered_episode(text, weights)

    def play(self, stamp: int, seen: Observation) -> None:
        if self._episode is None or self._episode.finished:
            return
        if (command := self._episode.answer(stamp, seen)) is not None:
            self._output.send(stamp, Command(command, 0.0))
        elif self._episode.finished:
            self.report()

    def report(self) -> None:
        if self._episode is not None:
            self._reports.publish(Float64MultiArray(data=self._episode.report()))
