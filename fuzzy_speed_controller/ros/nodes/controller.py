"""controller_node: answers observations with commands, or plays the trainer's episodes."""

import time
from collections.abc import Iterable
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
from rclpy.parameter import Parameter
from std_msgs.msg import Empty
from std_srvs.srv import SetBool

from ...base.errors import InputError, refuse
from ...control.actuator import Command, last_command
from ...control.ceiling import SIGHT, URGENT
from ...control.follower import Status
from ...control.inference import Inference
from ...driving.driver import WATCH_INTERVAL, Driver
from ...driving.episode_driver import EpisodeDriver
from ...driving.player import Answer
from ...driving.standstill import Standstill
from ...files.weights_file import weights_from_parameter
from ...inputs.messages import SECOND
from ...inputs.sensors.parts import MOST_PARTS, SensorInParts
from ...inputs.settings import ControllerSettings
from ...inputs.sources import Source
from .. import qos, wire
from ..outputs import CommandOutput
from ..settings import WAIT
from ..views.diagnostics import Diagnostics, why_unheard, why_unheeded
from ..views.plots import Moment, View
from .load import Load
from .runtime import SettingsNode
from .trainee import Trainee, read_request

_SHOW = 0.1  # s of wall time between two views
_BEAT = 0.5  # s of wall time between two diagnoses
_NO_PAIR = "no readings with matching stamps yet; if none come, use sync:=latest"


def _headline(status: Status) -> tuple[object, ...]:
    """A change in this is reported at once."""
    return status.state, bool(status.reason), status.limiter in (*URGENT, SIGHT)


