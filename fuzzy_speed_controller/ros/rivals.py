"""Find another node that sends commands on our topic.

Being a publisher is not enough: a bridge that carries the topic both ways is one, and is silent.
Python is not told who sent a message, so a rival's is one that differs from all of our recent ones.
"""

import math
import time
from collections import deque
from typing import Any

from rclpy.serialization import deserialize_message, serialize_message

from . import qos

REMEMBERED_FOR = 5.0  # s of wall time for which a foreign command counts


class Rivals:
    def __init__(self, node: Any, publisher: Any) -> None:
        self._node, self._topic, self._kind = node, publisher.topic_name, publisher.msg_type
        self._subscription: Any = None
        self._ours = deque[Any](maxlen=2 * qos.DEPTH)  # more than can wait in the subscription
        self._heard_at = -math.inf

    def note_our_own(self, message: Any) -> None:
        """It is stored as it will come back, with its 32-bit fields rounded."""
        if self._subscription:
            self._ours.append(deserialize_message(serialize_message(message), self._kind))

    def forget(self) -> None:
        self._heard_at = -math.inf

    def _take(self, message: Any) -> None:
        if message not in self._ours:
            self._heard_at = time.monotonic()

    def names(self) -> list[str]:
        """The other publishers, if one of them sends. Call this now and then."""
        names = [peer.node_name for peer in self._node.get_publishers_info_by_topic(self._topic)]
        if len(names) < 2:
            return []
        if not self._subscription:
            self._subscription = self._node.create_subscription(
                self._kind, self._topic, self._take, qos.LISTEN
            )
        own_name = self._node.get_name()
        names.remove(own_name if own_name in names else names[0])
        return sorted(names) if time.monotonic() - self._heard_at < REMEMBERED_FOR else []

    @property
    def own_subscriptions(self) -> int:
        return int(self._subscription is not None)
