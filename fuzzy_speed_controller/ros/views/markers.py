"""The scene for rviz. Our front bumper is at the origin, and the road moves under it."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker

from ...base.arrays import Points
from .car_shape import LENGTH, Colour, car_triangles

_ROAD_LENGTH = 200.0  # m
_ROAD_WIDTH = 5.0  # m
_LANE_WIDTH = 3.6  # m
_DASH_SPACING = 12.0  # m
_DASH_LENGTH = 4.0  # m
_ABOVE_CARS = 1.6  # m, at which detections and tracks are not hidden by the leader
_FAINT = 0.35  # opacity
_STATIONS = np.linspace(-24, _ROAD_LENGTH, 57).tolist()  # m, between which the road is straight

_BLUE = (0.1, 0.5, 1.0, 1.0)
_ORANGE = (1.0, 0.5, 0.05, 1.0)
_GREEN = (0.1, 1.0, 0.4, 1.0)
_ASPHALT = (0.5, 0.51, 0.54, 1.0)
_WHITE = (1.0, 1.0, 1.0, 1.0)
_YELLOW = (1.0, 0.85, 0.2, 1.0)
_RED = (1.0, 0.25, 0.25, 1.0)
_CYAN = (0.3, 0.9, 1.0, 1.0)
_PINK = (1.0, 0.3, 0.9, 1.0)
_INK = (0.1, 0.1, 0.1, 1.0)
_BLUE_INK = (0.0, 0.3, 0.7, 1.0)
_ORANGE_INK = (0.7, 0.27, 0.0, 1.0)


class Scene(NamedTuple):
    """Lengths are at full size."""

    gap: float  # inf on a clear road
    target: float
    travelled: float
    line: Points  # that we expect to drive along
    corridor: float  # its width; 0 without a scan or a cloud
    faint: bool  # the leader is only remembered, or not yet in our lane
    speed_text: str
    leader_text: str
    gap_text: str
    rule_text: str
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


class _Drawing:
    """Makes markers. Places are at full size: along the line, and aside to its left."""

    def __init__(self, line: Points, frame: str, scale: float) -> None:
        self._line, self._frame, self._scale = line, frame, scale

    def marker(self, name: str, kind: int, size: Any, colour: Colour) -> Any:
        made = Marker(ns=name, type=kind, lifetime=Duration(sec=1))  # so it goes when we do
        made.header.frame_id, made.pose.orientation.w = self._frame, 1.0
        made.color = ColorRGBA(**dict(zip("rgba", colour, strict=True)))
        made.scale.x, made.scale.y, made.scale.z = (each * self._scale for each in size)
        return made

    def at(self, made: Any, along: float, height: float, aside: float = 0.0) -> Any:
        if not math.isfinite(along):
            made.action = Marker.DELETE
            return made
        place, direction = _pose_at(self._line, along) if along > 0 else (complex(along), 1 + 0j)
        place, half_turn = (place + 1j * direction * aside) * self._scale, direction**0.5
        position, orientation = made.pose.position, made.pose.orientation
        position.x, position.y, position.z = place.real, place.imag, height * self._scale
        orientation.w, orientation.z = half_turn.real, half_turn.imag
        return made

    def through(self, made: Any, places: list[tuple[float, float]], height: float) -> Any:
        for along, aside in places:
            place, direction = _pose_at(self._line, along)
            place = (place + 1j * direction * aside) * self._scale
            made.points.append(Point(x=place.real, y=place.imag, z=height * self._scale))
        made.action = Marker.ADD if places else Marker.DELETE
        return made

    def dots(self, name: str, kind: int, size: Any, colour: Colour, places: Points) -> Any:
        made, height = self.marker(name, kind, size, colour), _ABOVE_CARS * self._scale
        made.points = [Point(x=p.real, y=p.imag, z=height) for p in (places * self._scale).tolist()]
        made.action = Marker.ADD if made.points else Marker.DELETE
        return made

    def car(self, name: str, colour: Colour, rear: float) -> Any:
        made = self.marker(name, Marker.TRIANGLE_LIST, (1, 1, 1), colour)
        made.points, made.colors = car_triangles(colour)
        return self.at(made, rear + LENGTH / 2, 0.0)

    def words(self, name: str, text: str, colour: Colour, place: tuple[float, float, float]) -> Any:
        """The scale's x is the width of a space."""
        size = 0.62 + 0.036 * max(place[0] + 4, 0.0)  # as legible far off
        made = self.marker(name, Marker.TEXT_VIEW_FACING, (0.42 * size, size, size), colour)
        made.text = text
        return self.at(made, *place)

    def road(self, travelled: float) -> list[Any]:
        edge = _ROAD_WIDTH / 2
        tiles = [
            corner
            for a, b in pairwise(_STATIONS)
            for corner in ((a, -edge), (b, -edge), (b, edge), (a, -edge), (b, edge), (a, edge))
        ]
        asphalt = self.marker("road", Marker.TRIANGLE_LIST, (1 / self._scale,) * 3, _ASPHALT)
        asphalt.colors = [asphalt.color] * len(tiles)  # which rviz does not darken
        first = _STATIONS[0] + _DASH_SPACING - travelled % _DASH_SPACING
        dashes = [
            (start + end, side * _LANE_WIDTH / 2)
            for start in np.arange(first, _ROAD_LENGTH - _DASH_LENGTH, _DASH_SPACING).tolist()
            for side in (-1, 1)
            for end in (0, _DASH_LENGTH)
        ]
        markings = self.marker("road markings", Marker.LINE_LIST, (0.12, 0, 0), _WHITE)
        return [self.through(asphalt, tiles, -0.05), self.through(markings, dashes, 0.02)]

    def corridor(self, width: float) -> Any:
        left = [(along, width / 2) for along in _STATIONS if along >= 0 and width]
        outline = [*left[::-1], *((along, -aside) for along, aside in left)]
        made = self.marker("corridor", Marker.LINE_STRIP, (0.06, 0, 0), _YELLOW)
        return self.through(made, outline, 0.03)


