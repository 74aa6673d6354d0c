"""Markers for rviz and numbers for rqt_plot. Nothing is computed while nobody looks."""

import math
import textwrap
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
from geometry_msgs.msg import TransformStamped
from std_msgs.msg import Float64
from visualization_msgs.msg import MarkerArray

from ...base.arrays import Array, Points
from ...control.follower import HIDDEN, REMEMBERED, Course, Decision, Status
from ...fuzzy.policy import Policy
from ...inputs.frames import VIEW_FRAME
from ...inputs.sensors.sensor import Sensor
from ...report.words import sentence
from .. import qos
from .markers import Scene, scene_markers

PLOTS = ("plot/gap", "plot/target_gap", "plot/speed", "plot/lead_speed", "plot/command")
_MOST_RULE_TOPICS = 64
_FIRING = 1e-3  # of weight times truth, below which a rule is not worth naming


class Moment(NamedTuple):
    """What there is to show of one step."""

    decision: Decision
    policy: Policy
    x: Sequence[float]  # the inputs of its rules
    seconds: float  # of driving since the last one that was shown
    tracks: Points = np.zeros(0, complex)
    course: Course | None = None  # of what the car brakes for


class View:
    """The plot topics carry no stamps, so that rqt_plot puts them all on one time axis."""

    def __init__(self, node: Any) -> None:
        self._node, self._travelled = node, 0.0
        self._frame, self._links = "", None
        self._markers = node.create_publisher(MarkerArray, "markers", qos.SPEAK)
        self._plots = [node.create_publisher(Float64, topic, qos.SPEAK) for topic in PLOTS]

    def offer_rules(self, count: int) -> None:
        for number in range(len(self._plots) - len(PLOTS) + 1, min(count, _MOST_RULE_TOPICS) + 1):
            topic = f"plot/rule_{number}"
            self._plots.append(self._node.create_publisher(Float64, topic, qos.SPEAK))

    @property
    def is_watched(self) -> bool:
        return any(each.get_subscription_count() for each in (self._markers, *self._plots))

    def publish(self, moment: Moment, sensor: Sensor) -> None:
        command, status, (gap, speed, lead_speed), *_ = moment.decision
        firing = moment.policy.rule_base.firing(np.array([moment.x]))[0]
        values = [gap, status.target_gap, speed, lead_speed, command, *firing.tolist()]
        for publisher, value in zip(self._plots, values, strict=False):
            # rqt_plot cannot scale its axes past a NaN.
            if publisher.get_subscription_count() and math.isfinite(value):
                publisher.publish(Float64(data=value))
        if self._markers.get_subscription_count() and math.isfinite(speed):
            settings = sensor.settings
            self._make_the_frame_known(settings.frame_id)
            scene = self._scene(moment, firing, sensor)
            markers = scene_markers(scene, settings.frame_id, settings.scale)
            self._markers.publish(MarkerArray(markers=markers))

    def _make_the_frame_known(self, frame: str) -> None:
        """rviz reports an error while TF has no link to its fixed frame, so we publish one."""
        if frame == self._frame or not find_spec("tf2_msgs"):
            return
        from tf2_msgs.msg import TFMessage

        link = TransformStamped(child_frame_id=self._node.resolve_topic_name(VIEW_FRAME)[1:])
        self._frame = link.header.frame_id = frame
        link.transform.rotation.w = 1.0
        links = self._links or self._node.create_publisher(TFMessage, "/tf_static", qos.LATCHED)
        links.publish(TFMessage(transforms=[link]))
        self._links = links

    def _scene(self, moment: Moment, firing: Array, sensor: Sensor) -> Scene:
        _, status, (gap, speed, lead_speed), *_ = moment.decision
        scale, lane = sensor.settings.scale, sensor.scanner.lane
        self._travelled += speed / scale * moment.seconds
        remembered, line = status.reason in (REMEMBERED, HIDDEN), lane.path.line(200)
        bumper = line[0] + lane.bumper * sensor.is_spatial  # as the sensor sees it
        course = moment.course
        coming = course is not None and course.enters_in > 0 and course.gap == gap
        remark = ", coming in" if coming else ", remembered" * remembered
        has_leader = math.isfinite(gap)
        return Scene(
            gap=gap / scale,
            target=status.target_gap / scale,
            travelled=self._travelled,
            line=line - line[0],
            corridor=lane.corridor * sensor.is_spatial,
            faint=remembered or coming,
            speed_text=f"our car\n{speed:.1f} m/s",
            leader_text=f"leader{remark}\n{lead_speed:.1f} m/s" if has_leader else "clear road",
            gap_text=f"gap {gap:.1f} m\n" * has_leader + f"target {status.target_gap:.1f} m",
            rule_text=_in_words(moment.policy, firing, status),
            detections=sensor.outlines() - bumper,
            tracks=moment.tracks - bumper,
            course=course.ends / scale - bumper if course else moment.tracks[:0],
        )


def _in_words(policy: Policy, firing: Array, status: Status) -> str:
    strength = firing * policy.theta
    if status.state in ("holding", "stopping"):
        return status.state
    if strength.max() > _FIRING:
        return textwrap.fill(sentence(policy.rule_base.rules[strength.argmax()]), 50)
    return f"steady at the {'set speed' if status.state == 'cruising' else 'target gap'}"
