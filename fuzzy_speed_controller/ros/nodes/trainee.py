"""The controller node's part in a training: play the ordered episode, and report its record."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from std_msgs.msg import Float64MultiArray

from ...base import schema
from ...base.errors import InputError, inside
from ...control.actuator import Command
from ...control.follower import Decision, Status
from ...control.weights import Weights
from ...files.yaml_io import parse_json
from ...learning.stamped import StampedEpisode
from ...world.observation import Observation
from .. import qos, wire
from ..outputs import CommandOutput
from ..settings import WAIT
from ..views.plots import Moment

_MOMENTS = 40  # that are shown of an episode, at most


def _ordered_episode(text: str, weights: Weights) -> StampedEpisode | None:
    if text in ("", WAIT):
        return None
    with inside("episode"):
        order = schema.build(wire.Order, parse_json(text))
        if len(order.theta) != len(weights.policy.theta):
            raise InputError("its weights are for another rule base")
    return StampedEpisode(weights.with_theta(np.array(order.theta)), order.episode, order.start)


def _playback(episode: StampedEpisode) -> Iterator[Moment]:
    record = episode.record()
    stride = max(math.ceil(record.steps / _MOMENTS), 1)
    for step in range(0, record.steps, stride):
        gap, speed, lead_speed, target = record.table[step, :4].tolist()
        status, seen = Status("following", "", "", target), Observation(gap, speed, lead_speed)
        decision = Decision(float(record.command[step]), status, seen)
        yield Moment(decision, episode.weights.policy, record.x[step].tolist(), stride * record.dt)


class Trainee:
    def __init__(self, node: Any, output: CommandOutput) -> None:
        self._episode: StampedEpisode | None = None
        self._last_finished: StampedEpisode | None = None
        self._playback: Iterator[Moment] = iter(())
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
            self._last_finished = self._episode

    def next_moment(self) -> Moment | None:
        """Episodes run too fast to watch, so the newest is played back while the next ones run."""
        moment = next(self._playback, None)
        if moment is None and self._last_finished:
            self._playback, self._last_finished = _playback(self._last_finished), None
            moment = next(self._playback, None)
        return moment

    def report(self) -> None:
        if self._episode is not None:
            self._reports.publish(Float64MultiArray(data=self._episode.report()))
