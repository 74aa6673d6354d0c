"""The points of a PointCloud2 or a RadarScan, as the rows x, y and z."""

from typing import Any

import numpy as np

from ..perception.ground import Coordinates

_FORMATS = {7: "f4", 8: "f8"}  # by PointField's datatype


def cloud_points(message: Any) -> Coordinates | None:
    """None if it is malformed, or if no point of it is a number."""
    order = ">" if message.is_bigendian else "<"
    fields = {field.name: field for field in message.fields}
    if not (message.width and message.height):
        return np.zeros((3, 0), np.float32)
    shape = message.height, message.width
    strides = max(message.row_step, message.width * message.point_step), message.point_step
    if not 0 < message.height * message.width * message.point_step <= len(message.data):
        return None
    try:
        columns: list[Any] = [
            np.ndarray(shape, order + _FORMATS[f.datatype], message.data, f.offset, strides)
            for f in (fields[name] for name in "xyz")
        ]
    except (KeyError, TypeError, ValueError):
        return None
    points = np.array(columns, np.float32).reshape(3, -1)
    return None if np.isnan(points[0]).all() else points


def radar_points(message: Any) -> Coordinates:
    polar = [(each.range, each.azimuth, each.elevation) for each in message.returns]
    ranges, azimuths, elevations = np.array(polar, np.float32).reshape(-1, 3).T
    level = ranges * np.cos(elevations)
    return np.array(
        [level * np.cos(azimuths), level * np.sin(azimuths), ranges * np.sin(elevations)]
    )
