"""What all nodes share: start-up, parameters, timers and spinning."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, Generic, TypeVar

import rclpy
from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.clock import Clock, ClockType
from rclpy.exceptions import InvalidTopicNameException
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock as ClockMessage

from ...base import interrupts, schema
from ...base.errors import InputError, RunError, unknown
from ...inputs.messages import END_OF_TIME, nanoseconds
from ..settings import for_another_node

S = TypeVar("S")
_ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")


def new_executor() -> Any:
    """The events executor costs far less for each message; Humble has only the other one."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        return SingleThreadedExecutor()
    return EventsExecutor()


class SettingsNode(Node, Generic[S]):  # type: ignore[misc]
    """A node whose parameters are the fields of one checked dataclass."""

    def __init__(self, name: str, defaults: S) -> None:
        # Undeclared names are let through to our own check, which can name the nearest valid one.
        super().__init__(
            name,
            allow_undeclared_parameters=True,
            automatically_declare_parameters_from_overrides=True,
        )
        given = _ours(self.get_parameters_by_prefix("").values())
        foreign = [key for key in given if for_another_node(key, name)]
        self.settings = schema.change(
            defaults, {k: v for k, v in given.items() if k not in foreign}
        )
        if foreign:
            self.get_logger().warning(f"ignoring another node's parameters: {', '.join(foreign)}")
        for key in given:
            self.undeclare_parameter(key)
        for key, value, about in schema.leaves(self.settings):
            unit = f" [{about['unit']}]" if about["unit"] else ""
            # Dynamic typing lets 20 stand for 20.0.
            descriptor = ParameterDescriptor(description=about["doc"] + unit, dynamic_typing=True)
            self.declare_parameter(key, value, descriptor, ignore_override=True)
        self._names = [key for key, _, _ in schema.leaves(self.settings)]
        self.add_on_set_parameters_callback(self._on_parameters)
        self.done = False
        self._failure: BaseException | None = None
        self._spinner = new_executor()
        self._spinner.add_node(self)

    def apply(self, settings: S, changed: set[str]) -> None:
        """Take on new settings whole, or raise `InputError` having changed nothing."""
        raise InputError("this node's parameters are fixed once it has started")

    def _on_parameters(self, parameters: list[Any]) -> SetParametersResult:
        try:
            if changes := _ours(parameters):
                if strangers := [key for key in changes if key not in self._names]:
                    raise InputError(*(unknown("key", key, self._names) for key in strangers))
                settings = schema.change(self.settings, changes)
                self.apply(settings, set(changes))
                self.settings = settings
        except InputError as error:
            self.get_logger().warning(f"parameters refused: {error}")
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def create_subscription(
        self, msg_type: Any, topic: str, callback: Callable[[Any], None], *rest: Any, **more: Any
    ) -> Any:
        """rclpy's own subscription to /clock would raise on a time that it cannot hold."""

        def on_clock(message: Any) -> None:
            if 0 <= nanoseconds(message.clock) < END_OF_TIME:
                callback(message)
            else:
                self.get_logger().warning("ignoring an impossible /clock", throttle_duration_sec=5)

        chosen = on_clock if msg_type is ClockMessage else callback
        return super().create_subscription(msg_type, topic, chosen, *rest, **more)

    def every(self, seconds: float, callback: Callable[[], None]) -> Any:
        """A timer on the steady clock, which runs whatever /clock does."""
        return self.create_timer(seconds, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))

    @contextmanager
    def failing_plainly(self) -> Iterator[None]:
        """For a callback that may have to end the node. The executor would log a traceback."""
        try:
            yield
        except (InputError, RunError, interrupts.Interrupted) as failure:
            self._failure = self._failure or failure

    def spin_once(self) -> None:
        self._spinner.spin_once(timeout_sec=0.1)
        if self._failure:
            raise self._failure

    def run(self) -> int:
        """Serve until a signal comes or the node is `done`. Returns the exit code."""
        while not (self.done or interrupts.requested()):
            self.spin_once()
        return 0

    def close(self) -> None:
        self._spinner.shutdown()
        self.destroy_node()


def run_node(kind: Callable[[], SettingsNode[Any]], teardown: ExitStack) -> int:
    """Start ROS and run a node to its end. Closing both is left to `teardown`."""
    try:
        rclpy.init(args=sys.argv, signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        raise InputError(f"ROS refused the command line: {error}") from None
    teardown.callback(rclpy.try_shutdown)
    try:
        node = kind()
        teardown.callback(node.close)
        return node.run()
    except InvalidTopicNameException as error:
        raise InputError(str(error)) from None


def _ours(parameters: Any) -> dict[str, Any]:
    return {each.name: each.value for each in parameters if not each.name.startswith(_ROS_OWN)}
