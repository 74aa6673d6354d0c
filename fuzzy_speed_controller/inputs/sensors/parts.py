"""Some sensors send one reading as several messages with one stamp."""

from collections import deque
from typing import Any

from ...base.arrays import Array
from ..messages import stamp_of
from ..own_car import Mounting, OwnCar
from ..paths import PathKeeper
from ..settings import GapInput
from .sensor import Sensor

MOST_PARTS = 4  # of one reading, and readings in which their number is remembered


class SensorInParts(Sensor):
    """Its stream holds a tuple of messages for each reading.

    A reading waits for as many parts as the last ones had, or until the next one begins.
    """

    def __init__(self, example: Any, gap: GapInput, car: OwnCar, paths: PathKeeper) -> None:
        super().__init__(example, gap, car, paths)
        self._stamp, self._heard = 0, 0.0  # ns, and s by the listener's clock
        self._parts: list[Any] = []
        self._is_waiting = False
        self._counts = deque([1], MOST_PARTS)

    def take(self, message: Any, now: float) -> None:
        stamp, content = stamp_of(message), self._content
        if not (stamp and stamp == self._stamp):
            self._hand_on()
            self._counts.append(len(self._parts))
            self._stamp, self._heard, self._parts, self._is_waiting = stamp, now, [], True
        is_a_copy = any(content(each) == content(message) for each in self._parts)
        if not is_a_copy and len(self._parts) < MOST_PARTS:
            self._parts.append(message)
        if len(self._parts) >= max(self._counts):
            self._hand_on()

    def read(self, message: Any, now: float, dt: float) -> float:
        return super().read(message if isinstance(message, tuple) else (message,), now, dt)

    def _content(self, message: Any) -> object:
        """What a message holds, so that a copy can be told from a part."""
        raise NotImplementedError

    def _hand_on(self) -> None:
        if self._is_waiting:
            self.messages.add(self._stamp, tuple(self._parts), self._heard)
        self._is_waiting = False


def from_the_first(mounting: Mounting, first: Mounting) -> Array:
    """The transform of a part's points to the first part's origin, as two radars share a topic."""
    transform, shift = mounting.transform.copy(), mounting.position - first.position
    transform[:2, 3] += shift.real, shift.imag
    return transform