class ControllerNode(SettingsNode[ControllerSettings]):
    def __init__(self) -> None:
        super().__init__("controller_node", ControllerSettings())
        settings = self.settings
        weights = weights_from_parameter(settings.weights)
        self._output = CommandOutput(self, settings)
        steering = self._output.steering
        vehicle: dict[str, Any] = {
            "pedals": self._output.pedals,
            "steering": steering,
            "in_a_namespace": self.get_namespace() != "/",
        }
        self._driver = Driver(settings, weights, **vehicle)
        self._inputs, self._standstill, self._load = self._driver.inputs, Standstill(), Load()
        self._clock_offset: float | None = None  # s from the steady clock to the simulated one
        self._reported: tuple[object, ...] = ()
        self._unheeded: list[str] = []
        self._account = ""
        self._diagnostics = Diagnostics(self)
        self._view: View | None = None
        self._trainee = Trainee(self, partial(EpisodeDriver, **vehicle), self._send_in_an_episode)
        self._trainee.take_request(read_request(settings.episode, weights), settings, weights, 0)
        self._listeners = [self._listen(each) for each in self._inputs.sources]
        # One message's speed and turn rate must go out together, so one listener takes both.
        self._limit_steers = steering is not None and steering.topic == settings.speed_limit.topic
        if steering and not self._limit_steers:
            self._listeners.append(
                qos.Listener(self, steering.kind, steering.topic, self._on_steering, False, depth=1)
            )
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
        sized = settings.width or settings.gap.corridor
        if settings.scale != 1 and self._inputs.sensor.is_spatial and not sized:
            self.get_logger().warning(
                f"no width is set, so only a strip {settings.corridor:.2g} m wide is watched"
            )
        self.every(WATCH_INTERVAL, self._watch)
        self.every(_SHOW, self._show)
        self.every(_BEAT, self._beat)

    def _listen(self, source: Source) -> qos.Listener:
        depth, take = qos.DEPTH, partial(self._on_reading, source)
        only_the_newest = self.settings.sync == "latest" and not self.settings.episode
        if only_the_newest and source.role in ("gap", "speed", "limit"):
            depth = MOST_PARTS if isinstance(source.sensor, SensorInParts) else 1
        return qos.Listener(self, source.kind, source.topic, take, source.lasting, depth)

    def apply(self, settings: ControllerSettings, changed: set[str]) -> None:
        refuse(
            f"{name}: topics, types and fields are fixed once the node has started"
            for name in changed
            if ("." in name or name in ("sync", "base_frame"))
            and attrgetter(name)(settings) != attrgetter(name)(self.settings)
        )
        follower = self._driver.follower
        weights = follower.rules.weights
        was_cruising = self.settings.cruising_with(weights.task)
        if "weights" in changed:
            weights = weights_from_parameter(settings.weights)
            cruising = was_cruising and self._driver.command is not None
            if cruising and settings.keep == "auto" and weights.task == "paper":
                raise InputError(
                    "weights: these are for the paper's task and would switch off the guard; "
                    "set keep to time_gap or band along with them"
                )
        request = read_request(settings.episode, weights) if "episode" in changed else None
        if not settings.enabled or settings.episode:
            self._let_go()
        if "episode" in changed and not request:
            self._let_go_of_the_episode()
        if not self.settings.enabled:  # Whoever drove meanwhile is no rival.
            self._output.rivals.forget()
        resized = settings.scale != self.settings.scale
        if settings.cruising_with(weights.task) != was_cruising or resized:
            self._driver.start_following(weights, settings)
        elif weights is not follower.rules.weights:
            follower.rules = Inference(weights)
        self._driver.configure(settings)
        if "episode" in changed:
            self._trainee.take_request(request, settings, weights, self._simulated_time())

    def run(self) -> int:
        code = super().run()
        self._let_go()
        self._let_go_of_the_episode()
        return code

    def _let_go_of_the_episode(self) -> None:
        if self._trainee.holds_a_users_vehicle:
            self._output.send_last(0, last_command(self.settings, self._output.pedals), 0.0)

    def _let_go(self) -> None:
        """If we were driving, send a stop: a simulator may hold the last command for ever."""
        if self._driver.command is not None:
            now = self._now()
            stop, steering = last_command(self.settings, self._output.pedals), self._output.steering
            # A turn rate would turn a standing robot on the spot.
            turn = 0.0 if steering and steering.is_turn_rate else self._driver.steer(stop, now)
            if not self._driver.is_idle(now):
                self._output.send_last(self._stamp(), stop, turn)
            self._driver.restart()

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
        observed = self._driver.latest.stamp if self._driver.latest else 0
        if observed and self.settings.sync == "stamps" and not self._driver.silent:
            return observed
        now: int = self.get_clock().now().nanoseconds
        return now or observed

    def _on_reading(self, source: Source, message: Any) -> None:
        if self.settings.episode:
            self._trainee.take(source, message, self._simulated_time())
            return
        with self._load:
            if command := self._driver.take(source, message, self._now(), self._simulated_time()):
                self._send(command)

    def _send_in_an_episode(self, answer: Answer) -> None:
        self._output.send(*answer, self._driver.steer(answer.command, self._now()))

    def _on_steering(self, message: Any) -> None:
        """A new angle goes out at once, with the standing command, unless stamps pair them."""
        steering, command = self._output.steering, self._driver.command
        assert steering
        if steering.take(message, self._now()) and command and self.settings.sync == "latest":
            self._send(command)

    def _send(self, command: Command) -> None:
        if self._driver.is_idle(now := self._now()):
            return
        self._output.send(self._stamp(), command, self._driver.steer(command, now))
        status = self._driver.follower.decision.status
        if self._reported != _headline(status):
            self._diagnose()

    def _watch(self) -> None:
        if command := self._driver.watch(self._now()):
            self._send(command)
        self._trainee.watch()
        self._follow_publishers(each for each in self._listeners if not each.has_met_a_publisher)

    def _follow_publishers(self, listeners: Iterable[qos.Listener]) -> None:
        """In a training, best effort is quicker, and loses only large messages."""
        if not self.settings.episode or self._inputs.sensor.is_spatial:
            for listener in listeners:
                listener.follow()

    def _show(self) -> None:
        self._view = self._view or View(self)
        if not self.settings.episode:
            self._view.offer_rules(len(self._driver.follower.rules.weights.policy.theta))
        if self._view.is_watched:
            moment = self._trainee.next_moment() if self.settings.episode else self._moment()
            if moment:
                self._view.publish(moment, self._inputs.sensor)

    def _moment(self) -> Moment | None:
        if self._driver.command is None:
            return None
        follower = self._driver.follower
        tracks = np.array([each.position for each in follower.perception.tracker.tracks], complex)
        rules, course = follower.rules, follower.braking_for()
        return Moment(follower.decision, rules.weights.policy, rules.x, _SHOW, tracks, course)

    def _beat(self) -> None:
        self._load.measure()
        if self._load.complaints and self.settings.sync == "latest":  # A queue would add latency.
            for source, listener in zip(self._inputs.sources, self._listeners, strict=False):
                if source.sensor:
                    listener.keep_only_the_newest()
        self._simulated = self.get_parameter("use_sim_time").value
        self._unheeded = why_unheeded(self, self._output) if self.settings.enabled else []
        self._follow_publishers(self._listeners)
        if self.settings.episode:
            self._trainee.report([*self._unheard(), *self._unheeded])
        self._diagnose()
        self._explain()

    def _explain(self) -> None:
        """Log where the sensor is taken to be, and why the car does not move."""
        if (account := self._inputs.sensor.account) != self._account:
            self._account = account
            self.get_logger().info(account)
        driving = self._driver.command is not None and not self._driver.is_idle(self._now())
        if driving and (
            why := self._standstill.new_explanation(self._driver.follower, self._now())
        ):
            self.get_logger().warning(why)

    def _unheard(self) -> list[str]:
        streams, by_stamps = self._inputs.streams(), self.settings.sync == "stamps"
        return [
            why_unheard(self, source.topic, source.kind)
            for source in self._inputs.sources
            if source.role in ("gap", "speed", "lead_speed" if by_stamps else "")
            and not streams[source.role].count
            and source.role not in self._trainee.player.heard
        ]

    def _complaints(self) -> list[str]:
        complaints = self._unheard()
        if self.settings.episode == WAIT:  # A world that waits may be silent until its reset.
            complaints = [each for each in complaints if not each.startswith("no message")]
        if (
            not (complaints or self._driver.latest or self.settings.episode)
            and self.settings.enabled
        ):
            complaints.append(_NO_PAIR if self.settings.sync == "stamps" else "no readings yet")
        if (limit := self._inputs.limit) and not (limit.is_heard or self.settings.episode):
            source = next(each for each in self._inputs.sources if each.role == "limit")
            why = why_unheard(self, source.topic, source.kind)
            # A sign may be seldom, and a planner may start later.
            harmless = ("no message", "no publisher") if limit.goes_straight else "no message"
            complaints += [] if why.startswith(harmless) else [why]
        if self._simulated and not self.get_clock().now().nanoseconds:
            complaints.append("no /clock, though use_sim_time is set")
        if (steering := self._output.steering) and not self._limit_steers:
            asked_on = self.settings.speed_limit.topic if limit and limit.turn_rate else ""
            complaints += steering.complaints(self._now(), self.settings.timeout, asked_on)
        if not self.settings.episode:
            complaints += self._driver.complaints(self._now(), quiet_when_idle=True)
            complaints += self._load.complaints
        return [*complaints, *self._unheeded]

    def _diagnose(self) -> None:
        status, settings, complaints = (
            self._driver.follower.decision.status,
            self.settings,
            self._complaints(),
        )
        self._reported = _headline(status)
        state: str = "waiting" if self._driver.command is None else status.state
        if self._driver.is_idle(self._now()) and state != "stopping":
            state = "waiting"
        if not settings.enabled or (settings.episode and not complaints):
            state = "training" if settings.enabled else "disabled"
        self._diagnostics.publish(status, state, complaints)

    def _on_enable(self, request: Any, response: Any) -> Any:
        result = self.set_parameters_atomically([Parameter("enabled", value=request.data)])
        response.success, response.message = result.successful, result.reason
        return response

    def _on_finished(self, _message: Any) -> None:
        self.done = bool(self.settings.episode)
