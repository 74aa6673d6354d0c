"""Markers for rviz and numbers for rqt_plot. Nothing is computed while nobody looks."""

import math
from typing import Any

import numpy as np
from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA, Float64
from visualization_msgs.msg import Marker, MarkerArray

from ...control.watchdog import Watchdog
from ...report.words import sentence
from .. import wire

PLOTS = ("plot/gap", "plot/target_gap", "plot/speed", "plot/lead_speed", "plot/command")
_MOST_RULE_TOPICS = 64
_CAR = (4.5, 1.8, 1.4)  # m
_DASH = 12.0  # m from one road marking to the next
_BLUE, _ORANGE, _GREEN = (0.0, 0.45, 0.7, 1.0), (0.84, 0.37, 0.0, 1.0), (0.0, 0.8, 0.5, 0.8)
_ASPHALT, _WHITE = (0.25, 0.25, 0.27, 1.0), (1.0, 1.0, 1.0, 1.0)


class View:
    """The plot topics carry no stamps, so that rqt_plot puts them all on one time axis."""

    def __init__(self, node: Any) -> None:
        self._node, self._travelled = node, 0.0
        self._markers = node.create_publisher(MarkerArray, "markers", wire.SPEAK)
        self._plots = [node.create_publisher(Float64, topic, wire.SPEAK) for topic in PLOTS]

    def offer_rules(self, count: int) -> None:
        for number in range(len(self._plots) - len(PLOTS) + 1, min(count, _MOST_RULE_TOPICS) + 1):
            topic = f"plot/rule_{number}"
            self._plots.append(self._node.create_publisher(Float64, topic, wire.SPEAK))

    def publish(self, watchdog: Watchdog, frame: str, dt: float) -> None:
        watched = [bool(each.get_subscription_count()) for each in (self._markers, *self._plots)]
        if watchdog.command is None or not any(watched):
            return
        follower, scale = watchdog.follower, watchdog.follower.settings.scale
        policy, (gap, speed, lead_speed) = follower.rules.weights.policy, follower.decision.believed
        firing = policy.rule_base.firing(np.array([follower.rules.x]))[0]
        target = follower.decision.status.target_gap
        values = [gap, target, speed, lead_speed, watchdog.command.acceleration, *firing.tolist()]
        for publisher, value, wanted in zip(self._plots, values, watched[1:], strict=False):
            if wanted and math.isfinite(value):  # rqt_plot cannot scale its axes past a NaN
                publisher.publish(Float64(data=value))
        if watched[0] and math.isfinite(speed):
            strength = firing * policy.theta
            rule = sentence(policy.rule_base.rules[strength.argmax()]) if strength.any() else ""
            self._travelled += speed / scale * dt
            texts = (f"{speed:.1f} m/s", f"{lead_speed:.1f} m/s", rule or "no rule fires")
            markers = _scene(gap / scale, target / scale, self._travelled, texts, scale)
            for marker in markers:
                marker.header.frame_id = frame
            self._markers.publish(MarkerArray(markers=markers))


def _scene(
    gap: float, target: float, travelled: float, texts: tuple[str, ...], scale: float
) -> Any:
    """Our front bumper is at the origin, and the road moves under it."""

    def marker(
        name: str, kind: int, x: float, z: float, size: Any, colour: Any, text: str = ""
    ) -> Any:
        made = Marker(ns=name, type=kind, text=text)
        made.color = ColorRGBA(**dict(zip("rgba", colour, strict=True)))
        made.action = Marker.ADD if math.isfinite(x) else Marker.DELETE
        made.pose.position.x, made.pose.position.z = (
            x * scale if math.isfinite(x) else 0.0,
            z * scale,
        )
        made.pose.orientation.w = 1.0
        made.scale.x, made.scale.y, made.scale.z = (each * scale for each in size)
        return made

    half, words, letters = _CAR[0] / 2, Marker.TEXT_VIEW_FACING, (0.6, 1.6, 1.6)
    dashes = marker("road markings", Marker.CUBE_LIST, 0.0, 0.0, (4.0, 0.15, 0.02), _WHITE)
    dashes.points = [
        Point(x=(number * _DASH - travelled % _DASH) * scale, y=side * scale)
        for number in range(-1, 17)
        for side in (-1.8, 1.8)
    ]
    return [
        marker("road", Marker.CUBE, 85.0, -0.06, (230.0, 5.0, 0.1), _ASPHALT),
        dashes,
        marker("follower", Marker.CUBE, -half, _CAR[2] / 2, _CAR, _BLUE),
        marker("leader", Marker.CUBE, gap + half, _CAR[2] / 2, _CAR, _ORANGE),
        marker("target gap", Marker.CUBE, target, 0.05, (0.5, 4.0, 0.1), _GREEN),
        marker("speed", words, -half, 3.0, letters, _WHITE, texts[0]),
        marker("lead speed", words, gap + half, 3.0, letters, _WHITE, texts[1]),
        marker("strongest rule", words, 20.0, 7.0, letters, _WHITE, texts[2]),
    ]
