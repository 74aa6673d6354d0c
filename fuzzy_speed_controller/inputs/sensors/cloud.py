"""A cloud of points from a lidar, a depth camera or a radar."""

import math
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...perception.ground import LOWEST, SPARSE, Coordinates, Obstacles, obstacles
from ...perception.segments import CLOUD_BEAM, as_scan
from ..messages import Misdirected, Unusable, frame_of, type_of
from ..own_car import Mounting
from ..poses import FROM_OPTICAL
from .parts import SensorInParts, from_the_first
from .points import CLOUDS, RADAR_SCAN
from .sensor import NOT_A_NUMBER, RADAR_ANGLE, Look

SAMPLE = 1000  # points that are looked at to tell a cloud's axes
CAMERA_SPREAD = 2.0  # A camera sees no farther aside than this times the depth.
NEARLY_ALL = 0.9  # of a cloud's points, or of a sensor's readings
_X = 0
_Z = 2


class CloudSensor(SensorInParts):
    _depth_axis: int | None = None  # as the points have last shown it
    _has_seen_ahead = False
    _readings = _with_road = 0

    def _content(self, message: Any) -> object:
        try:
            return frame_of(message), CLOUDS[type_of(message)](message).tobytes()
        except Unusable as cause:
            return str(cause)

    def _look(self, message: Any, now: float, dt: float) -> Look:
        gap, scale, first = self.gap, self.settings.scale, message[0]
        parts = [self._returns(CLOUDS[type_of(each)](each)) for each in message]
        samples = [each[:, :: each.shape[1] // SAMPLE + 1] for each in parts]
        mountings = [self._mounting(*each, now) for each in zip(message, samples, strict=True)]
        mounting, on_the_car = mountings[0], not self._car.is_world(frame_of(first), now)
        self._look_ahead(first, mounting, now, dt)
        placed = [
            _at_full_size(part, from_the_first(own, mounting), gap.scale, scale)
            for part, own in zip(parts, mountings, strict=True)
        ]
        points = placed[0] if len(placed) == 1 else np.hstack(placed)
        self.cloud = obstacles(points, self._body / scale, gap.floor * gap.scale / scale)
        if on_the_car and self.cloud.ground < -LOWEST:
            raise Unusable("the cloud's ground lies above the sensor: are its axes upside down?")
        scan = as_scan(self.cloud.points) * scale
        frame, distance = self.scanner.frame(scan, CLOUD_BEAM, scale, planar=False)
        self._weigh_the_evidence(self.cloud, distance == math.inf, mounting.transform, on_the_car)
        return Look(frame, distance, np.hstack(samples)[0].astype(float), points=scan)

    def _returns(self, points: Coordinates) -> Coordinates:
        """Some lidars send (0, 0, 0) for no return. By REP 117, only +inf means a clear beam."""
        blank = (points[0] == 0) & (points[1] == 0) & (points[2] == 0)
        sums = points[0] + points[1] + points[2]
        if points.size and (blank | ~(sums > -math.inf)).all():
            all_nan = bool(np.isnan(sums).all())
            if not (all_nan and self.gap.not_a_number == "clear"):
                advice = f"; {NOT_A_NUMBER}" if all_nan else ""
                raise Unusable(
                    f"no point of the cloud is a return: all are 0, NaN or too close{advice}"
                )
        return points[:, ~blank] if blank.any() else points

    def _mounting(self, message: Any, sample: Coordinates, now: float) -> Mounting:
        mounting = self._anywhere(message, now)
        if type_of(message) == RADAR_SCAN:
            self._check_facing(mounting, RADAR_ANGLE)
        elif not self._car.is_world(frame_of(message), now):
            mounting = self._by_its_depth(mounting, sample)
        return mounting

    def _by_its_depth(self, mounting: Mounting, sample: Coordinates) -> Mounting:
        """A camera's points lie about its line of sight, whatever its frame says that to be."""
        if np.isfinite(sample[0]).sum() >= SPARSE:
            along_x, along_z = (_share_about(axis, sample) for axis in (_X, _Z))
            if max(along_x, along_z) > NEARLY_ALL and min(along_x, along_z) < 0.5:
                self._depth_axis = _X if along_x > along_z else _Z
        said = int(mounting.transform[0, :3].argmax())
        if {said, self._depth_axis} != {_X, _Z} or mounting.transform[0, said] < math.cos(
            RADAR_ANGLE
        ):
            return mounting
        self.assumptions.append(
            f"the cloud's frame has {'xyz'[said]} ahead, but its points have their depth along "
            f"{'zyx'[said]}, which is used"
        )
        turn = FROM_OPTICAL if said == _X else FROM_OPTICAL.T
        return mounting._replace(transform=mounting.transform @ turn)

    def _weigh_the_evidence(
        self, cloud: Obstacles, clear: bool, transform: Array, on_the_car: bool
    ) -> None:
        """A sensor that has always shown the road ahead must show it for the road to be clear."""
        shows_road = cloud.sees_ahead and not math.isnan(cloud.ground)
        if clear and not shows_road and self._with_road > NEARLY_ALL * self._readings:
            raise Unusable("the cloud no longer shows the road ahead")
        self._readings += clear or shows_road
        self._with_road += shows_road
        self._has_seen_ahead = self._has_seen_ahead or cloud.sees_ahead or not clear
        if self._has_seen_ahead:
            return
        if on_the_car and max(transform[0, _X], transform[0, _Z]) < math.cos(RADAR_ANGLE):
            raise Misdirected(f"{self.gap.topic} does not face forwards: it has no point ahead")
        self.assumptions.append(
            "the cloud has never had a point ahead, which is taken for a clear road"
        )


def _at_full_size(points: Coordinates, transform: Array, unit: float, scale: float) -> Coordinates:
    full_size = (transform[:3] / scale).astype(np.float32)
    placed: Coordinates = np.einsum("ij,jn->in", full_size[:, :3] * np.float32(unit), points)
    placed += full_size[:, 3:]
    return placed


def _share_about(axis: int, sample: Coordinates) -> float:
    """Of the points, those that lie in a camera's view along an axis."""
    sample = sample[:, np.isfinite(sample[0])]
    return float(np.mean(CAMERA_SPREAD * sample[axis] >= np.abs(sample).max(axis=0)))
