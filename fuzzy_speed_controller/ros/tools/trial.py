"""The node of `calibrate --drive`. tools/trial_driver.py decides; this listens and sends."""

import time
from functools import partial
from typing import Any

import rclpy
from rclpy.exceptions import InvalidTopicNameException
from rclpy.parameter import Parameter
from rclpy.signals import SignalHandlerOptions

from ...base import interrupts
from ...base.errors import InputError, RunError
from ...control.actuator import Command
from ...driving.driver import WATCH_INTERVAL
from ...inputs.messages import SECOND
from ...inputs.sources import Source
from ...tools.recorder import Arrival
from ...tools.trial_driver import TrialDriver
from .. import qos
from ..nodes.runtime import new_executor
from ..outputs import CommandOutput

_DISCOVERY = 2.0  # s of listening for the commands of another node, before we send any


class _Link:
    def __init__(self, node: Any, driver: TrialDriver, simulated: bool) -> None:
        self._node, self._driver, self._simulated = node, driver, simulated
        self._output = CommandOutput(node, driver.settings)
        self._offset: float | None = None  # s from the steady clock to the simulated one
        self._listeners: list[qos.Listener] = []
        self._executor = new_executor()
        self._executor.add_node(node)

    def run(self) -> None:
        deadline, trial = time.monotonic() + _DISCOVERY, self._driver.trial
        while time.monotonic() < deadline:
            interrupts.check()
            self._executor.spin_once(timeout_sec=WATCH_INTERVAL)
            if rival := self._rival():
                raise RunError(f"{rival}; end it for the test drive")
        self._listen()
        try:
            while not trial.over:
                self._spin_for(WATCH_INTERVAL)
                self._watch()
        finally:
            if self._driver.commanded:  # a simulator may hold the last command for ever
                trial.stop("")
                self._output.send_last(self._stamp(), trial.command, 0.0)

    def _rival(self) -> str:
        topic = self._output.publisher.topic_name
        return f"another node publishes on {topic}" if self._output.rivals.names() else ""

    def _listen(self) -> None:
        depth = 1 if self._driver.settings.sync == "latest" else qos.DEPTH
        for each in self._driver.driver.inputs.sources:
            take, kept = partial(self._on_reading, each), depth if each.role == "gap" else qos.DEPTH
            self._listeners.append(
                qos.Listener(self._node, each.kind, each.topic, take, each.lasting, kept)
            )
        if steering := self._output.steering:

            def on_steering(message: Any) -> None:
                steering.take(message, self._now())

            self._listeners.append(
                qos.Listener(self._node, steering.kind, steering.topic, on_steering, False, 1)
            )

    def _spin_for(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0 and not self._driver.trial.over:
            self._executor.spin_once(timeout_sec=left)

    def _watch(self) -> None:
        driver = self._driver
        if interrupts.requested():
            driver.end("it was interrupted")
        if rival := self._rival():
            driver.end(rival)
        for listener in self._listeners:
            if not listener.has_met_a_publisher:
                listener.follow()
        self._send(driver.watch(self._now(), time.time()))

    def _arrival(self) -> Arrival:
        clock = self._node.get_clock().now().nanoseconds if self._simulated else 0
        return Arrival(time.time_ns(), clock)

    def _now(self) -> float:
        """The steady clock, until simulated time takes over from it without a jump."""
        if not (simulated := self._arrival().clock / SECOND):
            return time.monotonic()
        if self._offset is None:
            self._offset = simulated - time.monotonic()
        return simulated - self._offset

    def _stamp(self) -> int:
        return self._driver.stamp(self._node.get_clock().now().nanoseconds)

    def _on_reading(self, source: Source, message: Any) -> None:
        self._send(self._driver.take(source, message, self._now(), self._arrival()))

    def _send(self, command: Command | None) -> None:
        if command:
            steering, timeout = self._output.steering, self._driver.settings.timeout
            turn = steering.at(command.speed, self._now(), timeout) if steering else 0.0
            self._output.send(stamp := self._stamp(), command, turn)
            self._driver.sent(command, stamp, self._arrival())


def drive(driver: TrialDriver, simulated: bool) -> None:
    """Until the trial is over. A signal has the car stopped first."""
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    clock = [Parameter("use_sim_time", value=simulated)]
    node = rclpy.create_node(
        "fuzzy_speed_calibrate", parameter_overrides=clock, start_parameter_services=False
    )
    try:
        _Link(node, driver, simulated).run()
    except InvalidTopicNameException as error:
        raise InputError(str(error)) from None
    finally:
        node.destroy_node()
        rclpy.try_shutdown()
