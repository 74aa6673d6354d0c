"""Say what the controller is doing, or what it is waiting for."""

import time
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.qos import DurabilityPolicy, LivelinessPolicy

from ...control.ceiling import URGENT
from ...control.follower import REMEMBERED, WEAK_BRAKES, Status
from ...inputs.messages import type_name
from .. import qos
from ..outputs import CommandOutput

STARTING_UP = 5.0  # s of wall time in which nodes find each other, so that waiting is no fault yet
_FOR_EVER = 10**17  # ns; each DDS has its own huge number for "no limit"


def _wrong_type(peer: Any, topic: str, kind: Any) -> str:
    ours = type_name(kind)
    wrong = f"wrong type on {topic}: {peer.node_name} has {peer.topic_type}, not {ours}"
    return wrong if peer.topic_type != ours else ""


def _unmet_demands(asked: Any) -> list[str]:
    demands = {
        "transient-local durability": asked.durability == DurabilityPolicy.TRANSIENT_LOCAL,
        "a deadline": 0 < asked.deadline.nanoseconds < _FOR_EVER,
        "a liveliness lease": 0 < asked.liveliness_lease_duration.nanoseconds < _FOR_EVER,
        "manual liveliness": asked.liveliness == LivelinessPolicy.MANUAL_BY_TOPIC,
    }
    return [demand for demand, made in demands.items() if made]


def why_unheard(node: Any, name: str, kind: Any) -> str:
    """QoS is never the cause: our subscriptions accept every publisher's."""
    topic = node.resolve_topic_name(name)
    faults = [_wrong_type(peer, topic, kind) for peer in node.get_publishers_info_by_topic(topic)]
    if not faults:
        return f"no publisher on {topic}"
    return faults[0] if all(faults) else f"no message yet on {topic}"


def why_unheeded(node: Any, output: CommandOutput) -> list[str]:
    """What keeps our commands from the car: nobody listens, or another node commands it too."""
    publisher, topic = output.publisher, output.publisher.topic_name
    listeners = node.get_subscriptions_info_by_topic(topic)
    is_heard = len(listeners) > output.rivals.own_subscriptions
    faults = [] if is_heard else [f"nobody subscribes to {topic}"]
    if rivals := output.rivals.names():
        faults.append(f"{' or '.join(rivals)} also publishes {topic}")
    for peer in listeners:
        if fault := _wrong_type(peer, topic, publisher.msg_type):
            faults.append(fault)
        elif demands := " and ".join(_unmet_demands(peer.qos_profile)):
            faults.append(f"incompatible QoS on {topic}: {peer.node_name} asks for {demands}")
    return faults


class Diagnostics:
    def __init__(self, node: Any) -> None:
        self._node, self._started_at = node, time.monotonic()
        self._logged = "", False
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", qos.SPEAK)

    def publish(self, status: Status, state: str, complaints: list[str]) -> None:
        """`state` is the follower's, or else `waiting`, `disabled` or `training`."""
        driving = state == status.state
        reason = "; ".join(filter(None, [status.reason if driving else "", *complaints]))
        limiter = status.limiter if driving else ""
        worrying = reason not in ("", REMEMBERED) or limiter in URGENT
        level = DiagnosticStatus.WARN if worrying else DiagnosticStatus.OK
        values = {"state": state, "reason": reason, "limiter": limiter}
        entry = DiagnosticStatus(
            level=DiagnosticStatus.ERROR if state == "stopping" else level,
            name=self._node.get_fully_qualified_name(),
            hardware_id="fuzzy_speed_controller",
            message=f"{state}: {reason}" if reason else state,
            values=[KeyValue(key=key, value=value) for key, value in values.items()],
        )
        message = DiagnosticArray(status=[entry])
        message.header.stamp = self._node.get_clock().now().to_msg()
        self._publisher.publish(message)
        text = entry.message if complaints or state in ("stopping", "disabled") else ""
        text = text or WEAK_BRAKES * (WEAK_BRAKES in reason)
        if state in ("disabled", "training"):  # The drive starts only when this ends.
            self._started_at = time.monotonic()
        is_expected = time.monotonic() - self._started_at < STARTING_UP and state != "stopping"
        self._log(text, state, is_a_fault=bool(text) and not is_expected)

    def _log(self, text: str, state: str, is_a_fault: bool) -> None:
        if (text, is_a_fault) == self._logged:
            return
        self._logged = text, is_a_fault
        if is_a_fault:  # rclpy allows only one severity for each line of code.
            self._node.get_logger().warning(text)
        else:
            self._node.get_logger().info(text or state)
