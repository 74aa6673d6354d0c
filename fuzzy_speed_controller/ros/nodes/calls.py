"""Waiting and calling services, for a node that does one thing after another."""

import time
from collections.abc import Callable
from typing import Any

from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter

from ...base import interrupts
from ...base.errors import RunError
from .runtime import SettingsNode

PATIENCE = 5.0  # s without any sign of life
FIRST_TRIES = 3  # A first request can be lost while discovery is one-sided.
_REMIND_EVERY = 3.0  # s


class Caller:
    def __init__(self, node: SettingsNode[Any], startup_timeout: float) -> None:
        self.node, self._startup_timeout = node, startup_timeout
        self._startup_ends = time.monotonic() + startup_timeout

    def wait(self, condition: Callable[[], object], timeout: float) -> bool:
        deadline = time.monotonic() + timeout
        while not condition():
            interrupts.check()
            if time.monotonic() > deadline:
                return False
            self.node.spin_once()
        return True

    def await_service(self, name: str, is_there: Callable[[], object]) -> None:
        while not self.wait(is_there, min(_REMIND_EVERY, self._startup_timeout)):
            if time.monotonic() > self._startup_ends:
                seconds = self._startup_timeout
                raise RunError(f"nothing offers the service {name} after {seconds:g} s")
            self.node.get_logger().info(f"waiting for the service {name}")

    def client(self, kind: Any, name: str) -> Any:
        """One that is ready."""
        client = self.node.create_client(kind, name)
        self.await_service(self.node.resolve_service_name(name), client.service_is_ready)
        return client

    def call(self, client: Any, request: Any, tries: int = 1) -> Any:
        for _ in range(tries):
            future = client.call_async(request)
            if self.wait(future.done, PATIENCE):
                return future.result()
        raise RunError(f"no answer from {client.srv_name} in {PATIENCE:g} s: has its node stopped?")

    def set(self, client: Any, values: dict[str, Any], tries: int = 1) -> None:
        parameters = [Parameter(k, value=v).to_parameter_msg() for k, v in values.items()]
        request = SetParametersAtomically.Request(parameters=parameters)
        result = self.call(client, request, tries).result
        if not result.successful:
            raise RunError(f"{client.srv_name} refused {', '.join(values)}: {result.reason}")
