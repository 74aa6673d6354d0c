"""A car for rviz, as coloured triangles. rviz would shade its own boxes nearly black."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA

Colour = tuple[float, float, float, float]
Corner = tuple[float, float, float]

LENGTH = 4.5  # m
_GLASS = (0.75, 0.88, 0.95)
_TYRE = (0.12, 0.12, 0.12)
_LAMP = (1.0, 0.1, 0.1)
# The share of the light on the rear, the right side, the front, the left side and the top.
_LIGHT = (0.85, 0.7, 0.85, 0.7, 1.0)


def _block(
    x: tuple[float, float], y: tuple[float, float], z: tuple[float, float], taper: float = 0.0
) -> list[list[Corner]]:
    """The faces that `_LIGHT` lists, anticlockwise from outside. The top is `taper` m shorter."""
    (rear, front), (right, left), (bottom, top) = x, y, z
    plan = [(rear, left), (rear, right), (front, right), (front, left)]
    low = [(along, aside, bottom) for along, aside in plan]
    high = [(along + (taper if along == rear else -taper), aside, top) for along, aside in plan]
    return [*([low[a], low[b], high[b], high[a]] for a, b in pairwise((0, 1, 2, 3, 0))), high]


def _faces(paint: tuple[float, ...]) -> Iterator[tuple[list[Corner], list[float]]]:
    end = LENGTH / 2
    parts = [
        (_block((-end, end), (-0.9, 0.9), (0.3, 0.9)), paint),
        (_block((-1.7, 1.1), (-0.8, 0.8), (0.9, 1.35), taper=0.5), _GLASS),
        (_block((-1.2, 0.6), (-0.8, 0.8), (1.35, 1.42)), paint),
    ]
    for side in (-1, 1):
        lamp, tyre = ((side * y - 0.15, side * y + 0.15) for y in (0.65, 0.78))
        parts.append((_block((-end - 0.02, -end), lamp, (0.65, 0.82)), _LAMP))
        parts += [
            (_block((x - 0.33, x + 0.33), tyre, (0.0, 0.6), 0.1), _TYRE) for x in (-1.35, 1.35)
        ]
    for faces, colour in parts:
        for face, light in zip(faces, _LIGHT, strict=True):
            yield face, [each * light for each in colour]


@cache
def car_triangles(colour: Colour) -> tuple[list[Any], list[Any]]:
    """A marker's points, about the car's middle on the road, and the colour of each."""
    points, colours = [], []
    for face, (red, green, blue) in _faces(colour[:3]):
        for x, y, z in (face[corner] for corner in (0, 1, 2, 0, 2, 3)):
            points.append(Point(x=x, y=y, z=z))
            colours.append(ColorRGBA(r=red, g=green, b=blue, a=colour[3]))
    return points, colours
