"""controller_node: answers observations with commands, or plays the trainer's episodes."""

import math
import time
from collections.abc import Callable, Iterable
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
from rclpy.parameter import Parameter
from std_msgs.msg import Empty
from std_srvs.srv import SetBool

from ...base.errors import InputError, refuse
from ...control.actuator import Command, last_command
from ...control.follower import Status
from ...control.inference import Inference
from ...control.tasks import follower_for
from ...control.watchdog import WATCH_INTERVAL
from ...files.weights_file import weights_from_parameter
from ...inputs.driver import Driver
from ...inputs.messages import SECOND, stamp_of
from ...inputs.settings import ControllerSettings
from ...inputs.sources import CONTEXT, Inputs, Source
from ...inputs.standstill import Standstill
from ...perception.synchronizer import GAP, LEAD_SPEED, SPEED
from .. import qos, wire
from ..outputs import CommandOutput
from ..views.diagnostics import Diagnostics, why_unheard, why_unheeded
from ..views.plots import Moment, View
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
        self._driver = Driver(settings, weights, self._inputs, self._output.pedals)
        self._watchdog, self._standstill = self._driver.watchdog, Standstill()
        self._clock_offset: float | None = None  # s from the steady clock to the simulated one
        self._reported: tuple[object, ...] = ()
        self._unheeded: list[str] = []
        self._account = ""
        self._diagnostics = Diagnostics(self)
        self._view: View | None = None
        self._trainee = Trainee(self, self._output)
        self._trainee.take_order(settings.episode, weights)
        self._listeners: list[qos.Listener] = []
        for each in self._inputs.sources:
            self._listen(each.kind, each.topic, partial(self._on_reading, each), each.lasting)
        if steering := self._output.steering:
            self._listen(steering.kind, steering.topic, lambda m: steering.take(m, self._now()))
        for note in self._inputs.notes:
            self.get_logger().info(note)
        self.create_subscription(Empty, wire.FINISHED, self._on_finished, qos.SPEAK)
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

    def _listen(
        self, kind: Any, topic: str, callback: Callable[[Any], None], lasting: bool = False
    ) -> None:
        self._listeners.append(qos.Listener(self, kind, topic, callback, lasting))

    def apply(self, settings: ControllerSettings, changed: set[str]) -> None:
        refuse(
            f"{name}: topics, types and fields are fixed once the node has started"
            for name in changed
            if ("." in name or name in ("sync", "base_frame"))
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
            self._watchdog.follower = follower_for(weights, settings)
        elif weights is not follower.rules.weights:
            follower.rules = Inference(weights)
        self._driver.configure(settings)
        if (latest := self._driver.latest) is not None:
            self._trainee.play(*latest)  # the first one may have come before the order

    def run(self) -> int:
        code = super().run()
        self._let_go()
        return code

    def _let_go(self) -> None:
        """If we were driving, send a stop: a simulator may hold the last command for ever."""
        if self._watchdog.command is not None:
            stop, steering = last_command(self.settings, self._output.pedals), self._output.steering
            # A turn rate would turn a standing robot on the spot.
            turn = 0.0 if steering and steering.is_turn_rate else self._steering(stop)
            self._output.send_last(self._stamp(), stop, turn)
            self._watchdog.restart()

    def _simulated_time(self) -> int:
        """In ns; 0 unless it is asked for and there is any."""
        return int(self.get_clock().now().nanoseconds) if self._simulated else 0

    def _now(self) -> float:
        """The steady clock, until simulated time takes over from it without a jump."""
        if not (simulated := self._simulated_time() / SECOND):
            return time.monotonic()
        if self._clock_offset is None:
            self._clock_offset = simulated - time.monotonic()
        return simulated - self._clock_offset

    def _stamp(self) -> int:
        """For a command: that of the observation that it answers, or else the time."""
        observed = self._driver.latest[0] if self._driver.latest else 0
        if observed and self.settings.sync == "stamps" and not self._watchdog.silent:
            return observed
        now: int = self.get_clock().now().nanoseconds
        return now or observed

    def _on_reading(self, source: Source, message: Any) -> None:
        if self.settings.episode:
            self._on_training_reading(source, message)
        elif command := self._driver.take(source, message, self._now(), self._simulated_time()):
            self._send(command)

    def _on_training_reading(self, source: Source, message: Any) -> None:
        """These are the world's own numbers, a collision's negative gap among them."""
        if source.role == CONTEXT:
            return
        is_gap = source.role == GAP
        value = getattr(message, "range", math.nan) if is_gap else source.read(message, 0.0)
        self._watchdog.note(source.role, value, 0.0)
        if complete := self._driver.synchronizer.add(source.role, stamp_of(message), value):
            self._driver.latest = complete
            self._trainee.play(*complete)

    def _steering(self, command: Command) -> float:
        steering = self._output.steering
        return steering.at(command.speed, self._now(), self.settings.timeout) if steering else 0.0

    def _send(self, command: Command) -> None:
        self._output.send(self._stamp(), command, self._steering(command))
        status = self._watchdog.follower.decision.status
        if self._reported != _headline(status):
            self._diagnose()

    def _watch(self) -> None:
        if command := self._watchdog.watch(self._now()):
            self._send(command)
        self._follow_publishers(each for each in self._listeners if not each.has_met_a_publisher)

    def _follow_publishers(self, listeners: Iterable[qos.Listener]) -> None:
        if not self.settings.episode:  # the world sends again whatever is lost
            for listener in listeners:
                listener.follow()

    def _show(self) -> None:
        self._view = self._view or View(self)
        if not self.settings.episode:
            self._view.offer_rules(len(self._watchdog.follower.rules.weights.policy.theta))
        if self._view.is_watched:
            moment = self._trainee.next_moment() if self.settings.episode else self._moment()
            if moment:
                self._view.publish(moment, self._inputs.finder)

    def _moment(self) -> Moment | None:
        if self._watchdog.command is None:
            return None
        follower = self._watchdog.follower
        tracks = np.array([each.position for each in follower.perception.tracker.tracks], complex)
        rules = follower.rules
        return Moment(follower.decision, rules.weights.policy, rules.x, _SHOW, tracks)

    def _beat(self) -> None:
        self._trainee.report()
        self._simulated = self.get_parameter("use_sim_time").value
        self._unheeded = why_unheeded(self, self._output.publisher)
        self._follow_publishers(self._listeners)
        self._diagnose()
        self._explain()

    def _explain(self) -> None:
        """Log where the sensor is taken to be, and why the car does not move."""
        if (account := self._inputs.finder.account) != self._account:
            self._account = account
            self.get_logger().info(account)
        driving = self._watchdog.command is not None
        if driving and (why := self._standstill.news(self._watchdog.follower, self._now())):
            self.get_logger().warning(why)

    def _complaints(self) -> list[str]:
        needed = (GAP, SPEED, LEAD_SPEED) if self.settings.sync == "stamps" else (GAP, SPEED)
        complaints = [
            why_unheard(self, source.topic, source.kind)
            for source in self._inputs.sources
            if source.role in needed and self._watchdog.unheard(source.role)
        ]
        if not (complaints or self._driver.latest) and self.settings.enabled:
            complaints.append(
                "no readings with matching stamps yet; if none come, use sync:=latest"
            )
        if self._simulated and not self.get_clock().now().nanoseconds:
            complaints.append("no /clock, though use_sim_time is set")
        if steering := self._output.steering:
            complaints += steering.complaints(self._now(), self.settings.timeout)
        return [*complaints, *self._driver.complaints(), *self._unheeded]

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
