"""Passes messages between a world under far/ and the controller, and mishandles some."""

import random
from collections import deque
from functools import partial

import rclpy
from geometry_msgs.msg import AccelStamped, TwistStamped
from rclpy.signals import SignalHandlerOptions
from sensor_msgs.msg import Range

chance = random.Random(0).random


def relay(publisher, earlier, message):
    luck = chance()
    if luck < 0.002:
        print("dropped", flush=True)
    else:
        publisher.publish(message)
    if luck > 0.9:
        print("repeated", flush=True)
        publisher.publish(message)
    if 0.5 < luck < 0.6 and earlier:  # from up to 150 steps ago, often an earlier episode
        print("delayed", flush=True)
        publisher.publish(earlier[int(chance() * len(earlier))])
    earlier.append(message)


if __name__ == "__main__":
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("relay")
    for kind, source, target in (
        (Range, "far/distance", "distance"),
        (TwistStamped, "far/speed", "speed"),
        (TwistStamped, "far/lead_speed", "lead_speed"),
        (AccelStamped, "cmd_accel", "far/cmd_accel"),
    ):
        onward = node.create_publisher(kind, target, 10)
        node.create_subscription(kind, source, partial(relay, onward, deque(maxlen=150)), 10)
    print("ready", flush=True)
    rclpy.spin(node)
