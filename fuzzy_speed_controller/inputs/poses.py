"""Poses in space, and their homogeneous transforms."""

import math
from typing import Any

import numpy as np

from ..base.arrays import Array

Pose = tuple[float, ...]  # x, y and z, and then the quaternion's x, y, z and w


def pose_of(position: Any, q: Any) -> Pose:
    return position.x, position.y, position.z, q.x, q.y, q.z, q.w


def pose_in_odometry(message: Any) -> Pose:
    return pose_of(message.pose.pose.position, message.pose.pose.orientation)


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
    undone = np.eye(4)
    undone[:3, :3] = rotation = transform[:3, :3].T
    undone[:3, 3] = -rotation @ transform[:3, 3]
    return undone


def is_sound(pose: Pose) -> bool:
    return math.isfinite(sum(each * each for each in pose)) and math.hypot(*pose[3:]) > 0


def on_the_plane(transform: Array) -> tuple[complex, complex]:
    """The position seen from above, and the heading as a unit vector."""
    yaw = math.atan2(transform[1, 0], transform[0, 0])
    return complex(transform[0, 3], transform[1, 3]), complex(math.cos(yaw), math.sin(yaw))


def planar(at: complex, yaw: float) -> Array:
    return matrix_of((at.real, at.imag, 0.0, 0.0, 0.0, math.sin(yaw / 2), math.cos(yaw / 2)))


def between(first: Pose, second: Pose, share: float) -> Pose:
    """By linear interpolation."""
    if sum(a * b for a, b in zip(first[3:], second[3:], strict=True)) < 0:
        second = (*second[:3], *(-each for each in second[3:]))  # q and -q are one rotation
    return tuple(a + share * (b - a) for a, b in zip(first, second, strict=True))


FROM_OPTICAL = matrix_of((0.0, 0.0, 0.0, -0.5, 0.5, -0.5, 0.5))  # REP 103: z ahead and y down
