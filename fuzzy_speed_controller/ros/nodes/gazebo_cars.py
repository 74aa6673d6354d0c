"""The two cars of our Gazebo world, over the bridged topics: their commands and their truth."""

from collections.abc import Callable
from functools import partial
from typing import Any

from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry

from ...gazebo.scene import CARS
from ...gazebo.script import CAR_LENGTH
from ...inputs.messages import SECOND, stamp_of
from ...world.observation import Observation
from .. import qos, wire


class GazeboCars:
    def __init__(
        self, node: Any, on_truth: Callable[[], None] = lambda: None, our_topic: str = ""
    ) -> None:
        """`our_topic` commands the follower, if it has no topic like the leader's."""
        self.time = -1.0  # s of Gazebo's clock, of `truth`
        self.truth = Observation(0.0, 0.0, 0.0)
        self._newest: dict[str, Any] = {}
        self._on_truth, self._commands = on_truth, {}
        for car in CARS:
            topics = f"{wire.GAZEBO}/{car}"
            command_topic = our_topic if our_topic and car == "follower" else f"{topics}/cmd_vel"
            self._commands[car] = node.create_publisher(Twist, command_topic, qos.SPEAK)
            take = partial(self._take, car)
            node.create_subscription(Odometry, f"{topics}/truth", take, qos.SPEAK)

    @property
    def are_listening(self) -> bool:
        return all(each.get_subscription_count() for each in self._commands.values())

    def command(self, car: str, speed: float) -> None:
        twist = Twist()
        twist.linear.x = float(speed)
        self._commands[car].publish(twist)

    def _take(self, car: str, message: Any) -> None:
        self._newest[car] = message
        ours, leader = (self._newest.get(each) for each in CARS)
        if ours and leader and stamp_of(ours) == stamp_of(leader):
            gap = leader.pose.pose.position.x - ours.pose.pose.position.x - CAR_LENGTH
            self.truth = Observation(gap, ours.twist.twist.linear.x, leader.twist.twist.linear.x)
            self.time = stamp_of(ours) / SECOND
            self._newest.clear()
            self._on_truth()
