"""What messages have in common, whether they come live or from a bag."""

from typing import Any

SECOND = 10**9  # ns
END_OF_TIME = 2**31 * SECOND - 1  # the last that a stamp can hold
ODOMETRY = "nav_msgs/msg/Odometry"
TRANSFORMS = "tf2_msgs/msg/TFMessage"


def nanoseconds(stamp: Any) -> int:
    return min(int(stamp.sec * SECOND + stamp.nanosec), END_OF_TIME)


def stamp_of(message: Any) -> int:
    """That of its header in ns, or 0 if it has none."""
    return nanoseconds(message.header.stamp) if hasattr(message, "header") else 0


def set_stamp(stamp: Any, time: int) -> None:
    stamp.sec, stamp.nanosec = divmod(time, SECOND)


def frame_of(message: Any) -> str:
    return str(message.header.frame_id).lstrip("/")  # ROS 1 wrote a slash before it


def type_of(message: Any) -> str:
    """Such as sensor_msgs/msg/Range. Unrelated packages use the same short names."""
    kind = type(message)
    return getattr(kind, "__msgtype__", "") or type_name(kind)


def type_name(kind: Any) -> str:
    return f"{kind.__module__.split('.')[0]}/msg/{kind.__name__}"


class Unusable(Exception):
    """A message gives no reading. The text says why."""


class Misdirected(Unusable):
    """The sensor does not look where the car is going."""


class Overlap(Unusable):
    """A range is negative or ends inside our car, which in a simulator shows a collision."""

    def __init__(self, cause: str, distance: float) -> None:
        super().__init__(cause)
        self.distance = distance  # m
