"""A list of objects that another node has found."""

from typing import Any

import numpy as np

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
        found = [body_of(each, mounting.transform, own) for each in OBJECT_LISTS[kind](message)]
        bodies = [each for each in found if each is not None]
        if len(bodies) < len(found):
            raise Unusable("an object in the list has no valid place or size")
        frame, distance = self.scanner.frame_of_bodies(bodies, self.settings.scale)
        return Look(frame, distance, np.array([each.corners[0].real for each in bodies]))
