"""Run episodes on the world and controller nodes.

For each episode: set the world's problem, reset it, and give the controller its weights and the
stamp that the reset returned. The controller answers nothing with another stamp, and hands back
the whole record at the end, so the trainer is not woken at each step.
"""

import json
import time
from collections.abc import Callable
from typing import Any

from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter
from std_msgs.msg import Float64MultiArray
from std_srvs.srv import Trigger

from ...base import interrupts
from ...base.errors import RunError
from ...base.schema import plain
from ...control.weights import Weights
from ...files.weights_file import to_document
from ...learning.episode import Episode, Record
from ...learning.stamped import read_report
from .. import qos, wire
from ..settings import WAIT
from .runtime import SettingsNode

_PATIENCE = 5.0  # s without any sign of life


class RosEngine:
    def __init__(self, node: SettingsNode[Any]) -> None:
        self._node = node
        self._world, self._controller = (
            node.create_client(SetParametersAtomically, f"{name}/set_parameters_atomically")
            for name in ("world_node", "controller_node")
        )
        self._reset = node.create_client(Trigger, wire.RESET)
        node.create_subscription(Float64MultiArray, wire.EPISODE_REPORT, self._on_report, qos.SPEAK)
        self._handed: Weights | None = None
        self._dt = 0.0
        self._problem: dict[str, Any] = {}
        self._start, self._count, self._heard_at = -1, 0, 0.0
        self._record: Record | None = None

    def connect(self, timeout: float) -> None:
        deadline = time.monotonic() + timeout
        for client in (self._reset, self._world, self._controller):
            name = self._node.resolve_service_name(client.srv_name)
            while not self.wait(client.service_is_ready, min(3.0, timeout)):
                if time.monotonic() > deadline:
                    raise RunError(f"nothing offers the service {name} after {timeout:g} s")
                self._node.get_logger().info(f"waiting for the service {name}")
        self._set(self._controller, {"episode": WAIT}, tries=3)
        self._set(self._world, {"mode": "lockstep"}, tries=3)
        for topic in ("distance", "cmd_accel"):
            if self._node.count_publishers(self._node.resolve_topic_name(topic)) > 1:
                raise RunError(f"several nodes publish '{topic}'; train in a namespace of your own")

    def __call__(self, weights: Weights, episode: Episode) -> Record:
        self._dt = weights.period
        road = json.dumps(plain(episode.scenario)) if episode.scenario else ""
        problem = plain(episode.problem) | {"scenario": road}
        if changes := {k: v for k, v in problem.items() if self._problem.get(k) != v}:
            self._set(self._world, changes)
        self._problem = problem
        reply = self._call(self._reset, Trigger.Request(), tries=1)
        if not reply.success:
            raise RunError(f"the world refused to reset: {reply.message}")
        self._start, self._count, self._record = json.loads(reply.message)["start"], 0, None
        order = wire.Order(self._start, episode, tuple(weights.policy.theta.tolist()))
        orders = {"episode": json.dumps(plain(order))}
        if self._handed is None or not weights.differs_only_in_theta(self._handed):
            orders["weights"] = json.dumps(to_document(weights))
        self._set(self._controller, orders)
        self._handed = weights
        return self._await_record()

    def _await_record(self) -> Record:
        while self._record is None:
            before = self._count
            if not self.wait(lambda n=before: self._count > n or bool(self._record), _PATIENCE):  # type: ignore[misc]
                alive = time.monotonic() - self._heard_at < _PATIENCE / 2
                cause = (
                    "world_node has stopped, or its messages do not get through"
                    if alive
                    else "controller_node has stopped answering"
                )
                raise RunError(f"no step for {_PATIENCE:g} s: {cause}")
        return self._record

    def _on_report(self, message: Any) -> None:
        count, record = read_report(message.data, self._start, self._dt)
        self._heard_at, self._count = time.monotonic(), max(count, self._count)
        self._record = self._record or record

    def wait(self, condition: Callable[[], bool], timeout: float) -> bool:
        deadline = time.monotonic() + timeout
        while not condition():
            interrupts.check()
            if time.monotonic() > deadline:
                return False
            self._node.spin_once()
        return True

    def _call(self, client: Any, request: Any, tries: int) -> Any:
        """A first request can be lost while discovery is one-sided; only those are repeated."""
        for _ in range(tries):
            future = client.call_async(request)
            if self.wait(future.done, _PATIENCE):
                return future.result()
        raise RunError(
            f"no answer from {client.srv_name} in {_PATIENCE:g} s: has its node stopped?"
        )

    def _set(self, client: Any, values: dict[str, Any], tries: int = 1) -> None:
        parameters = [Parameter(k, value=v).to_parameter_msg() for k, v in values.items()]
        request = SetParametersAtomically.Request(parameters=parameters)
        result = self._call(client, request, tries).result
        if not result.successful:
            raise RunError(f"{client.srv_name} refused: {result.reason}")
