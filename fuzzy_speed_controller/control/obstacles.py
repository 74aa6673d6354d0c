"""The objects that a Python simulator passes, as a frame of detections."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..perception.detection import Frame
from ..perception.objects import Body
from ..perception.ranging import FARTHEST
from ..perception.scanner import LANE, Geometry, Scanner
from .settings import ControlSettings


@dataclass(frozen=True)
class Obstacle:
    """A road user or a thing, in our axes: x points ahead from our front bumper, and y to the left.

    `x` and `y` are its middle, in m. `vx` and `vy` are its velocity over the ground in m/s, which
    is else estimated. Its `length` lies along its `heading`, in rad from our own to the left.
    """

    x: float
    y: float
    vx: float | None = None
    vy: float | None = None
    length: float = 4.5
    width: float = 1.8
    heading: float = 0.0


def _body(it: Obstacle) -> Body | None:
    """None if its place or size is no number. A velocity that is none is estimated."""
    if not abs(it.x) + abs(it.y) + abs(it.length) + abs(it.width) + abs(it.heading) < FARTHEST:
        return None
    middle, ahead = complex(it.x, it.y), cmath.rect(0.5, it.heading)
    along, across = ahead * it.length, 1j * ahead * it.width
    rear, front = middle - along, middle + along
    velocity = complex(math.nan if it.vx is None else it.vx, math.nan if it.vy is None else it.vy)
    return Body((rear - across, front - across, front + across, rear + across), velocity)


def look_at(
    obstacles: Iterable[Obstacle],
    scanner: Scanner,
    motion: tuple[float, float],
    settings: ControlSettings,
    dt: float,
) -> tuple[Frame | None, float, str]:
    """The frame, the gap, and why that is NaN if it is. `motion` is our speed and yaw rate."""
    speed, yaw_rate = motion
    if not abs(yaw_rate) < FARTHEST:
        return None, math.nan, f"invalid yaw rate: {yaw_rate:g}"
    bodies = []
    for each in obstacles:
        if (body := _body(each)) is None:
            return None, math.nan, f"invalid object: {each}"
        bodies.append(body)
    scale, corridor = settings.scale, settings.corridor
    geometry = Geometry(
        corridor, max(LANE * scale, corridor), scale=scale, body=settings.body_width
    )
    scanner.move(complex(speed if abs(speed) < FARTHEST else 0.0), yaw_rate, None, geometry, dt)
    return *scanner.frame_of_bodies(bodies, scale), ""
