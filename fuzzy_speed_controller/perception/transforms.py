"""Coordinate frames and the transforms between them over time, as TF publishes them.

This stands in for tf2's buffer, which has no wheel and could not serve a bag without ROS.
"""

import math
from bisect import bisect_left
from collections import deque
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array

SAMPLES = 500  # that are kept of a moving link. Fewer cannot place a reading that comes late.
EXTRAPOLATION = 0.3  # s beyond the samples. Longer bridges a slower TF, and errs farther.
LINK_TIMEOUT = 3.0  # s after which a silent moving link is gone. Longer drives by an old pose.

Pose = tuple[float, ...]  # x, y and z, and then the quaternion's x, y, z and w


def matrix_of(pose: Pose) -> Array:
    """The homogeneous transform, from a quaternion of any length."""
    length = math.hypot(*pose[3:])
    x, y, z, w = (each / length for each in pose[3:])
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), pose[0]],
            [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), pose[1]],
            [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), pose[2]],
            [0.0, 0.0, 0.0, 1.0],
        ]
    )


def inverse(transform: Array) -> Array:
    return np.asarray(np.linalg.inv(transform), float)


def is_sound(pose: Pose) -> bool:
    return math.isfinite(sum(each * each for each in pose)) and math.hypot(*pose[3:]) > 0


def on_the_plane(transform: Array) -> tuple[complex, complex]:
    """The position seen from above, and the heading as a unit vector."""
    yaw = math.atan2(transform[1, 0], transform[0, 0])
    return complex(transform[0, 3], transform[1, 3]), complex(math.cos(yaw), math.sin(yaw))


class Edge(NamedTuple):
    parent: str
    child: str
    from_odometry: bool = False


class _Link:
    """The child's poses in the parent's frame."""

    def __init__(self) -> None:
        self.heard_at = math.inf  # s by the listener's clock; inf for a static link
        self._stamps: deque[float] = deque(maxlen=SAMPLES)
        self._poses: deque[Pose] = deque(maxlen=SAMPLES)

    def add(self, pose: Pose, stamp: float, now: float) -> None:
        if self._stamps and (stamp <= self._stamps[-1] or math.inf in (now, self.heard_at)):
            self._stamps.clear()
            self._poses.clear()
        self._stamps.append(stamp)
        self._poses.append(pose)
        self.heard_at = now

    def at(self, stamp: float) -> Array:
        """By linear interpolation. A stamp that is far from every sample gets the newest."""
        stamps = self._stamps
        if len(stamps) < 2 or not stamps[0] - EXTRAPOLATION < stamp < stamps[-1] + EXTRAPOLATION:
            return matrix_of(self._poses[-1])
        after = min(max(bisect_left(stamps, stamp), 1), len(stamps) - 1)
        share = (stamp - stamps[after - 1]) / (stamps[after] - stamps[after - 1])
        first, second = np.array(self._poses[after - 1]), np.array(self._poses[after])
        if first[3:] @ second[3:] < 0:  # q and -q are one rotation
            second[3:] *= -1
        return matrix_of(tuple(first + share * (second - first)))


class FrameTree:
    def __init__(self) -> None:
        self._links: dict[Edge, _Link] = {}

    def add(self, edge: Edge, pose: Pose, stamp: float, now: float) -> None:
        """`now` is inf for a static transform."""
        if not is_sound(pose):
            return
        if edge not in self._links:  # a frame has one parent
            self._links = {key: link for key, link in self._links.items() if key[1:] != edge[1:]}
            self._links[edge] = _Link()
        self._links[edge].add(pose, stamp, now)

    def lookup(self, target: str, source: str, stamp: float, now: float) -> Array | None:
        """The transform of points in `source` into `target`. Odometry fills in where TF cannot."""
        alive = [edge for edge, link in self._links.items() if now - link.heard_at < LINK_TIMEOUT]
        for edges in ([edge for edge in alive if not edge.from_odometry], alive):
            if (chain := _chain(edges, target, source)) is not None:
                transform: Array = np.eye(4)
                for edge, downwards in chain:
                    step = self._links[edge].at(stamp)
                    transform = transform @ (step if downwards else inverse(step))
                return transform
        return None


def _chain(edges: list[Edge], start: str, goal: str) -> list[tuple[Edge, bool]] | None:
    """The shortest, by a breadth-first search. Each edge comes with whether it is gone down."""
    chains: dict[str, list[tuple[Edge, bool]]] = {start: []}
    waiting = deque([start])
    while waiting and goal not in chains:
        frame = waiting.popleft()
        for edge in edges:
            downwards = edge.parent == frame
            other = edge.child if downwards else edge.parent
            if frame in edge[:2] and other not in chains:
                chains[other] = [*chains[frame], (edge, downwards)]
                waiting.append(other)
    return chains.get(goal)
