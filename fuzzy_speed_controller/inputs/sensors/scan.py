"""A planar LaserScan."""

import math
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...perception.ranging import Fan
from ..messages import Misdirected, Unusable
from .sensor import BELOW_RANGE, Look, Sensor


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
        points, otherwise = fan.returns(ranges * self.gap.scale, self._body)
        frame, found = self.scanner.frame(points, abs(message.angle_increment), self.settings.scale)
        distance = otherwise if found == math.inf or otherwise == -math.inf else found
        if math.isnan(distance) and _is_short(ranges, message).any():
            raise Unusable(f"the beams ahead read below range_min; {BELOW_RANGE}")
        if math.isnan(distance):
            raise Unusable("no beam ahead gives a range beyond our own bumper (gap.offset)")
        return Look(frame, distance, np.abs(points))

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


def _is_short(ranges: Array, message: Any) -> Any:
    return (ranges > -math.inf) & ((ranges < message.range_min) | (ranges <= 0))
