"""Sensors that give one number: the distance to whatever is ahead."""

import math
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...perception import ranging
from ..fields import number_reader
from ..messages import Overlap, Unusable, frame_of, stamp_of
from ..own_car import Mounting, OwnCar
from ..paths import PathKeeper
from ..poses import is_sound, matrix_of, on_the_plane, pose_in_odometry
from ..settings import GapInput
from .sensor import BELOW_RANGE, NOT_A_NUMBER, Look, Sensor

RANGE_ANGLE = 0.5  # rad by which a single beam may be turned aside, and still count as ahead
_STRAIGHT = np.eye(4)


class BareSensor(Sensor):
    is_spatial = False

    def _look(self, message: Any, now: float, dt: float) -> Look:
        self._look_ahead(message, Mounting(_STRAIGHT, complex(self.gap.mount or 0.0)), now, dt)
        distance = self._distance(message, now)
        return Look(self.scanner.bare_frame(), distance, np.array([distance]))

    def _distance(self, message: Any, now: float) -> float:
        raise NotImplementedError

    def _unless_clear(self, value: float) -> float:
        """The value, or inf for a NaN by which this sensor says that it sees nothing."""
        if not math.isnan(value):
            return value
        if self.gap.not_a_number == "clear":
            return math.inf
        raise Unusable(f"the gap is NaN; {NOT_A_NUMBER}")


class NumberSensor(BareSensor):
    uses_frames = False

    def __init__(self, example: Any, gap: GapInput, car: OwnCar, paths: PathKeeper) -> None:
        super().__init__(example, gap, car, paths)
        self._number = number_reader(example, gap, "")

    def _distance(self, message: Any, now: float) -> float:
        return self._unless_clear(self._number(message))


class RangeSensor(BareSensor):
    def _distance(self, message: Any, now: float) -> float:
        if self._car.tree.links and self.gap.ahead is None:
            mounting = self._car.mounting(frame_of(message), self.gap, stamp_of(message), now)
            if not mounting.assumed:
                self._check_facing(mounting, RANGE_ANGLE)
        value, least, most = self._unless_clear(message.range), message.min_range, message.max_range
        if -math.inf < value < least < most and self.gap.below_range == "clear":
            return math.inf
        if math.isnan(gap := ranging.from_range(value, least, most)) and value < least:
            cause = f"the range is below its min_range; {BELOW_RANGE}"
            raise Overlap(cause, value * self.gap.scale) if value < 0 else Unusable(cause)
        if math.isnan(gap) and value > most:
            raise Unusable(
                "the range is above its max_range; set gap.field:=range if that is how this "
                "sensor says that it sees nothing"
            )
        return gap * self.gap.scale


class LeadersOdometry(BareSensor):
    def __init__(self, example: Any, gap: GapInput, car: OwnCar, paths: PathKeeper) -> None:
        super().__init__(example, gap, car, paths)
        if not self.settings.speed.type.endswith("Odometry"):
            raise InputError("the leader's Odometry gives a gap only if speed.type is Odometry too")

    def _distance(self, message: Any, now: float) -> float:
        ours, pose, frame = self._car.odometry, pose_in_odometry(message), frame_of(message)
        if ours is None or not is_sound(pose):
            raise Unusable("our Odometry or the leader's has no pose")
        if frame and ours.parent and not self._car.tree.chain(ours.parent, frame):
            raise Unusable(
                f"our Odometry is in the frame '{ours.parent}' and the leader's in "
                f"'{frame}', and no TF leads from one to the other"
            )
        leader = self._car.from_world(frame, stamp_of(message), now) @ matrix_of(pose)
        return ranging.from_place(on_the_plane(leader)[0]) * self.gap.scale
