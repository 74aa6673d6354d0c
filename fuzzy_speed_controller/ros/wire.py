"""What the nodes agree on: names, stamps and the trainer's orders. This module needs no ROS."""

from dataclasses import dataclass
from typing import Any

from ..learning.episode import Episode

RESET = "world/reset"
EPISODE_REPORT = "training/episode"
FINISHED = "training/finished"

SECOND = 10**9  # ns
END_OF_TIME = 2**31 * SECOND - 1  # the last that a stamp can hold


@dataclass(frozen=True)
class Order:
    """Run this episode, beginning with the observation that is stamped `start` (ns)."""

    start: int
    episode: Episode
    theta: tuple[float, ...]  # in place of the rule weights in the parameter `weights`


def nanoseconds(stamp: Any) -> int:
    return min(int(stamp.sec * SECOND + stamp.nanosec), END_OF_TIME)


def stamp_of(message: Any) -> int:
    """That of its header in ns, or 0 if it has none."""
    return nanoseconds(message.header.stamp) if hasattr(message, "header") else 0


def set_stamp(stamp: Any, time: int) -> None:
    stamp.sec, stamp.nanosec = divmod(time, SECOND)
