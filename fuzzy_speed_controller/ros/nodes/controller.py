"""controller_node: answers observations with commands, or plays the trainer's episodes."""

import math
import time
from functools import partial
from operator import attrgetter
from typing import Any

from rclpy.parameter import Parameter
from std_msgs.msg import Empty
from std_srvs.srv import SetBool

from ...base.errors import InputError, refuse
from ...control.actuator import Command, last_command
from ...control.follower import Status
from ...control.inference import Inference
from ...control.tasks import follower_for
from ...control.watchdog import WATCH_INTERVAL, Watchdog
from ...files.weights_file import weights_from_parameter
from ...perception.detection import Sight
from ...perception.synchronizer import GAP, LEAD_SPEED, SPEED, Stamped, Synchronizer
from .. import wire
from ..adapters.inputs import Inputs, Source, stated_sight
from ..adapters.outputs import CommandOutput
from ..settings import ControllerSettings
from ..views.diagnostics import Diagnostics, why_unheard, why_unheeded
from ..views.plots import View
from .runtime import SettingsNode
from .trainee import Trainee

_SHOW = 0.1  # s of wall time between two views
_BEAT = 0.5  # s of wall time between two diagnoses


def _headline(status: Status) -> tuple[object, ...]:
    """A change in this is reported at once."""
    return status.state, bool(status.reason), status.limiter in ("guard", "sight")


