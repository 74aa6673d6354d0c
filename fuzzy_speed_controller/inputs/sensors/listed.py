"""The objects in the lists of Autoware, CARLA, vision_msgs and radar_msgs."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Array
from ...perception.objects import Body
from ..poses import Pose, is_sound, matrix_of, pose_of

_UNKNOWN = np.full(3, math.nan)
_POLYGON = 2  # Autoware's Shape.POLYGON
_DRIVABLE = (10, 11)  # Autoware's classes OVER_DRIVABLE and UNDER_DRIVABLE: a leaf, an overpass
_BOX = 1  # SolidPrimitive.BOX; the other shapes have their radius last
_CORNERS = np.array([[x, y, z] for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (-0.5, 0.5)])
_ROUND_A_FACE = {0: [0, 1, 3, 2], 1: [0, 1, 5, 4], 2: [0, 2, 6, 4]}  # by the axis across it


class Listed(NamedTuple):
    """An object in its message's frame."""

    pose: Pose
    size: tuple[float, float, float]  # m, along its own axes
    velocity: Array = _UNKNOWN  # m/s
    footprint: tuple[tuple[float, float, float], ...] = ()  # in its own frame, in place of a box


def _vector(value: Any) -> Any:
    return value.x, value.y, value.z


def _pose(pose: Any) -> Pose:
    return pose_of(pose.position, pose.orientation)


def _is_drivable(classes: Any) -> bool:
    """Whether that is more probable than all its other classes together."""
    drivable = sum(each.probability for each in classes if each.label in _DRIVABLE)
    return bool(drivable > sum(each.probability for each in classes) / 2)


def _autoware(message: Any) -> Iterator[Listed]:
    """Its twists are in each object's own frame."""
    for each in message.objects:
        if _is_drivable(getattr(each, "classification", ())):
            continue
        motion, shape = each.kinematics, each.shape
        prefix = "initial_" * hasattr(motion, "initial_pose_with_covariance")
        pose = _pose(getattr(motion, f"{prefix}pose_with_covariance").pose)
        twist, velocity = getattr(motion, f"{prefix}twist_with_covariance").twist, _UNKNOWN
        if getattr(motion, "has_twist", True) and is_sound(pose):
            velocity = matrix_of(pose)[:3, :3] @ _vector(twist.linear)
        footprint = tuple(map(_vector, shape.footprint.points)) * (shape.type == _POLYGON)
        yield Listed(pose, _vector(shape.dimensions), velocity, footprint)


def _carla(message: Any) -> Iterator[Listed]:
    for each in message.objects:
        sizes = [float(size) for size in each.shape.dimensions] or [0.0]
        is_box = each.shape.type == _BOX and len(sizes) == 3
        length, width, height = sizes if is_box else [2 * sizes[-1]] * 3
        velocity = np.array(_vector(each.twist.linear))
        yield Listed(_pose(each.pose), (length, width, height), velocity)


def _vision(message: Any) -> Iterator[Listed]:
    boxes = message.boxes if hasattr(message, "boxes") else [d.bbox for d in message.detections]
    return (Listed(_pose(box.center), _vector(box.size)) for box in boxes)


def _radar(message: Any) -> Iterator[Listed]:
    for each in message.tracks:
        pose = (*_vector(each.position), 0.0, 0.0, 0.0, 1.0)
        yield Listed(pose, _vector(each.size), np.array(_vector(each.velocity)))


RADAR_TRACKS = "radar_msgs/msg/RadarTracks"  # whose velocities are relative to the sensor's
OBJECT_LISTS: dict[str, Callable[[Any], Iterator[Listed]]] = {
    **{
        f"{package}_perception_msgs/msg/{kind}Objects": _autoware
        for package in ("autoware", "autoware_auto")
        for kind in ("Predicted", "Tracked", "Detected")
    },
    "derived_object_msgs/msg/ObjectArray": _carla,
    "vision_msgs/msg/Detection3DArray": _vision,
    "vision_msgs/msg/BoundingBox3DArray": _vision,
    RADAR_TRACKS: _radar,
}


def body_of(listed: Listed, transform: Array, own_velocity: complex) -> Body | None:
    """As seen from above, in the car's axes. None if a number of its place is none."""
    pose = listed.pose if any(listed.pose[3:]) else (*listed.pose[:6], 1.0)
    if not is_sound(pose):
        return None
    placed = transform @ matrix_of(pose)
    upright = int(np.abs(placed[2, :3]).argmax())  # in a camera's frame, that is not z
    corners = np.array(listed.footprint or _CORNERS[_ROUND_A_FACE[upright]] * listed.size)
    x, y, _ = placed[:3, :3] @ corners.T + placed[:3, 3:]
    forwards, sideways, _ = transform[:3, :3] @ listed.velocity
    if not np.isfinite(x + y).all():
        return None
    return Body((x + 1j * y).tolist(), complex(forwards, sideways) + own_velocity)
