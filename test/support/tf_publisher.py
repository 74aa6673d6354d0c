"""Publish, with the real tf2_msgs, a scan that is turned a quarter round and a moving map."""

import math

import rclpy
from geometry_msgs.msg import TransformStamped
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions
from tf2_msgs.msg import TFMessage


def message(parent, child, x, yaw):
    link = TransformStamped(child_frame_id=child)
    link.header.frame_id, link.transform.translation.x = parent, x
    link.transform.rotation.z, link.transform.rotation.w = math.sin(yaw / 2), math.cos(yaw / 2)
    return TFMessage(transforms=[link])


rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
node = rclpy.create_node("broadcaster")
latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
for each in (("base_link", "mast", 0.2, math.pi / 2), ("mast", "laser", 0.0, 0.0)):
    node.create_publisher(TFMessage, "/tf_static", latched).publish(message(*each))
moving = node.create_publisher(TFMessage, "/tf", 100)
node.create_timer(0.05, lambda: moving.publish(message("map", "base_link", 100.0, 0.0)))
print("latched", flush=True)
rclpy.spin(node)
