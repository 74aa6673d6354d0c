"""Say what the controller is doing, or what it is waiting for."""

from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.qos import QoSCompatibility, qos_check_compatible

from ..control.driver import Status
from . import wire


def _type_name(kind: Any) -> str:
    return f"{kind.__module__.split('.')[0]}/msg/{kind.__name__}"


def _mismatch(peer: Any, topic: str, kind: Any, offered: Any, asked: Any) -> str:
    if peer.topic_type != _type_name(kind):
        return (
            f"wrong type on {topic}: {peer.node_name} has {peer.topic_type}, not {_type_name(kind)}"
        )
    verdict, why = qos_check_compatible(offered, asked)
    if verdict == QoSCompatibility.ERROR:
        return f"incompatible QoS on {topic} with {peer.node_name}: {why.strip('; ')}"
    return ""


def why_unheard(node: Any, name: str, kind: Any) -> str:
    topic = node.resolve_topic_name(name)
    peers = node.get_publishers_info_by_topic(topic)
    faults = [_mismatch(peer, topic, kind, peer.qos_profile, wire.LISTEN) for peer in peers]
    if not faults:
        return f"no publisher on {topic}"
    return faults[0] if all(faults) else f"no message yet on {topic}"


def why_unheeded(node: Any, publisher: Any) -> list[str]:
    """Subscribers that cannot receive our commands."""
    topic, kind = publisher.topic_name, publisher.msg_type
    peers = node.get_subscriptions_info_by_topic(topic)
    faults = (_mismatch(peer, topic, kind, wire.SPEAK, peer.qos_profile) for peer in peers)
    return [fault for fault in faults if fault]


class Diagnostics:
    def __init__(self, node: Any) -> None:
        self._node, self._logged = node, ""
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", wire.SPEAK)

    def publish(self, status: Status, state: str, complaints: list[str]) -> None:
        """`state` is the driver's, or else `waiting`, `disabled` or `training`."""
        driving = state == status.state
        reason = "; ".join(filter(None, [status.reason if driving else "", *complaints]))
        limiter = status.limiter if driving else ""
        worrying = bool(reason) or limiter == "guard"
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
        if text != self._logged:
            self._node.get_logger().info(text or state)
            self._logged = text
