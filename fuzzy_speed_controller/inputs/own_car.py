"""What the messages tell of our own car: how it moves, where it is, and where its sensor sits."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..control.watchdog import Perishable
from ..perception.transforms import Edge, FrameTree, Pose, inverse, is_sound, matrix_of
from .messages import SECOND, stamp_of
from .settings import GapInput

_BASE_FRAMES = ("base_link", "base_footprint")  # REP 105 and REP 120
_WORLD_FRAMES = ("map", "odom", "world", "earth")
_FROM_OPTICAL = matrix_of((0.0, 0.0, 0.0, -0.5, 0.5, -0.5, 0.5))  # REP 103: z ahead and y down


def frame_of(message: Any) -> str:
    return str(message.header.frame_id).lstrip("/")  # ROS 1 wrote a slash before it


def pose_of(position: Any, q: Any) -> Pose:
    return position.x, position.y, position.z, q.x, q.y, q.z, q.w


def pose_in_odometry(message: Any) -> Pose:
    return pose_of(message.pose.pose.position, message.pose.pose.orientation)


class Mounting(NamedTuple):
    transform: Array  # of a message's points, to the car's axes with the sensor as their origin
    position: complex  # m of the sensor from the car's origin: ahead, and to the left
    account: str  # how this is known, for the log


class OwnCar:
    def __init__(self, base_frame: str) -> None:
        self.speed = self.sideways = 0.0  # m/s
        self.yaw_rate = Perishable()  # rad/s
        self.odometry: Any = None
        self.tree, self._base_frame = FrameTree(), base_frame.lstrip("/")

    def take_transforms(self, message: Any, now: float) -> None:
        """`now` is inf for static ones."""
        for each in message.transforms:
            edge = Edge(frame_of(each), each.child_frame_id.lstrip("/"))
            pose = pose_of(each.transform.translation, each.transform.rotation)
            self.tree.add(edge, pose, stamp_of(each) / SECOND, now)

    def take_odometry(self, message: Any, now: float) -> None:
        self.odometry = message
        edge = Edge(frame_of(message), self._child_frame or _BASE_FRAMES[0], from_odometry=True)
        self.tree.add(edge, pose_in_odometry(message), stamp_of(message) / SECOND, now)

    @property
    def _child_frame(self) -> str:
        return self.odometry.child_frame_id.lstrip("/") if self.odometry else ""

    @property
    def base_frames(self) -> list[str]:
        """The names that the car's own frame may have, likeliest first."""
        usual = [name for name in (self._child_frame, *_BASE_FRAMES) if name]
        return [self._base_frame] if self._base_frame else usual

    def is_world(self, frame: str) -> bool:
        of_odometry = self.odometry is not None and frame == frame_of(self.odometry)
        return bool(frame) and (of_odometry or frame.rpartition("/")[2] in _WORLD_FRAMES)

    def to_base(self, frame: str, stamp: int, now: float) -> Array | None:
        """The transform of points in `frame` into the car's own, if TF or the Odometry gives it."""
        found = (self.tree.lookup(base, frame, stamp / SECOND, now) for base in self.base_frames)
        return next((each for each in found if each is not None), None)

    def from_world(self, frame: str, stamp: int, now: float) -> Array | None:
        """The same, and where either frame has no name, it is taken to be the Odometry's."""
        transform, odometry = self.to_base(frame, stamp, now), self.odometry
        if transform is not None or odometry is None or (frame and frame_of(odometry)):
            return transform
        pose = pose_in_odometry(odometry)
        return inverse(matrix_of(pose)) if is_sound(pose) else None

    def mounting(self, frame: str, gap: GapInput, stamp: int, now: float) -> Mounting:
        """Of a sensor on the car: by the user's settings, or else by TF, or else by REP 103."""
        known = None if self.is_world(frame) else self.to_base(frame, stamp, now)
        optical = "optical" in frame.lower()
        transform, position = (_FROM_OPTICAL if optical else np.eye(4)), 0j
        if known is not None:
            position = complex(known[0, 3], known[1, 3])
        if gap.ahead is not None:
            half = -gap.ahead / 2
            transform = matrix_of((0, 0, 0, 0, 0, math.sin(half), math.cos(half))) @ transform
            account = f"the sensor's frame '{frame}' is turned as gap.ahead says"
        elif known is not None:
            transform = known.copy()
            transform[:3, 3] = 0.0
            account = f"the sensor's frame '{frame}' is placed by TF"
        else:
            axes = "z points ahead and y down" if optical else "x points ahead and z up"
            account = (
                f"no TF leads from '{self.base_frames[0]}' to the sensor's frame '{frame}'; "
                f"assuming that {axes} (REP 103)"
            )
        if gap.mount is not None:
            position = complex(gap.mount, position.imag)
        return Mounting(transform, position, account)
