"""A planar LaserScan."""

import math
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...perception.ranging import Fan
from ..messages import Misdirected, Overlap, Unusable
from .sensor import BELOW_RANGE, NOT_A_NUMBER, Look, Sensor


class ScanSensor(Sensor):
    _fan: tuple[tuple[object, ...], Fan] | None = None  # and what it was worked out from

    def _look(self, message: Any, now: float, dt: float) -> Look:
        mounting = self._on_the_car(message, now)
        self._look_ahead(message, mounting, now, dt)
        fan, ranges = self._fan_of(message, mounting.transform), np.array(message.ranges, float)
        if not fan.looks_ahead:
            raise Misdirected(f"{self.gap.topic} does not face forwards: no beam points ahead")
        if self.gap.below_range == "clear":
            ranges[_is_short(ranges, message)] = math.inf
        if self.gap.not_a_number == "clear":
            ranges[np.isnan(ranges)] = math.inf
        hits, otherwise = fan.returns(ranges * self.gap.scale, self._body)
        is_ahead = hits.real > self._body
        points = beside = hits[is_ahead]
        if self._car.commanded_curvature is not None:
            beside = fan.beside(hits, self._body, self._car.is_moving)
        beam, scale = abs(message.angle_increment), self.settings.scale
        frame, found = self.scanner.frame(points, beam, scale, beside=beside)
        distance = otherwise if found == math.inf or otherwise == -math.inf else found
        if math.isnan(distance):
            raise _why_blind(ranges, message, fan.nearest_ahead(hits))
        return Look(frame, distance, np.where(is_ahead, hits.real, math.nan), points=points)

    def _fan_of(self, message: Any, transform: Array) -> Fan:
        first, step, count = message.angle_min, message.angle_increment, len(message.ranges)
        unit, corridor = self.gap.scale, self._geometry().corridor
        limits = message.range_min * unit, message.range_max * unit, corridor
        key = first, step, count, limits, transform.tobytes()
        if self._fan is None or self._fan[0] != key:
            angles = first + step * np.arange(count)
            ahead, left = transform[:2, :2] @ [np.cos(angles), np.sin(angles)]
            self._fan = key, Fan(ahead + 1j * left, *limits)
        return self._fan[1]


def _why_blind(ranges: Array, message: Any, nearest: float) -> Unusable:
    """`nearest` is the distance to the nearest return straight ahead, or inf."""
    cause = "no beam ahead gives a range beyond our own bumper (gap.offset)"
    if _is_short(ranges, message).any():
        cause = f"the beams ahead read below range_min; {BELOW_RANGE}"
    elif np.isnan(ranges).any():
        cause = f"the beams ahead read NaN; {NOT_A_NUMBER}"
    return Overlap(cause, nearest) if nearest < math.inf else Unusable(cause)


def _is_short(ranges: Array, message: Any) -> Any:
    return (ranges > -math.inf) & ((ranges < message.range_min) | (ranges <= 0))
