"""Which objects keep their place, so that posts and parked cars leave the tracks to traffic."""

import cmath
from collections import deque

import numpy as np

from ..base.arrays import Mask, Points

# An object must keep its place for this long. A shorter time takes a walker for a post.
MEMORY = 0.5  # s
TOLERANCE = 0.3  # m by which it may stray across our path, and five times that along it


class Background:
    """Every length is a full-size car's."""

    def __init__(self) -> None:
        self._time = 0.0  # s
        self._at, self._heading = 0j, 1 + 0j  # of the sensor, by dead reckoning
        self._past: deque[tuple[float, Points]] = deque()  # the objects' middles on that map

    def move(self, velocity: complex, yaw_rate: float, dt: float) -> None:
        half_turn = cmath.rect(1.0, yaw_rate * dt / 2)
        self._time += dt
        self._at += velocity * dt * self._heading * half_turn
        self._heading *= half_turn * half_turn

    def stands(self, middles: Points) -> Mask:
        """Which of these, as the sensor sees them, lie where an object lay a moment ago."""
        past = self._past
        past.append((self._time, self._at + middles * self._heading))
        while len(past) > 1 and self._time - past[1][0] >= MEMORY:
            past.popleft()
        offsets = middles[:, None] - (past[0][1] - self._at) / self._heading
        near = (np.abs(offsets.imag) < TOLERANCE) & (np.abs(offsets.real) < 5 * TOLERANCE)
        return np.asarray(near.any(axis=1))
