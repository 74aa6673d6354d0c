"""The path that we expect to drive along. Points are complex: ahead, and to the left."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from ..base.arrays import Array, Points

# A path ahead is sampled at this many points.
VERTICES = 64
TINY = 1e-6  # m, or 1/m of curvature, which counts as none
# A car turns on no smaller radius, so a noisy yaw rate cannot curl the path up.
TIGHTEST = 6.0  # m
# The curvature is smoothed with this time constant, which steadies the far end of the path.
YAW_SMOOTHING = 0.2  # s
# A yaw rate below this may be a mere correction of the steering, and counts only if it lasts.
CORRECTION = 0.04  # rad/s
# Such a yaw rate comes to count with this time constant.
BEND_TIME = 2.0  # s
# A path's curvature is taken over this length, so that its kinks are not taken for curves.
CHORD = 6.0  # m
# A path is no circuit if its ends are farther apart than this share of its length.
CIRCUIT_SHARE = 0.1
# A road that has just bent may bend again, so the tightest curvature is forgotten only slowly.
WINDING_MEMORY = 10.0  # s
# A tighter turn is a junction's, and is remembered as this one.
WINDING_CURVATURE = 0.02  # 1/m


class Placed(NamedTuple):
    """Where points lie relative to a path."""

    along: Array  # m; negative behind us, inf where the path does not reach
    offset: Array  # m to the left
    direction: Points  # of the path there, as unit vectors
    curvature: Array  # 1/m of the path there, positive to the left


class Bends(NamedTuple):
    along: Array  # m
    curvature: Array  # 1/m there, to either side


class ExpectedPath(Protocol):
    def place(self, points: Points) -> Placed: ...

    def line(self, length: float) -> Points: ...


class Arc(NamedTuple):
    """The path of constant curvature, for a quarter of a turn at most."""

    curvature: float = 0.0  # 1/m, positive to the left
    heading: complex = 1 + 0j  # in which the sensor moves

    def place(self, points: Points) -> Placed:
        points, bend = points * self.heading.conjugate(), self.curvature
        curvature = np.full(len(points), bend)
        if abs(bend) < TINY:
            return Placed(points.real, points.imag, np.full(len(points), self.heading), curvature)
        spoke = 1 + 1j * bend * points  # from the centre, over the spoke to us
        radii = np.maximum(np.abs(spoke), TINY)
        along = np.where(spoke.real >= 0, np.angle(spoke) / bend, math.inf)
        direction = np.where(spoke.real > 0, spoke / radii, 1) * self.heading
        return Placed(along, (1 - radii) / bend, direction, curvature)

    def line(self, length: float) -> Points:
        bend = self.curvature or TINY
        along = np.linspace(0, min(length, math.pi / 2 / abs(bend)), VERTICES)
        return np.asarray(self.heading * (np.exp(1j * bend * along) - 1) / (1j * bend))


class Beside(NamedTuple):
    """A path as it looks from a sensor that is not in the middle of the car."""

    path: ExpectedPath
    aside: float  # m by which the sensor is to the left

    def place(self, points: Points) -> Placed:
        return self.path.place(points + 1j * self.aside)

    def line(self, length: float) -> Points:
        return self.path.line(length) - 1j * self.aside


class Steering:
    """Guess the path from the yaw rate. Below 1 m/s the guess straightens.

    A small yaw rate is a correction of the steering, and shows a bend only if it lasts.
    """

    def __init__(self) -> None:
        self._quick = self._slow = self._bend = 0.0  # 1/m
        self.curvature_uncertainty = 0.0  # 1/m: by how much the curvature has changed of late
        self.tightest = 0.0  # 1/m: the curvature to be ready for

    def arc(self, velocity: complex, yaw_rate: float, dt: float) -> Arc:
        speed = max(velocity.real, 1.0)
        wanted = min(max(yaw_rate / speed, -1 / TIGHTEST), 1 / TIGHTEST)
        self._quick += (wanted - self._quick) * dt / (dt + YAW_SMOOTHING)
        share, tolerance = dt / (dt + BEND_TIME), CORRECTION / speed
        self._slow += (self._quick - self._slow) * share
        self._bend += (self._quick - self._bend) * share
        self._bend = min(max(self._bend, self._quick - tolerance), self._quick + tolerance)
        fading = self.curvature_uncertainty * math.exp(-dt / BEND_TIME)
        self.curvature_uncertainty = max(abs(self._quick - self._slow), fading)
        remembered = min(self.tightest, WINDING_CURVATURE) * math.exp(-dt / WINDING_MEMORY)
        self.tightest = max(abs(self._bend), remembered)
        heading = complex(speed, velocity.imag)
        return Arc(self._bend, heading / abs(heading))


def arc_through(point: complex) -> Arc:
    return Arc(2 * point.imag / abs(point) ** 2)


class Polyline:
    """A path from abreast of us, and straight on beyond its last vertex.

    We may join it or stay as far beside it as we are, so the path is the whole strip in between.
    """

    def __init__(self, vertices: Points) -> None:
        steps = np.diff(vertices)
        self._vertices, lengths = vertices[:-1], np.abs(steps)
        self._directions, self._along = np.exp(1j * np.angle(steps)), lengths.cumsum() - lengths
        turns = np.angle(self._directions[1:] * self._directions[:-1].conj())
        self._curvatures = np.append(turns, 0.0) / np.maximum(lengths, TINY)
        self._beside = float((-vertices[0] / self._directions[0]).imag)  # m that we are to its left
        ours = self._vertices
        self._distance_terms = np.array([-2 * ours.real, -2 * ours.imag, np.abs(ours) ** 2])

    def place(self, points: Points) -> Placed:
        ours = self._vertices
        # The nearest vertex, by |v|^2 - 2 p.v: one product of matrices.
        rows = np.ones((len(points), 3))
        rows[:, 0], rows[:, 1] = points.real, points.imag
        nearest = (rows @ self._distance_terms).argmin(axis=1)
        direction = self._directions[nearest]
        local = (points - ours[nearest]) * direction.conj()
        edges = sorted((0.0, self._beside))
        offset = local.imag - np.minimum(np.maximum(local.imag, edges[0]), edges[1])
        return Placed(
            self._along[nearest] + local.real, offset, direction, self._curvatures[nearest]
        )

    def line(self, length: float) -> Points:
        ours = self._vertices + 1j * self._beside * self._directions
        return np.asarray(ours[: max(int(self._along.searchsorted(length)), 2)])

    def bends(self) -> Bends:
        """The curvature ahead, as the angle between two successive chords over their length."""
        span = max(int(self._along.searchsorted(CHORD)), 1)
        chords = self._vertices[span:] - self._vertices[:-span]
        turns = np.abs(np.angle(chords[span:] * chords[:-span].conj()))
        lengths = np.maximum(np.abs(chords[span:]), TINY)
        spacing = float(self._along[:2].sum())  # by which a curve may begin before a vertex
        return Bends(self._along[: len(turns)] - spacing, turns / lengths)


class Route:
    """A path in any frame. If it ends near its start, it is a circuit."""

    def __init__(self, vertices: Points) -> None:
        vertices = vertices[np.isfinite(vertices)]
        vertices = vertices[np.abs(np.diff(vertices, prepend=math.inf)) > TINY]
        steps = np.abs(np.diff(vertices))
        closing = abs(vertices[-1] - vertices[0]) if len(steps) > 2 else math.inf
        if len(steps) > 2 and closing <= min(2 * steps.max(), steps.sum() * CIRCUIT_SHARE):
            vertices = np.concatenate([vertices, vertices[int(closing < TINY) :]])
        self._vertices, self._steps = vertices, np.diff(vertices)
        self._along = np.concatenate([[0.0], np.abs(self._steps).cumsum()])

    def ahead(
        self, at: complex, heading: complex, reach: float, lane: float, scale: float = 1.0
    ) -> Polyline | None:
        """The next `reach` of it, as seen from a pose, at full size. None if we are not on it."""
        starts, steps = self._vertices[:-1], self._steps
        if not len(steps):
            return None
        share = np.clip(((at - starts) / steps).real, 0, 1)
        off = np.where((steps / heading).real > 0, np.abs(starts + share * steps - at), math.inf)
        # The first of equal points is taken, so a circuit's second lap still lies ahead.
        index = int(np.argmax(off <= off.min() + TINY))
        start = self._along[index] + share[index] * abs(steps[index])
        length = min(reach, self._along[-1] - start)
        if not off[index] <= lane or length < TINY:
            return None
        along = np.linspace(0, length, VERTICES)
        x, y = (
            np.interp(start + along, self._along, part)
            for part in (self._vertices.real, self._vertices.imag)
        )
        return Polyline((x + 1j * y - at) / heading / scale)
