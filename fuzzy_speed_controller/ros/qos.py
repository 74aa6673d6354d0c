"""How messages are delivered, and subscriptions that follow their publishers in that."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

DEPTH = 10  # messages that wait
# A best-effort subscription hears both kinds of publisher; a reliable publisher reaches both.
LISTEN = QoSProfile(depth=DEPTH, reliability=ReliabilityPolicy.BEST_EFFORT)
SPEAK = QoSProfile(depth=DEPTH, reliability=ReliabilityPolicy.RELIABLE)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
_ALL_LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Listener:
    """A subscription that is reliable whenever all of its publishers are.

    A best-effort one loses most large messages, and a reliable one does not hear a best-effort
    publisher. If messages are `lasting`, it also asks for those that were latched earlier. With
    a `depth` of 1, a message that has not been taken gives way to a newer one.
    """

    def __init__(
        self,
        node: Any,
        kind: Any,
        topic: str,
        callback: Callable[[Any], None],
        lasting: bool,
        depth: int = DEPTH,
    ) -> None:
        self._subscribe = partial(node.create_subscription, kind, topic, callback)
        self._depth = depth
        self._subscription, self._reliable = self._subscribe(self._profile(False)), False
        self._node, self._topic = node, self._subscription.topic_name
        self._wants_the_past = lasting
        self.has_met_a_publisher = False

    def _profile(self, reliable: bool) -> QoSProfile:
        return QoSProfile(
            depth=self._depth, reliability=(SPEAK if reliable else LISTEN).reliability
        )

    @property
    def subscriptions(self) -> int:
        return sum(each.topic_name == self._topic for each in self._node.subscriptions)

    def keep_only_the_newest(self) -> None:
        if self._depth > 1:
            self._depth = 1
            self._subscribe_anew()

    def _subscribe_anew(self) -> None:
        self._node.destroy_subscription(self._subscription)
        self._subscription = self._subscribe(self._profile(self._reliable))

    def follow(self) -> None:
        """Call this now and then."""
        offers = [each.qos_profile for each in self._node.get_publishers_info_by_topic(self._topic)]
        if not offers:
            return
        self.has_met_a_publisher = True
        reliable = all(each.reliability == ReliabilityPolicy.RELIABLE for each in offers)
        if reliable != self._reliable:
            self._reliable = reliable
            self._subscribe_anew()
        latched = any(each.durability == DurabilityPolicy.TRANSIENT_LOCAL for each in offers)
        if latched and self._wants_the_past:
            self._subscribe(_ALL_LATCHED)
            self._wants_the_past = False
