"""Reset and step a paused Gazebo, and wait for what comes of it."""

import time
from collections.abc import Callable
from typing import Any

import rclpy
from std_msgs.msg import Int32

from ...base import interrupts
from ...base.errors import RunError
from ...gazebo import installation
from ...gazebo.scene import CARS, CONTROL_SERVICE, STEPS_IN_A_PERIOD
from ...world.observation import Observation
from .. import qos, wire
from .gazebo_cars import GazeboCars
from .runtime import new_executor

STARTUP_TIMEOUT = 50.0  # s of wall time
PATIENCE = 4.0  # s of wall time for an answer, once Gazebo runs
RETRY_AFTER = 0.05  # s of wall time without a receipt
CONNECTING = 0.5  # s of wall time. Gazebo's systems connect anew after a reset, and may be missed.


class GazeboLink:
    """It has a node of its own, so that it can wait inside a callback of the world's."""

    def __init__(self) -> None:
        self._node = rclpy.create_node("gazebo_link", start_parameter_services=False)
        self._executor = new_executor()
        self._executor.add_node(self._node)
        self._cars, self._receipts = GazeboCars(self._node), set[int]()
        self._targets: dict[str, float] = {}
        self._node.create_subscription(
            Int32, f"{wire.GAZEBO}/receipt", lambda told: self._receipts.add(told.data), qos.SPEAK
        )
        self._control = self._over_ros() if installation.real_bridge() else self._directly()
        self._patience = STARTUP_TIMEOUT
        self._command(dict.fromkeys(CARS, 0.0))
        self._step_until_heard()
        before = self._cars.time
        self._step()
        self._wait(lambda: self._cars.time > before, self._patience)
        self.period, self._patience = round(self._cars.time - before, 6), PATIENCE

    def _over_ros(self) -> Callable[[bool, int], None]:
        from ros_gz_interfaces.srv import ControlWorld

        client = self._node.create_client(ControlWorld, f"{wire.GAZEBO}/control")

        def control(reset: bool, steps: int) -> None:
            request = ControlWorld.Request()
            order = request.world_control
            order.pause, order.reset.all, order.multi_step = True, reset, steps
            self._wait(client.service_is_ready, self._patience)
            self._wait(client.call_async(request).done, self._patience)

        return control

    def _directly(self) -> Callable[[bool, int], None]:
        """Our relay has no type for this service, and could not call it while it listens."""
        gazebo = installation.transport().Node()
        kinds = [
            installation.message_type(f"gz.msgs.{each}") for each in ("WorldControl", "Boolean")
        ]

        def control(reset: bool, steps: int) -> None:
            order = kinds[0](pause=True, multi_step=steps)
            if reset:
                order.reset.all = True
            gazebo.request(CONTROL_SERVICE, order, *kinds, round(PATIENCE * 1000))

        return control

    def _wait(self, condition: Callable[[], Any], seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not condition():
            interrupts.check()
            if time.monotonic() > deadline:
                return False
            self._executor.spin_once(timeout_sec=RETRY_AFTER / 5)
        return True

    def _retry(
        self, act: Callable[[], None], condition: Callable[[], Any], what: str, after: float
    ) -> None:
        deadline = time.monotonic() + self._patience
        while time.monotonic() < deadline:
            act()
            if self._wait(condition, after):
                return
        raise RunError(f"Gazebo has not sent {what} in {self._patience:g} s")

    def _step_until_heard(self) -> None:
        """Then wait for it to pause, as steps that are left over would make commands late."""
        self._retry(self._step, lambda: self._cars.time > 0, "the cars' poses", CONNECTING)
        heard = 0.0
        while self._wait(lambda last=heard: self._cars.time > last, CONNECTING):  # type: ignore[misc]
            heard = self._cars.time

    def _step(self, periods: int = 1) -> None:
        self._control(False, periods * STEPS_IN_A_PERIOD)

    def _command(self, targets: dict[str, float]) -> None:
        """Gazebo would start a step without a command that is still on its way."""
        changed = [car for car in CARS if self._targets.get(car) != targets[car]]

        def send() -> None:
            for car in changed:
                self._cars.command(car, targets[car])

        self._receipts.clear()
        awaited = {CARS.index(car) for car in changed}
        self._retry(send, lambda: self._receipts >= awaited, "a receipt", RETRY_AFTER)
        self._targets = targets

    def reset(self) -> Observation:
        """A step that is asked for apart can cancel the reset, and the reset takes up one step."""
        self._targets, self._cars.time = {}, -1.0
        self._control(True, STEPS_IN_A_PERIOD + 1)
        if not self._wait(lambda: self._cars.time > 0, CONNECTING):
            self._step_until_heard()
        return self._cars.truth

    def drive(self, speed: float, lead_speed: float, periods: int = 1) -> Observation:
        self._command(dict(zip(CARS, (speed, lead_speed), strict=True)))
        due = self._cars.time + (periods - 0.5) * self.period
        self._step(periods)
        if not self._wait(lambda: self._cars.time > due, self._patience):
            raise RunError(f"Gazebo has not finished a step in {self._patience:g} s")
        return self._cars.truth

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()
