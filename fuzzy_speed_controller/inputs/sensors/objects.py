"""A list of objects that another node has found."""

from typing import Any

import numpy as np

from ...perception.estimate import HARDEST
from ..messages import Unusable, frame_of, type_of
from .listed import OBJECT_LISTS, RADAR_TRACKS, body_of
from .sensor import RADAR_ANGLE, Look, Sensor


class ObjectSensor(Sensor):
    def _look(self, message: Any, now: float, dt: float) -> Look:
        mounting, kind = self._anywhere(message, now), type_of(message)
        if kind == RADAR_TRACKS and not self._car.is_world(frame_of(message), now):
            self._check_facing(mounting, RADAR_ANGLE)
        elif mounting.assumed and frame_of(message) and not self.doubts:
            self.doubts.append(mounting.account)  # such a list may as well be on a map
        velocity = self._look_ahead(message, mounting, now, dt)
        own = velocity if kind == RADAR_TRACKS else 0j
        listed = list(OBJECT_LISTS[kind](message))
        found = [body_of(each, mounting.transform, own) for each in listed]
        bodies = [each for each in found if each is not None]
        if len(bodies) < len(found):
            raise Unusable("an object in the list has no valid place or size")
        frame, distance = self.scanner.frame_of_bodies(bodies, self.settings.scale)
        places = np.array([complex(*each.pose[:2]) for each in listed])
        on_the_map = self._car.is_world(frame_of(message), now)  # where a car may well come to rest
        return Look(frame, distance, places, HARDEST * dt * dt * on_the_map)
