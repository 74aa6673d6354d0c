"""What the nodes agree on: names and the trainer's orders. This module needs no ROS."""

from dataclasses import dataclass

from ..learning.episode import Episode

RESET = "world/reset"
EPISODE_REPORT = "training/episode"
FINISHED = "training/finished"


@dataclass(frozen=True)
class Order:
    """Run this episode, beginning with the observation that is stamped `start` (ns)."""

    start: int
    episode: Episode
    theta: tuple[float, ...]  # in place of the rule weights in the parameter `weights`
