"""The scene for rviz. Our front bumper is at the origin, and the road moves under it."""

import math
from typing import Any, NamedTuple

import numpy as np
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker

from ...base.arrays import Points

_CAR = (4.5, 1.8, 1.4)  # m
_DASH, _LENGTH = 12.0, 200.0  # m from one road marking to the next; of the road
_BLUE, _ORANGE, _GREEN = (0.0, 0.45, 0.7, 1.0), (0.84, 0.37, 0.0, 1.0), (0.1, 1.0, 0.4, 1.0)
_ASPHALT, _WHITE, _YELLOW = (0.25, 0.25, 0.27, 1.0), (1.0, 1.0, 1.0, 1.0), (1.0, 0.85, 0.2, 1.0)
_RED, _CYAN, _PINK = (1.0, 0.25, 0.25, 1.0), (0.3, 0.9, 1.0, 1.0), (1.0, 0.3, 0.9, 1.0)
_ABOVE_CARS = 1.6  # m, at which detections and tracks are not hidden by the leader
_FAINT = 0.35  # opacity


class Scene(NamedTuple):
    """Lengths are at full size."""

    gap: float  # inf on a clear road
    target: float
    travelled: float
    line: Points  # that we expect to drive along
    corridor: float  # its width; 0 without a scan or a cloud
    faint: bool  # the leader is only remembered, or not yet in our lane
    texts: tuple[str, str, str]  # our speed, the leader's, the strongest rule
    detections: Points  # the outlines of all that the sensor shows
    tracks: Points  # where the nearest point of each tracked object is believed to be
    course: Points  # where the object that we brake for is, and is expected to go; or empty


def _pose_at(line: Points, along: float) -> tuple[complex, complex]:
    """A point on the line, or straight on from either end, and the direction there."""
    steps = np.diff(line)
    ends = np.abs(steps).cumsum()
    index = min(int(ends.searchsorted(along)), len(steps) - 1)
    direction = complex(steps[index] / (abs(steps[index]) or 1.0)) or 1 + 0j
    return complex(line[index + 1] + (along - ends[index]) * direction), direction


def scene_markers(scene: Scene, frame: str, scale: float) -> list[Any]:
    line = scene.line

    def marker(name: str, kind: int, size: Any, colour: Any) -> Any:
        made = Marker(ns=name, type=kind, lifetime=Duration(sec=1))  # so it goes when we do
        made.header.frame_id, made.pose.orientation.w = frame, 1.0
        made.color = ColorRGBA(**dict(zip("rgba", colour, strict=True)))
        made.scale.x, made.scale.y, made.scale.z = (each * scale for each in size)
        return made

    def at(made: Any, along: float, height: float, aside: float = 0.0) -> Any:
        if not math.isfinite(along):
            made.action = Marker.DELETE
            return made
        place, direction = _pose_at(line, along) if along > 0 else (complex(along), 1 + 0j)
        place, half = (place + 1j * direction * aside) * scale, direction**0.5
        position, orientation = made.pose.position, made.pose.orientation
        position.x, position.y, position.z = place.real, place.imag, height * scale
        orientation.w, orientation.z = half.real, half.imag
        return made

    def through(made: Any, places: list[tuple[float, float]], height: float) -> Any:
        for along, aside in places:
            place, direction = _pose_at(line, along)
            place = (place + 1j * direction * aside) * scale
            made.points.append(Point(x=place.real, y=place.imag, z=height * scale))
        return made

    def dots(name: str, kind: int, size: Any, colour: Any, places: Points) -> Any:
        made, height = marker(name, kind, size, colour), _ABOVE_CARS * scale
        made.points = [Point(x=p.real, y=p.imag, z=height) for p in (places * scale).tolist()]
        made.action = Marker.ADD if made.points else Marker.DELETE
        return made

    def words(name: str, along: float, height: float, aside: float, text: str) -> Any:
        size = 0.9 + 0.025 * (along if math.isfinite(along) else 0.0)  # as legible far off
        made = marker(name, Marker.TEXT_VIEW_FACING, (0.35 * size, size, size), _WHITE)
        made.text = text
        return at(made, along, height + size, aside)

    stations = np.linspace(-12, _LENGTH, 54).tolist()
    tiles = [
        corner
        for a, b in zip(stations, stations[1:], strict=False)
        for corner in ((a, -2.5), (b, -2.5), (b, 2.5), (a, -2.5), (b, 2.5), (a, 2.5))
    ]
    dashes = [
        (number * _DASH - scene.travelled % _DASH + end, side)
        for number in range(17)
        for side in (-1.8, 1.8)
        for end in (0, 4)
    ]
    edge = [(along, scene.corridor / 2) for along in stations if along > 0]
    outline = [*edge[::-1], *((along, -aside) for along, aside in edge)]
    corridor = through(marker("corridor", Marker.LINE_STRIP, (0.1, 0, 0), _YELLOW), outline, 0.03)
    corridor.action = Marker.ADD if scene.corridor else Marker.DELETE
    gate = [(scene.target, side) for side in (-2.6, 2.6)]
    half, leader = _CAR[0] / 2, (*_ORANGE[:3], _FAINT) if scene.faint else _ORANGE
    return [
        through(marker("road", Marker.TRIANGLE_LIST, (1 / scale,) * 3, _ASPHALT), tiles, -0.02),
        through(marker("road markings", Marker.LINE_LIST, (0.15, 0, 0), _WHITE), dashes, 0.02),
        corridor,
        at(marker("follower", Marker.CUBE, _CAR, _BLUE), -half, _CAR[2] / 2),
        at(marker("leader", Marker.CUBE, _CAR, leader), scene.gap + half, _CAR[2] / 2),
        at(marker("target gap", Marker.CUBE, (0.6, 5.2, 0.2), _GREEN), scene.target, 0.1),
        through(marker("target posts", Marker.CUBE_LIST, (0.35, 0.35, 2.6), _GREEN), gate, 1.3),
        dots("detections", Marker.SPHERE_LIST, (0.35, 0.35, 0.35), _RED, scene.detections),
        dots("tracks", Marker.CUBE_LIST, (0.25, 0.25, 3.2), _CYAN, scene.tracks),
        dots("braking for", Marker.SPHERE_LIST, (1.2, 1.2, 1.2), _PINK, scene.course[:1]),
        dots("its course", Marker.LINE_LIST, (0.3, 0, 0), _PINK, scene.course),
        words("speed", -half, 1.2, 0.0, scene.texts[0]),
        words("lead speed", scene.gap + half, 2.4, 0.0, scene.texts[1]),
        words("strongest rule", 8.0, 8.5, 0.0, scene.texts[2]),
    ]
