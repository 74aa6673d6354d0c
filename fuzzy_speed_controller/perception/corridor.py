"""The gap from the points of a scan or a cloud: to the nearest thing in our way, or the leader.

Points are complex, ahead of the sensor and to its left, in real units.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Mask, Points
from .walls import wall_directions
from .way import Arc, Placed, Way

# Lengths and accelerations are a full-size car's.
_OBJECT = 2.5  # m about its nearest point, within which an object is found again
_DRIVEN = 6.0  # m that an object must cover to be taken for a leader
_CRUMB, _MOST_CRUMBS = 1.0, 200  # m between the points of a trail
_TIGHTEST, _CORNERING = 6.0, 8.0  # m of radius; m/s^2
_CLOSE, _CLOSE_TIME = 4.0, 0.7  # m and s, within which any wall in the corridor counts
_ACROSS = math.sin(math.radians(35))
_SMOOTHING, _PATIENCE, _TAKING_OVER = 0.2, 1.0, 0.3  # s


class Movement(NamedTuple):
    """Of the sensor, in its own frame."""

    velocity: complex = 0j  # m/s
    yaw_rate: float = 0.0  # rad/s


class Widths(NamedTuple):
    corridor: float  # m: what is inside it is in our way
    lane: float  # m: a leader is kept while it is inside this
    scale: float


class _Followed:
    """An object, and the trail that it has left, in our frame as it is now."""

    def __init__(self, at: complex, velocity: complex) -> None:
        self.at, self.velocity, self.trail = at, velocity, np.array([at])
        self.driven = self.unseen = 0.0

    def move(self, movement: Movement, dt: float) -> None:
        turn = cmath.exp(-1j * movement.yaw_rate * dt)
        shift = movement.velocity * dt / cmath.sqrt(turn)
        self.at = (self.at + self.velocity * dt - shift) * turn
        self.trail, self.velocity = (self.trail - shift) * turn, self.velocity * turn
        self.unseen += dt

    def see(self, at: complex, scale: float) -> None:
        moved = at - self.at + self.velocity * self.unseen
        self.driven += (moved * at.conjugate()).real / abs(at)  # away from us
        self.velocity += (at - self.at) / (self.unseen + 2 * _SMOOTHING)
        self.at, self.unseen = at, 0.0
        if abs(at - self.trail[-1]) > _CRUMB * scale:
            self.trail = np.append(self.trail[-_MOST_CRUMBS:], at)

    def beside_its_trail(self) -> float:
        """How far we are from where it drove; 0 until we have come to that."""
        return float(np.abs(self.trail).min()) if self.trail[0].real < 0 else 0.0


class Corridor:
    def __init__(self) -> None:
        self.way: Way = Arc()
        self._curvature, self._nearer_for = 0.0, 0.0
        self._followed: _Followed | None = None

    def gap(
        self,
        points: Points,
        beam: float,
        movement: Movement,
        path: Way | None,
        widths: Widths,
        dt: float,
    ) -> float:
        """`beam` is the angle between a scan's beams. It is 0 for a cloud, which has no walls."""
        speed, scale = abs(movement.velocity), widths.scale
        arc = self._arc(movement, scale, dt)
        self.way = path or arc
        placed = self.way.place(points)
        walls = wall_directions(points, beam, scale)
        blocking = (placed.along > 0) & (placed.aside <= widths.corridor / 2)
        if path is None:  # far off, our line is too unsure to mind a wall that runs along it
            across = np.abs((walls / placed.direction).imag) >= _ACROSS * np.abs(walls)
            blocking &= across | (placed.along < _CLOSE * scale + _CLOSE_TIME * speed)
        found = self._find_again(points, walls == 0, movement, scale, dt)
        leader_gap = math.inf
        if found is not None and self._followed and self._followed.driven > _DRIVEN * scale:
            aside, others = float(placed.aside[found].min()), blocking & ~found & (walls == 0)
            if self._has_left(aside, bool(others.any()), path is not None, speed, widths):
                self._followed = None
            else:
                leader_gap = float(placed.along[found].min()) if path else abs(self._followed.at)
                if path is None and aside > widths.corridor / 2:
                    blocking &= walls == 0  # the road bends where the leader went
        return min(leader_gap, self._nearest(points, placed, blocking, found, walls, movement, dt))

    def _arc(self, movement: Movement, scale: float, dt: float) -> Arc:
        speed, most = max(movement.velocity.real, scale), 1 / (_TIGHTEST * scale)
        curvature = min(max(movement.yaw_rate / speed, -most), most)
        self._curvature += (curvature - self._curvature) * dt / (dt + _SMOOTHING)
        heading = complex(speed, min(max(movement.velocity.imag, -speed / 2), speed / 2))
        return Arc(self._curvature, heading / abs(heading))

    def _find_again(
        self, points: Points, eligible: Mask, movement: Movement, scale: float, dt: float
    ) -> Mask | None:
        """The points of the object that is being followed."""
        if (followed := self._followed) is None:
            return None
        followed.move(movement, dt)
        found: Mask = eligible & (np.abs(points - followed.at) < _OBJECT * scale)
        if found.any():
            own = points[found]
            followed.see(complex(own[np.abs(own).argmin()]), scale)
            return found
        if followed.unseen > _PATIENCE or followed.driven <= _DRIVEN * scale:
            self._followed = None
        return None

    def _has_left(
        self, aside: float, other_ahead: bool, on_a_path: bool, speed: float, widths: Widths
    ) -> bool:
        """Without a path, a bend and a change of lane look alike until we get there."""
        assert self._followed
        half, at = widths.lane / 2, self._followed.at
        if at.real <= 0 or (other_ahead and aside > half):
            return True
        if on_a_path:
            return aside > half
        radius = max(_TIGHTEST * widths.scale, speed * speed / (_CORNERING * widths.scale))
        off_any_road = aside > half + abs(at) ** 2 / (2 * radius)
        return off_any_road or (aside > half and self._followed.beside_its_trail() > half)

    def _nearest(
        self,
        points: Points,
        placed: Placed,
        blocking: Mask,
        found: Mask | None,
        walls: Points,
        movement: Movement,
        dt: float,
    ) -> float:
        """The gap to what is in the corridor, which is followed from now on if it stays nearest."""
        along = np.where(blocking, placed.along, math.inf)
        if not np.isfinite(along).any():
            self._nearer_for = 0.0
            return math.inf
        index, followed = int(along.argmin()), self._followed
        nearer = followed is not None and abs(points[index]) < abs(followed.at)
        other = found is None or not found[index]
        self._nearer_for = self._nearer_for + dt if nearer and other else 0.0
        if not walls[index] and (followed is None or self._nearer_for > _TAKING_OVER):
            self._followed = _Followed(complex(points[index]), movement.velocity)
        return float(along[index])
