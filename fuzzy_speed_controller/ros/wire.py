"""What the nodes agree on: names, delivery, stamps and the trainer's orders."""

from dataclasses import dataclass
from typing import Any

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from ..learning.episode import Episode

RESET = "world/reset"
EPISODE_REPORT = "training/episode"
FINISHED = "training/finished"

# A best-effort subscription hears both kinds of publisher; a reliable publisher reaches both.
LISTEN = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)
SPEAK = QoSProfile(depth=10, reliability=ReliabilityPolicy.RELIABLE)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

SECOND = 10**9  # ns
END_OF_TIME = 2**31 * SECOND - 1  # the last that a stamp can hold


@dataclass(frozen=True)
class Order:
    """Run this episode, beginning with the observation that is stamped `start` (ns)."""

    start: int
    episode: Episode
    theta: tuple[float, ...]  # in place of the rule weights in the parameter `weights`


def is_latched(peer: Any) -> bool:
    return bool(peer.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL)


def nanoseconds(stamp: Any) -> int:
    return min(int(stamp.sec * SECOND + stamp.nanosec), END_OF_TIME)


def set_stamp(stamp: Any, time: int) -> None:
    stamp.sec, stamp.nanosec = divmod(time, SECOND)
