"""The controller node's part in a training: play the ordered episode, and report its record."""

import json
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from std_msgs.msg import Bool, String

from ...base import schema
from ...base.errors import InputError, inside
from ...control.follower import Decision, Status
from ...control.weights import Weights
from ...driving.episode_driver import EpisodeDriver
from ...driving.player import Answer, EpisodeRequest, Player
from ...files.yaml_io import parse_json
from ...inputs.settings import ControllerSettings
from ...inputs.sources import Source
from ...learning.episode import Record
from ...world.observation import Observation
from .. import qos, wire
from ..settings import WAIT
from ..views.plots import Moment

_MOMENTS = 40  # that are shown of an episode, at most


def read_request(text: str, weights: Weights) -> EpisodeRequest | None:
    """What the parameter `episode` asks for."""
    if text in ("", WAIT):
        return None
    with inside("episode"):
        request = schema.build(EpisodeRequest, parse_json(text))
        if len(request.theta) != len(weights.policy.theta):
            raise InputError("its weights are for another rule base")
    return request


def _playback(record: Record, weights: Weights, scale: float) -> Iterator[Moment]:
    stride = max(math.ceil(record.steps / _MOMENTS), 1)
    for step in range(0, record.steps, stride):
        gap, speed, lead_speed, target = (record.table[step, :4] * scale).tolist()
        status, seen = Status("following", "", "", target), Observation(gap, speed, lead_speed)
        decision = Decision(float(record.command[step]) * scale, status, seen)
        yield Moment(decision, weights.policy, record.x[step].tolist(), stride * record.dt)


class Trainee:
    def __init__(
        self, node: Any, new_driver: Callable[..., EpisodeDriver], send: Callable[[Answer], None]
    ) -> None:
        self.player, self._node, self._send = Player(new_driver), node, send
        self._weights: Weights | None = None
        self._reported: Record | None = None
        self._next_playback: Iterator[Moment] | None = None
        self._playback: Iterator[Moment] = iter(())
        self._reports = node.create_publisher(String, wire.EPISODE_REPORT, qos.SPEAK)
        node.create_subscription(Bool, wire.COLLISION, self._on_collision, qos.LISTEN)

    @property
    def holds_a_users_vehicle(self) -> bool:
        """Whether a world that is not our own has had a command, which it may hold for ever."""
        request = self.player.request
        return bool(request and request.start is None and self.player.answer)

    def take_request(
        self,
        request: EpisodeRequest | None,
        settings: ControllerSettings,
        weights: Weights,
        clock: int,
    ) -> None:
        if request is None:
            self.player.stop()
            return
        self._weights = weights.with_theta(np.array(request.theta))
        self._pass_on(self.player.begin(request, settings, self._weights, time.time(), clock))

    def take(self, source: Source, message: Any, clock: int) -> None:
        self._pass_on(self.player.take(source, message, time.time(), clock))

    def watch(self) -> None:
        self._pass_on(self.player.watch(time.time()))

    def _on_collision(self, message: Any) -> None:
        self.player.take_collision(message.data, time.time())

    def _pass_on(self, answer: Answer | None) -> None:
        if answer:
            self._send(answer)
        elif (record := self.player.record) and record is not self._reported and self._weights:
            self._reported = record
            self._next_playback = _playback(record, self._weights, self._node.settings.scale)
            self.report([])

    def next_moment(self) -> Moment | None:
        """Episodes run too fast to watch, so the newest is played back while the next ones run."""
        moment = next(self._playback, None)
        if moment is None and self._next_playback:
            self._playback, self._next_playback = self._next_playback, None
            moment = next(self._playback, None)
        return moment

    def report(self, complaints: list[str]) -> None:
        """`complaints` are the node's, on its topics."""
        player, settings = self.player, self._node.settings
        report = wire.Report(
            player.request.number if player.request else 0,
            player.readings,
            "; ".join(complaints) or player.fault,
            settings.scale,
            settings.top_speed,
            player.backlog.pace,
            player.backlog.longest,
            player.record.table.tolist() if player.record else None,
        )
        self._reports.publish(String(data=json.dumps(vars(report))))
