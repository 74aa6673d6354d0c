"""Markers for rviz and numbers for rqt_plot. Nothing is computed while nobody looks."""

import math
import textwrap
from typing import Any

import numpy as np
from std_msgs.msg import Float64
from visualization_msgs.msg import MarkerArray

from ...base.arrays import Array
from ...control.follower import HIDDEN, REMEMBERED, Status
from ...control.watchdog import Watchdog
from ...fuzzy.policy import Policy
from ...report.words import sentence
from .. import qos
from ..adapters.ranges import RangeFinder
from .markers import Scene, scene_markers

PLOTS = ("plot/gap", "plot/target_gap", "plot/speed", "plot/lead_speed", "plot/command")
_MOST_RULE_TOPICS = 64
_FIRING = 1e-3  # of weight times truth, below which a rule is not worth naming


class View:
    """The plot topics carry no stamps, so that rqt_plot puts them all on one time axis."""

    def __init__(self, node: Any) -> None:
        self._node, self._travelled = node, 0.0
        self._markers = node.create_publisher(MarkerArray, "markers", qos.SPEAK)
        self._plots = [node.create_publisher(Float64, topic, qos.SPEAK) for topic in PLOTS]

    def offer_rules(self, count: int) -> None:
        for number in range(len(self._plots) - len(PLOTS) + 1, min(count, _MOST_RULE_TOPICS) + 1):
            topic = f"plot/rule_{number}"
            self._plots.append(self._node.create_publisher(Float64, topic, qos.SPEAK))

    def publish(self, watchdog: Watchdog, finder: RangeFinder, dt: float) -> None:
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
            self._travelled += speed / scale * dt
            remembered = follower.decision.status.reason in (REMEMBERED, HIDDEN)
            texts = (
                f"{speed:.1f} m/s",
                f"{lead_speed:.1f} m/s{', remembered' * remembered}",
                _in_words(policy, firing, follower.decision.status),
            )
            lane = finder.scanner.lane
            line = lane.way.line(200)
            corridor = lane.corridor if finder.is_spatial else 0.0
            bumper = line[0] + lane.bumper * finder.is_spatial  # as the sensor sees it
            tracks = [each.position for each in follower.perception.tracker.tracks]
            scene = Scene(
                gap / scale,
                target / scale,
                self._travelled,
                line - line[0],
                corridor,
                remembered,
                texts,
                detections=finder.outlines() - bumper,
                tracks=np.array(tracks, complex) - bumper,
            )
            markers = scene_markers(scene, finder.settings.frame_id, scale)
            self._markers.publish(MarkerArray(markers=markers))


def _in_words(policy: Policy, firing: Array, status: Status) -> str:
    strength = firing * policy.theta
    if status.state in ("holding", "stopping"):
        return status.state
    if strength.max() > _FIRING:
        return textwrap.fill(sentence(policy.rule_base.rules[strength.argmax()]), 50)
    return f"steady at the {'set speed' if status.state == 'cruising' else 'target gap'}"