def scene_markers(scene: Scene, frame: str, scale: float) -> list[Any]:
    draw = _Drawing(scene.line, frame, scale)
    leader = (*_ORANGE[:3], _FAINT) if scene.faint else _ORANGE
    target_line = draw.marker("target gap", Marker.LINE_LIST, (0.3, 0, 0), _GREEN)
    posts = draw.marker("target posts", Marker.CUBE_LIST, (0.2, 0.2, 1.6), _GREEN)
    gate = [(scene.target, side * _ROAD_WIDTH / 2) for side in (-1, 1)]
    return [
        *draw.road(scene.travelled),
        draw.corridor(scene.corridor),
        draw.car("follower", _BLUE, -LENGTH),
        draw.car("leader", leader, scene.gap),
        draw.through(target_line, gate, 0.1),
        draw.through(posts, gate, 0.8),
        draw.dots("detections", Marker.SPHERE_LIST, (0.2, 0.2, 0.2), _RED, scene.detections),
        draw.dots("tracks", Marker.CUBE_LIST, (0.1, 0.1, 1.6), _CYAN, scene.tracks),
        draw.dots("braking for", Marker.SPHERE_LIST, (0.6, 0.6, 0.6), _PINK, scene.course[:1]),
        draw.dots("its course", Marker.LINE_LIST, (0.3, 0, 0), _PINK, scene.course),
        # The words stand beside the road and above the horizon, wherever the leader is.
        draw.words("speed", scene.speed_text, _BLUE_INK, (-2.0, 0.8, 5.2)),
        draw.words("gap", scene.gap_text, _INK, (4.0, 1.5, -6.5)),
        draw.words("lead speed", scene.leader_text, _ORANGE_INK, (8.0, 2.4, 7.5)),
        draw.words("strongest rule", scene.rule_text, _INK, (6.0, 7.9, 0.0)),
    ]
