"""relay_node: stands in for ros_gz_bridge where there is no ROS installation.

It reads the bridge's YAML file, and knows only the types that our own world uses.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ...base.errors import InputError, inside, unknown
from ...base.schema import setting
from ...files.yaml_io import read_yaml
from ...gazebo import installation
from ...inputs.fields import load_type
from .. import qos
from .runtime import SettingsNode


def _copy(source: Any, target: Any, *names: str) -> None:
    for name in names:
        setattr(target, name, getattr(source, name))


def _labels(gz: Any, ros: Any) -> dict[str, str]:
    """Copy the header, and return the further names that Gazebo keeps in it."""
    labels = {each.key: each.value[0] for each in gz.header.data if each.value}
    ros.header.stamp.sec, ros.header.stamp.nanosec = gz.header.stamp.sec, gz.header.stamp.nsec
    ros.header.frame_id = labels.get("frame_id", "").replace("::", "/")
    return labels


def _clock(gz: Any, ros: Any) -> None:
    ros.clock.sec, ros.clock.nanosec = gz.sim.sec, gz.sim.nsec


def _twist(source: Any, target: Any) -> None:
    _copy(source.linear, target.linear, *"xyz")
    _copy(source.angular, target.angular, *"xyz")


def _odometry(gz: Any, ros: Any) -> None:
    ros.child_frame_id = _labels(gz, ros).get("child_frame_id", "")
    _copy(gz.pose.position, ros.pose.pose.position, *"xyz")
    _copy(gz.pose.orientation, ros.pose.pose.orientation, *"xyzw")
    _twist(gz.twist, ros.twist.twist)


def _scan(gz: Any, ros: Any) -> None:
    _labels(gz, ros)
    _copy(gz, ros, "angle_min", "angle_max", "range_min", "range_max")
    ros.angle_increment = gz.angle_step
    middle_row = math.floor(gz.vertical_count / 2) * gz.count
    ros.ranges = gz.ranges[middle_row : middle_row + gz.count]


def _number(source: Any, target: Any) -> None:
    target.data = source.data


_CONVERSIONS: dict[str, Callable[[Any, Any], None]] = {
    "GZ_TO_ROS gz.msgs.Clock": _clock,
    "GZ_TO_ROS gz.msgs.Odometry": _odometry,
    "GZ_TO_ROS gz.msgs.LaserScan": _scan,
    "GZ_TO_ROS gz.msgs.Int32": _number,
    "ROS_TO_GZ gz.msgs.Int32": _number,
    "ROS_TO_GZ gz.msgs.Twist": _twist,
}
_KEYS = ("ros_topic_name", "gz_topic_name", "ros_type_name", "gz_type_name", "direction")


@dataclass(frozen=True)
class RelaySettings:
    config_file: str = setting("", "The bridge's YAML file.")


class RelayNode(SettingsNode[RelaySettings]):
    def __init__(self) -> None:
        super().__init__("relay_node", RelaySettings())
        self._gazebo = installation.transport().Node()
        self._is_open = True
        path = Path(self.settings.config_file)
        with inside(path):
            entries = read_yaml(path)
            if not isinstance(entries, list):
                raise InputError("expected a list of topics")
            for number, entry in enumerate(entries, start=1):
                with inside(f"entry {number}"):
                    if not (isinstance(entry, dict) and entry.keys() >= set(_KEYS)):
                        raise InputError(f"needs the keys {', '.join(_KEYS)}")
                    self._connect(*(str(entry[key]) for key in _KEYS))

    def _connect(
        self, ros_topic: str, gz_topic: str, ros_name: str, gz_name: str, direction: str
    ) -> None:
        if not (convert := _CONVERSIONS.get(f"{direction} {gz_name}")):
            raise InputError(unknown("conversion", f"{direction} {gz_name}", _CONVERSIONS))
        ros_type, gz_type = load_type(ros_name), installation.message_type(gz_name)
        gazebo = self._gazebo
        if direction == "GZ_TO_ROS":
            publisher = self.create_publisher(ros_type, ros_topic, qos.SPEAK)
            forward = partial(self._forward, convert, ros_type, publisher)
            gazebo.subscribe(gz_type, gz_topic, forward)
        else:
            forward = partial(self._forward, convert, gz_type, gazebo.advertise(gz_topic, gz_type))
            self.create_subscription(ros_type, ros_topic, forward, qos.SPEAK)

    def _forward(
        self, convert: Callable[[Any, Any], None], kind: Any, publisher: Any, message: Any
    ) -> None:
        if self._is_open:
            convert(message, converted := kind())
            publisher.publish(converted)

    def close(self) -> None:
        self._is_open = False
        super().close()