class ControllerNode(SettingsNode[ControllerSettings]):
    def __init__(self) -> None:
        super().__init__("controller_node", ControllerSettings())
        settings = self.settings
        weights = weights_from_parameter(settings.weights)
        self._inputs, self._output = Inputs(settings), CommandOutput(self, settings)
        self._watchdog = Watchdog(follower_for(weights, settings), self._output.pedals)
        self._sight, self._latched = Sight(), set[str]()
        self._synchronizer = Synchronizer(bool(settings.lead_speed.topic))
        self._latest: Stamped | None = None
        self._reported: tuple[object, ...] = ()
        self._unheeded: list[str] = []
        self._diagnostics = Diagnostics(self)
        self._view: View | None = None
        self._trainee = Trainee(self, self._output)
        self._trainee.take_order(settings.episode, weights)
        for source in self._inputs.sources:
            stamped = hasattr(source.kind, "header")
            callback = partial(self._on_reading, source, stamped)
            self.create_subscription(source.kind, source.topic, callback, wire.LISTEN)
        for listener in self._inputs.listeners:
            self.create_subscription(*listener, wire.LISTEN)
        self.create_subscription(Empty, wire.FINISHED, self._on_finished, wire.SPEAK)
        self.create_service(SetBool, "~/enable", self._on_enable)
        self._simulated = self.get_parameter("use_sim_time").value
        if not (settings.episode or settings.cruising_with(weights.task)):
            self.get_logger().info(
                f"keeping the band {list(settings.band)} m, with no guard and no time gap; "
                "weights:=road is the cruise controller"
            )
        self.every(WATCH_INTERVAL, self._watch)
        self.every(_SHOW, self._show)
        self.every(_BEAT, self._beat)

    def apply(self, settings: ControllerSettings, changed: set[str]) -> None:
        refuse(
            f"{name}: topics, types and fields are fixed once the node has started"
            for name in changed
            if ("." in name or name == "sync")
            and attrgetter(name)(settings) != attrgetter(name)(self.settings)
        )
        follower = self._watchdog.follower
        weights = follower.rules.weights
        was_cruising = self.settings.cruising_with(weights.task)
        if "weights" in changed:
            weights = weights_from_parameter(settings.weights)
            cruising = was_cruising and self._watchdog.command is not None
            if cruising and settings.keep == "auto" and weights.task == "paper":
                raise InputError(
                    "weights: these are for the paper's task and would switch off the guard; "
                    "set keep to time_gap or band along with them"
                )
        if "episode" in changed:  # the last that can be refused
            self._trainee.take_order(settings.episode, weights)
        if not settings.enabled or settings.episode:
            self._let_go()
        if settings.cruising_with(weights.task) != was_cruising:
            follower = self._watchdog.follower = follower_for(weights, settings)
        elif weights is not follower.rules.weights:
            follower.rules = Inference(weights)
        follower.configure(settings.seeing(*self._sight))
        self._inputs.finder.settings = settings
        if self._latest is not None:
            self._trainee.play(*self._latest)  # the first one may have come before the order

    def run(self) -> int:
        code = super().run()
        self._let_go()
        return code

    def _let_go(self) -> None:
        """If we were driving, send a stop: a simulator may hold the last command for ever."""
        if self._watchdog.command is not None:
            self._output.send_last(self._stamp(), last_command(self.settings, self._output.pedals))
            self._watchdog.restart()

    def _now(self) -> float:
        """Simulated time if it is asked for and there is any, else the steady clock."""
        simulated: int = self.get_clock().now().nanoseconds if self._simulated else 0
        return simulated / wire.SECOND if simulated else time.monotonic()

    def _stamp(self) -> int:
        """For a command: that of the observation that it answers, or else the time."""
        observed = self._latest[0] if self._latest else 0
        if observed and self.settings.sync == "stamps" and not self._watchdog.silent:
            return observed
        now: int = self.get_clock().now().nanoseconds
        return now or observed

    def _on_reading(self, source: Source, stamped: bool, message: Any) -> None:
        stamp = wire.nanoseconds(message.header.stamp) if stamped else 0
        if self.settings.episode:  # the world's own numbers, a collision's negative gap among them
            value = (
                getattr(message, "range", math.nan)
                if source.role == GAP
                else source.read(message, 0.0)
            )
            self._watchdog.note(source.role, value, 0.0)
            if complete := self._synchronizer.add(source.role, stamp, value):
                self._latest = complete
                self._trainee.play(*complete)
            return
        now, watchdog = self._now(), self._watchdog
        value = source.read(message, now)
        watchdog.note(source.role, value, now)
        if (
            source.role == GAP
            and (sight := stated_sight(message, self.settings.gap)) != self._sight
        ):
            self._sight = sight
            watchdog.follower.configure(self.settings.seeing(*sight))
        if self.settings.sync == "stamps":
            complete = self._synchronizer.add(source.role, stamp, value)
        else:
            ready = source.role == GAP and not watchdog.unheard(SPEED)
            complete = (stamp, watchdog.latest(now)) if ready else None
        if complete and self.settings.enabled:
            self._latest = complete
            self._send(watchdog.observe(*complete, now, self._inputs.finder.frame_at(complete[0])))

    def _send(self, command: Command) -> None:
        self._output.send(self._stamp(), command)
        status = self._watchdog.follower.decision.status
        if self._reported != _headline(status):
            self._diagnose()

    def _watch(self) -> None:
        if command := self._watchdog.watch(self._now()):
            self._send(command)

    def _show(self) -> None:
        if not self.settings.episode:
            self._view = self._view or View(self)
            self._view.offer_rules(len(self._watchdog.follower.rules.weights.policy.theta))
            self._view.publish(self._watchdog, self._inputs.finder, _SHOW)

    def _beat(self) -> None:
        self._trainee.report()
        self._simulated = self.get_parameter("use_sim_time").value
        self._unheeded = why_unheeded(self, self._output.publisher)
        self._hear_latched_topics()
        self._diagnose()

    def _hear_latched_topics(self) -> None:
        """A path is often published once. Only a latched subscription gets that when it is late."""
        for kind, topic, callback in self._inputs.listeners:
            peers = self.get_publishers_info_by_topic(self.resolve_topic_name(topic))
            if topic not in self._latched and any(map(wire.is_latched, peers)):
                self._latched.add(topic)
                self.create_subscription(kind, topic, callback, wire.LATCHED)

    def _complaints(self) -> list[str]:
        needed = (GAP, SPEED, LEAD_SPEED) if self.settings.sync == "stamps" else (GAP, SPEED)
        complaints = [
            why_unheard(self, source.topic, source.kind)
            for source in self._inputs.sources
            if source.role in needed and self._watchdog.unheard(source.role)
        ]
        if not (complaints or self._latest) and self.settings.enabled:
            complaints.append(
                "no readings with matching stamps yet; if none come, use sync:=latest"
            )
        if self._simulated and not self.get_clock().now().nanoseconds:
            complaints.append("no /clock, though use_sim_time is set")
        return [*complaints, *filter(None, [self._inputs.finder.complaint]), *self._unheeded]

    def _diagnose(self) -> None:
        status, settings, complaints = (
            self._watchdog.follower.decision.status,
            self.settings,
            self._complaints(),
        )
        self._reported = _headline(status)
        state: str = "waiting" if self._watchdog.command is None else status.state
        if not settings.enabled or (settings.episode and not complaints):
            state = "training" if settings.enabled else "disabled"
        self._diagnostics.publish(status, state, complaints)

    def _on_enable(self, request: Any, response: Any) -> Any:
        result = self.set_parameters_atomically([Parameter("enabled", value=request.data)])
        response.success, response.message = result.successful, result.reason
        return response

    def _on_finished(self, _message: Any) -> None:
        self.done = bool(self.settings.episode)
