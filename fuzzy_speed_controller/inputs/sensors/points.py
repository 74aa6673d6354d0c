"""The points of a cloud or a RadarScan, as the rows x, y and z."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...perception.ground import Coordinates
from ..messages import Unusable

_FORMATS = {7: "f4", 8: "f8"}  # by PointField's datatype


def _cloud(message: Any) -> Coordinates:
    order = ">" if message.is_bigendian else "<"
    fields = {field.name: field for field in message.fields}
    if not (message.width and message.height):
        return np.zeros((3, 0), np.float32)
    shape = message.height, message.width
    strides = max(message.row_step, message.width * message.point_step), message.point_step
    if not 0 < message.height * message.width * message.point_step <= len(message.data):
        raise Unusable("the cloud is malformed: it has less data than its size says")
    try:
        columns: list[Any] = [
            np.ndarray(shape, order + _FORMATS[f.datatype], message.data, f.offset, strides)
            for f in (fields[name] for name in "xyz")
        ]
    except (KeyError, TypeError, ValueError):
        raise Unusable("the cloud is malformed: it has no floating-point x, y and z") from None
    return np.array(columns, np.float32).reshape(3, -1)


def _old_cloud(message: Any) -> Coordinates:
    return np.array([(each.x, each.y, each.z) for each in message.points], "f4").reshape(-1, 3).T


def _radar(message: Any) -> Coordinates:
    polar = [(each.range, each.azimuth, each.elevation) for each in message.returns]
    ranges, azimuths, elevations = np.array(polar, np.float32).reshape(-1, 3).T
    level = ranges * np.cos(elevations)
    return np.array(
        [level * np.cos(azimuths), level * np.sin(azimuths), ranges * np.sin(elevations)]
    )


RADAR_SCAN = "radar_msgs/msg/RadarScan"
CLOUDS: dict[str, Callable[[Any], Coordinates]] = {
    "sensor_msgs/msg/PointCloud2": _cloud,
    "sensor_msgs/msg/PointCloud": _old_cloud,
    RADAR_SCAN: _radar,
}
