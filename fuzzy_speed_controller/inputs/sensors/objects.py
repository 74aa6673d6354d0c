"""A list of objects that another node has found."""

from typing import Any

import numpy as np

from ...perception.estimate import HARDEST
from ..messages import Unusable, frame_of, type_of
from ..own_car import Mounting
from .listed import OBJECT_LISTS, RADAR_TRACKS, body_of
from .parts import SensorInParts, from_the_first
from .sensor import RADAR_ANGLE, Look


class ObjectSensor(SensorInParts):
    def _content(self, message: Any) -> object:
        return frame_of(message), repr(list(OBJECT_LISTS[type_of(message)](message)))

    def _look(self, message: Any, now: float, dt: float) -> Look:
        first, kind = message[0], type_of(message[0])
        mountings = [self._mounting(each, now) for each in message]
        velocity = self._look_ahead(first, mountings[0], now, dt)
        own = velocity if kind == RADAR_TRACKS else 0j
        bodies, places = [], []
        for part, mounting in zip(message, mountings, strict=True):
            transform = from_the_first(mounting, mountings[0])
            for listed in OBJECT_LISTS[kind](part):
                if (body := body_of(listed, transform, own)) is None:
                    raise Unusable("an object in the list has no valid place or size")
                bodies.append(body)
                places.append(complex(*listed.pose[:2]))
        frame, distance = self.scanner.frame_of_bodies(bodies, self.settings.scale)
        on_the_map = self._car.is_world(frame_of(first), now)  # where a car may well come to rest
        return Look(frame, distance, np.array(places), HARDEST * dt * dt * on_the_map)

    def _mounting(self, message: Any, now: float) -> Mounting:
        mounting = self._anywhere(message, now)
        if type_of(message) == RADAR_TRACKS and not self._car.is_world(frame_of(message), now):
            self._check_facing(mounting, RADAR_ANGLE)
        elif mounting.assumed and frame_of(message) and not self.assumptions:
            self.assumptions.append(mounting.account)  # Such a list may as well be on a map.
        return mounting
