"""Coordinate frames and the links between them over time, as TF publishes them.

This stands in for tf2's buffer, which has no wheel and could not serve a bag without ROS. Like
that, it interpolates between samples and never extrapolates from them.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from .messages import SECOND
from .poses import Pose, between, inverse, is_sound, matrix_of
from .stream import Stream

FORGOTTEN = 10.0  # s of silence after which a frame is dropped
DEEPEST = 100  # links above a frame, beyond which they are taken to form a loop
VIEW_FRAME = "fuzzy_speed_view"  # which we publish for rviz, and which says nothing of the car


class Link:
    """The child's poses in the parent's frame."""

    def __init__(self, parent: str, child: str, static: bool) -> None:
        self.parent, self.child, self.static = parent, child, static
        self.poses = Stream[Pose]()
        self.has_moved = False

    def add(self, pose: Pose, stamp: int, now: float) -> None:
        self.has_moved = self.has_moved or bool(self.poses.count and pose != self.poses.values[-1])
        self.poses.add(0 if self.static else stamp, pose, now)

    def is_stale(self, now: float, timeout: float) -> bool:
        return not self.static and self.poses.is_stale(now, timeout)

    def overshoot(self, stamp: int) -> float:
        """The seconds by which a stamp lies after the last sample, or before the first."""
        if (after := self.poses.behind(stamp)) >= 0:
            return after
        return min(stamp - self.poses.stamps[0], 0) / SECOND

    def at(self, stamp: int) -> Array:
        """The pose at a stamp. Outside the samples, it is the nearest of them."""
        stamps, poses = self.poses.stamps, self.poses.values
        if self.poses.behind(stamp) >= 0 or stamp <= stamps[0]:
            return matrix_of(self.poses.near(stamp))
        after = bisect_left(stamps, stamp)
        share = (stamp - stamps[after - 1]) / (stamps[after] - stamps[after - 1])
        return matrix_of(between(poses[after - 1], poses[after], share))


class Chain(NamedTuple):
    """The links from two frames up to the ancestor that they share."""

    above_target: list[Link]
    above_source: list[Link]

    @property
    def links(self) -> list[Link]:
        return self.above_target + self.above_source

    def transform(self, stamp: int) -> Array:
        """Of points in the source's frame into the target's."""
        source = lifted(self.above_source, stamp)
        return inverse(lifted(self.above_target, stamp)) @ source if self.above_target else source


def lifted(links: list[Link], stamp: int) -> Array:
    """The transform from the first link's child into the last one's parent."""
    transform = links[0].at(stamp) if links else np.eye(4)
    for link in links[1:]:
        transform = link.at(stamp) @ transform
    return transform


class FrameTree:
    def __init__(self) -> None:
        self.links: dict[str, Link] = {}  # by the child, as a frame has one parent
        self._swept = 0.0  # s

    def add(
        self, parent: str, child: str, pose: Pose, stamp: int, now: float, static: bool = False
    ) -> None:
        if not is_sound(pose) or parent == child or child.endswith(VIEW_FRAME):
            return
        link = self.links.get(child)
        if link is None or (link.parent, link.static) != (parent, static):
            link = self.links[child] = Link(parent, child, static)
        link.add(pose, stamp, now)
        if abs(now - self._swept) > FORGOTTEN:
            self._swept = now
            self.links = {k: v for k, v in self.links.items() if not v.is_stale(now, FORGOTTEN)}

    def above(self, frame: str, stand_in: Link | None = None) -> list[Link]:
        """The links from a frame up to its root. `stand_in` replaces TF's for its own child."""
        found: list[Link] = []
        while len(found) < DEEPEST:
            link = stand_in if stand_in and stand_in.child == frame else self.links.get(frame)
            if link is None:
                break
            found.append(link)
            frame = link.parent
        return found

    def chain(self, target: str, source: str, stand_in: Link | None = None) -> Chain | None:
        ours, theirs = self.above(target, stand_in), self.above(source, stand_in)
        our_frames = [target, *(link.parent for link in ours)]
        for depth, frame in enumerate([source, *(link.parent for link in theirs)]):
            if frame in our_frames:
                return Chain(ours[: our_frames.index(frame)], theirs[:depth])
        return None
