"""The line that we expect to drive along. Points are complex: ahead, and to the left."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from ..base.arrays import Array, Points

_VERTICES = 64
_STRAIGHT = 1e-7  # 1/m


class Placed(NamedTuple):
    """Where points lie by a way."""

    along: Array  # m; negative behind us, inf where the way does not reach
    aside: Array  # m, to either side
    direction: Points  # of the way there, as unit vectors


class Way(Protocol):
    def place(self, points: Points) -> Placed: ...

    def line(self, length: float) -> Points: ...


class Arc(NamedTuple):
    """On as we are going now, for a quarter of a turn at most."""

    curvature: float = 0.0  # 1/m, positive to the left
    heading: complex = 1 + 0j  # in which the sensor moves

    def place(self, points: Points) -> Placed:
        points, bend = points / self.heading, self.curvature
        if abs(bend) < _STRAIGHT:
            return Placed(points.real, np.abs(points.imag), np.full(len(points), self.heading))
        spoke = 1 + 1j * bend * points  # from the centre, over the spoke to us
        turn = np.angle(spoke)
        along = np.where(np.abs(turn) <= math.pi / 2, turn / bend, math.inf)
        return Placed(along, np.abs((np.abs(spoke) - 1) / bend), self.heading * np.exp(1j * turn))

    def line(self, length: float) -> Points:
        bend = self.curvature or _STRAIGHT
        along = np.linspace(0, min(length, math.pi / 2 / abs(bend)), _VERTICES)
        return np.asarray(self.heading * (np.exp(1j * bend * along) - 1) / (1j * bend))


class Polyline:
    """Straight on beyond its last vertex."""

    def __init__(self, vertices: Points) -> None:
        steps = np.diff(vertices)
        self._vertices, lengths = vertices[:-1], np.abs(steps) + 1e-12
        self._directions, self._along = steps / lengths + 1e-12, lengths.cumsum() - lengths

    def place(self, points: Points) -> Placed:
        ours = self._vertices
        # The nearest vertex, by |v|^2 - 2 p.v: one product of matrices.
        pairs = np.stack([points.real, points.imag], axis=1)
        nearest = (np.abs(ours) ** 2 - 2 * pairs @ np.stack([ours.real, ours.imag])).argmin(axis=1)
        local = (points - ours[nearest]) / self._directions[nearest]
        return Placed(
            self._along[nearest] + local.real, np.abs(local.imag), self._directions[nearest]
        )

    def line(self, length: float) -> Points:
        return self._vertices[: max(int(self._along.searchsorted(length)), 2)]


class Route:
    """A path in any frame. If it ends near its start, it is a circuit."""

    def __init__(self, vertices: Points) -> None:
        vertices = vertices[np.isfinite(vertices)]
        vertices = vertices[np.abs(np.diff(vertices, prepend=math.inf)) > 1e-9]
        steps = np.abs(np.diff(vertices))
        closing = abs(vertices[-1] - vertices[0]) if len(steps) > 2 else math.inf
        if len(steps) > 2 and closing <= min(2 * steps.max(), steps.sum() / 10):
            vertices = np.concatenate([vertices, vertices[int(closing < 1e-9) :]])
        self._vertices, self._steps = vertices, np.diff(vertices)
        self._along = np.concatenate([[0.0], np.abs(self._steps).cumsum()])

    def ahead(self, at: complex, heading: complex, reach: float, lane: float) -> Polyline | None:
        """The next `reach` of it, as seen from a pose. Nothing, if we are not on it."""
        starts, steps = self._vertices[:-1], self._steps
        if not len(steps):
            return None
        share = np.clip(((at - starts) / steps).real, 0, 1)
        off = np.where((steps / heading).real > 0, np.abs(starts + share * steps - at), math.inf)
        # Of equals the first, which leaves a circuit's second lap to look ahead into.
        index = int(np.argmax(off <= off.min() + 1e-6))
        start = self._along[index] + share[index] * abs(steps[index])
        length = min(reach, self._along[-1] - start)
        if not off[index] <= lane or length < lane / 10:
            return None
        along = np.linspace(0, length, _VERTICES)
        x, y = (
            np.interp(start + along, self._along, part)
            for part in (self._vertices.real, self._vertices.imag)
        )
        line = (x + 1j * y - at) / heading
        # We are never quite on it, and get there only after a while.
        return Polyline(line - line[0] * np.maximum(1 - along / (4 * lane), 0))
