"""The example world as other people might write it. The first argument names the variant."""

import math
import os
import sys

import numpy as np
import rclpy
from geometry_msgs.msg import Twist
from helpers import ROOT
from nav_msgs.msg import Odometry
from rcl_interfaces.msg import SetParametersResult
from rclpy.signals import SignalHandlerOptions
from rclpy.time import Time
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Bool
from std_srvs.srv import Empty, SetBool, Trigger

sys.path.insert(0, str(ROOT / "examples"))
from my_world import MyWorld

ANGLES = np.linspace(-0.15, 0.15, 61)
BUMPER = 2.0  # m from the lidar
SCAN_PRESET = f"""
/**/controller_node:
  ros__parameters:
    sync: latest
    speed: {{topic: odom, type: nav_msgs/msg/Odometry}}
    gap: {{topic: scan, type: sensor_msgs/msg/LaserScan, offset: {BUMPER}}}
    lead_speed: {{topic: ""}}
    output: {{topic: cmd_vel, type: geometry_msgs/msg/Twist}}
"""


class Scanning(MyWorld):
    """It sends a scan and an Odometry, takes a Twist, and tells of collisions."""

    target = None

    def connect(self):
        self.scan = self.create_publisher(LaserScan, "scan", 10)
        self.odom = self.create_publisher(Odometry, "odom", 10)
        self.collision = self.create_publisher(Bool, "world/collision", 10)
        self.create_subscription(Twist, "cmd_vel", self.obey, 10)

    def reset(self, request, reply):
        self.target = None
        return super().reset(request, reply)

    def obey(self, command):
        self.target = command.linear.x
        if not self.pace:
            self.step()

    def step(self):
        if self.target is not None:
            self.acceleration = min(max((self.target - self.speed) / self.dt, -8.0), 4.0)
        super().step()

    def publish(self):
        odom, distance = Odometry(), self.gap + BUMPER
        odom.twist.twist.linear.x = self.speed
        hits = (np.abs(np.tan(ANGLES) * distance) < 0.9) & (distance > 0)
        scan = LaserScan(ranges=np.where(hits, distance / np.cos(ANGLES), math.inf).tolist())
        scan.angle_min, scan.angle_increment = ANGLES[0], ANGLES[1] - ANGLES[0]
        scan.range_min, scan.range_max = 0.1, 250.0
        odom.header.stamp = scan.header.stamp = Time(seconds=self.time).to_msg()
        self.odom.publish(odom)
        self.scan.publish(scan)
        self.collision.publish(Bool(data=self.gap < 0))


class Bare(MyWorld):
    """Its reset is an Empty under another name, its clock runs on, and it has no parameters."""

    time = 100.0

    def declare_parameters(self, namespace, parameters, *rest, **more):
        if parameters[0][0] == "gap":
            return []
        return super().declare_parameters(namespace, parameters, *rest, **more)

    def create_service(self, kind, name, *rest, **more):
        kind, name = (Empty, "start_again") if kind is Trigger else (kind, name)
        return super().create_service(kind, name, *rest, **more)

    def reset(self, _request, reply):
        self.gap, self.speed, self.lead_speed, self.acceleration = 55.0, 12.0, 10.0, 0.0
        self.publish()
        return reply


class Sluggish(MyWorld):
    """Its commands act gradually, so its scores are not those of our own world."""

    def step(self):
        wanted = self.acceleration
        self.acceleration = self.force = (
            getattr(self, "force", 0.0) * (self.time > 0) * 0.8 + wanted * 0.2
        )
        super().step()
        self.acceleration = wanted


class Stumbling(MyWorld):
    """It runs freely, and lurches five steps ahead in every other episode, as after a stall."""

    resets = 0

    def reset(self, request, reply):
        self.resets += 1
        return super().reset(request, reply)

    def step(self):
        for _ in range(5 if self.resets % 2 and self.time == 2 * self.dt else 1):
            super().step()


class Tripping(MyWorld):
    """It runs freely, and gets one step ahead of us, once, while the car is fast."""

    has_tripped = False

    def step(self):
        if self.time == 2 * self.dt and self.speed > 12 and not self.has_tripped:
            self.has_tripped = True
            print("tripping", flush=True)
            super().step()
        super().step()


class Unsteady(Tripping):
    """Behind a leader at 6 m/s, it also gets two steps ahead late in every episode."""

    def step(self):
        for _ in range(3 if self.time == 50 * self.dt and self.lead_speed == 6 else 1):
            super().step()


class Dying(MyWorld):
    """It dies between two episodes, when it is told where the second one starts."""

    has_run = False

    def connect(self):
        super().connect()
        self.add_on_set_parameters_callback(self.die_after_an_episode)

    def die_after_an_episode(self, _parameters):
        if self.has_run:
            print("dying", flush=True)
            os._exit(1)
        return SetParametersResult(successful=True)

    def step(self):
        self.has_run = True
        super().step()


class Deaf(MyWorld):
    def connect(self):
        super().connect()
        self.destroy_subscription(next(each for each in self.subscriptions if "cmd" in each.topic))


class Unstamped(MyWorld):
    def publish(self):
        self.time = 0.0
        super().publish()


class Refusing(MyWorld):
    def reset(self, request, reply):
        reply = super().reset(request, reply)
        reply.success, reply.message = False, "the map is not loaded"
        return reply


class Switched(MyWorld):
    def create_service(self, kind, *rest, **more):
        return super().create_service(SetBool if kind is Trigger else kind, *rest, **more)


if __name__ == "__main__":
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    rclpy.spin(globals()[sys.argv[1]]())
