"""Pair up readings that arrive one by one into observations that belong together."""

import math
from collections import deque

from ..world.observation import Observation

NAMES = ("gap", "speed", "lead_speed")
GAP, SPEED, LEAD_SPEED = range(len(NAMES))
SAME_INSTANT = 2_000_000  # ns within which stamps are one. More mispairs a fast sensor's.
WAITING = 16  # readings of one input that wait for the others. Fewer allows for less delay.

Stamped = tuple[int, Observation]


class Synchronizer:
    """An observation is one reading of each input, all with the same stamp."""

    def __init__(self, with_lead_speed: bool) -> None:
        count = len(NAMES) if with_lead_speed else LEAD_SPEED
        self._waiting: list[deque[tuple[int, float]]] = [
            deque(maxlen=WAITING) for _ in range(count)
        ]

    def add(self, source: int, stamp: int, value: float) -> Stamped | None:
        """The gap's stamp and the observation, if this reading completes one."""
        self._waiting[source].appendleft((stamp, value))
        found = []
        for readings in self._waiting:
            for reading in readings:
                if abs(reading[0] - stamp) < SAME_INSTANT:
                    found.append(reading)
                    break
            else:
                return None
        for readings, used in zip(self._waiting, found, strict=True):
            while readings.pop() is not used:  # what came before it will never be wanted
                pass
        lead_speed = found[LEAD_SPEED][1] if len(found) > LEAD_SPEED else math.nan
        return found[GAP][0], Observation(found[GAP][1], found[SPEED][1], lead_speed)
