"""The peer of the ROS benchmarks: the same messages, delivery and executor, and no work.

`ping STEPS` prints its round trips a second; `pong` answers until it is ended.
"""

import sys
import time
from functools import partial
from typing import Any

from common import new_node
from geometry_msgs.msg import AccelStamped, TwistStamped
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range

from fuzzy_speed_controller.ros.nodes.runtime import new_executor
from fuzzy_speed_controller.ros.qos import LISTEN, SPEAK

READINGS = {"speed": TwistStamped, "lead_speed": TwistStamped, "distance": Range}


def pong(node: Any, executor: Any) -> None:
    publisher, command = node.create_publisher(AccelStamped, "cmd_accel", SPEAK), AccelStamped()
    heard = set()

    def hear(topic: str, message: Any) -> None:
        heard.add(topic)
        if len(heard) == len(READINGS):
            heard.clear()
            command.header.stamp = message.header.stamp
            publisher.publish(command)

    for topic, kind in READINGS.items():
        node.create_subscription(kind, topic, partial(hear, topic), LISTEN)
    while True:
        executor.spin_once(timeout_sec=0.1)


def ping(node: Any, executor: Any, steps: int) -> None:
    kinds = {**READINGS, "/clock": Clock}
    outputs = [(node.create_publisher(kind, topic, SPEAK), kind()) for topic, kind in kinds.items()]
    times: list[float] = []

    def send() -> None:
        for publisher, message in outputs:
            publisher.publish(message)

    def hear(_: Any) -> None:
        times.append(time.perf_counter())
        send()

    node.create_subscription(AccelStamped, "cmd_accel", hear, LISTEN)
    node.create_timer(0.5, lambda: times and time.perf_counter() - times[-1] < 0.4 or send())
    while len(times) < steps:
        executor.spin_once(timeout_sec=0.1)
    print((len(times) - 101) / (times[-1] - times[100]))


if __name__ == "__main__":
    bare, spinner = new_node(sys.argv[1]), new_executor()
    spinner.add_node(bare)
    if sys.argv[1] == "pong":
        pong(bare, spinner)
    else:
        ping(bare, spinner, int(sys.argv[2]))
