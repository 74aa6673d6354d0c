"""A process that speaks one simulator's topics, rates, units and traps: NAME is its argument.

A leader drives steadily and then stops. It prints the state before the leader brakes and at the
end, as JSON. After each gap it waits a moment for the answer, so a busy machine only slows it.
"""

import json
import math
import sys
import time
from collections import namedtuple

import numpy as np
import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data as best_effort
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan, PointCloud2, PointField, Range
from std_msgs.msg import Float32

Sim = namedtuple("Sim", "scale lead_speed speed_hz gap_hz clock speed gap command")
SIMS = {
    "gazebo": Sim(1, 10, 50, 10, True, "odom", "scan", "cmd_vel"),
    "turtlebot3": Sim(0.1, 0.15, 30, 5, True, "odom", "scan", "cmd_vel"),
    "ros2_controllers": Sim(
        1, 10, 50, 10, True,
        "ackermann_steering_controller/odometry", "distance",
        "ackermann_steering_controller/reference",
    ),
    "f1tenth": Sim(0.1, 1.5, 250, 250, False, "ego_racecar/odom", "scan", "drive"),
    "carla": Sim(
        1, 12, 20, 20, True,
        "carla/ego_vehicle/speedometer", "carla/ego_vehicle/radar_front",
        "carla/ego_vehicle/ackermann_cmd",
    ),
    "autoware": Sim(
        1, 12, 40, 10, False,
        "vehicle/status/velocity_status", "distance", "control/command/control_cmd",
    ),
}  # fmt: skip
SCANS = {  # first angle, last angle, beams, least and most range, distance to the bumper
    "gazebo": (-1.4, 1.4, 641, 0.08, 100.0, 0.0),
    "turtlebot3": (0.0, 6.28, 360, 0.12, 3.5, 0.0),
    "f1tenth": (-2.35, 2.35, 1080, 0.0, 30.0, 0.15),
}
BRAKES_AT, ENDS_AT = 25, 50  # s


def command_type(name):
    if name in ("gazebo", "turtlebot3", "ros2_controllers"):
        return Twist if name == "gazebo" else TwistStamped
    from sim_test_msgs import msg

    return {"f1tenth": msg.AckermannDriveStamped, "carla": msg.AckermannDrive}.get(
        name, msg.Control
    )


def speed_message(name, speed):
    if name == "carla":
        return Float32(data=speed)
    if name == "autoware":
        from sim_test_msgs.msg import VelocityReport

        return VelocityReport(longitudinal_velocity=speed)
    message = Odometry()
    message.twist.twist.linear.x = speed
    return message


def gap_message(name, gap, scale):
    if name in SCANS:  # the leader ahead, and a wall on either side that is nearer than it
        first, last, beams, least, most, bumper = SCANS[name]
        angles = np.linspace(first, last, beams)
        ranges = 3 * scale / np.maximum(np.abs(np.sin(angles)), 1e-9)
        ahead = (np.cos(angles) > 0) & (np.abs(np.tan(angles)) * (gap + bumper) < 0.9 * scale)
        ranges = np.where(ahead, (gap + bumper) / np.cos(angles), ranges)
        ranges[ranges > most] = most if name == "f1tenth" else math.inf
        limits = {"range_min": least, "range_max": most, "angle_min": first, "angle_max": last}
        return LaserScan(ranges=ranges.tolist(), angle_increment=angles[1] - angles[0], **limits)
    if name == "carla":  # the leader, the road surface and a car in the next lane
        points = np.array([[gap + 0.4, 0.2, -0.8], [3, 0, -2], [2, 3.5, -1]], np.float32)
        fields = [
            PointField(name=n, offset=4 * i, datatype=7, count=1) for i, n in enumerate("xyz")
        ]
        data = np.pad(points, ((0, 0), (0, 4))).tobytes()
        return PointCloud2(height=1, width=3, fields=fields, point_step=28, data=data)
    return Range(range=gap, max_range=200.0)


class Double:
    def __init__(self, name):
        self.name, self.sim, self.node = name, SIMS[name], rclpy.create_node("simulator")
        self.now = 100.0 if self.sim.clock else time.time()
        self.speed = self.target = self.lead_speed = float(self.sim.lead_speed)
        self.gap = (3.5 * self.sim.scale + 1.5 * self.speed) * 1.4
        self.asked, self.force, self.answers, self.steering = [0.0] * 4, 0.0, 0, 0.0
        self.publishers = {}
        kind = command_type(name)
        self.node.create_subscription(kind, self.sim.command, self.on_command, best_effort)

    def on_command(self, message):
        self.answers += 1
        if self.name == "autoware":  # reads the acceleration alone
            assert message.longitudinal.is_defined_acceleration
            self.asked[-1] = message.longitudinal.acceleration
            self.steering = message.lateral.steering_tire_angle
        elif self.name in ("carla", "f1tenth"):
            drive = getattr(message, "drive", message)
            self.target, self.steering = drive.speed, drive.steering_angle
        elif self.name != "ros2_controllers" or -1 < self.now - message.header.stamp.sec < 2:
            twist = getattr(message, "twist", message)
            self.target, self.steering = twist.linear.x, twist.angular.z

    def send(self, topic, message):
        if topic not in self.publishers:
            qos = best_effort if topic == self.sim.gap else 10
            self.publishers[topic] = self.node.create_publisher(type(message), topic, qos)
        stamp = (
            message.header.stamp if hasattr(message, "header") else getattr(message, "clock", None)
        )
        if stamp:
            stamp.sec, stamp.nanosec = divmod(round(self.now * 1e9), 10**9)
        self.publishers[topic].publish(message)

    def sense(self, with_gap):
        if self.sim.clock:
            self.send("/clock", Clock())
        self.send(self.sim.speed, speed_message(self.name, self.speed))
        if with_gap:
            answers, deadline = self.answers, time.monotonic() + 0.2
            self.send(self.sim.gap, gap_message(self.name, self.gap, self.sim.scale))
            while self.answers == answers and time.monotonic() < deadline:
                rclpy.spin_once(self.node, timeout_sec=0.02)
            rclpy.spin_once(self.node, timeout_sec=0)

    def acceleration(self, dt):
        if self.name == "autoware":
            self.asked.append(self.asked[-1])
            self.force += (self.asked.pop(0) - self.force) * dt / 0.1
            return self.force
        assert self.target >= 0, "a negative speed would reverse"
        if self.name == "carla" and self.target == 0:
            assert self.speed < 0.5, "a speed of 0 is an emergency stop"
            return -8.0
        return (self.target - self.speed) / 0.25

    def run(self):
        sim, dt, report = self.sim, 1 / self.sim.speed_hz, {"least_gap": math.inf}
        steering = command_type(self.name)()
        part = getattr(steering, "twist", getattr(steering, "drive", steering))
        holder = getattr(part, "angular", getattr(part, "lateral", part))
        names = ("z", "steering_angle", "steering_tire_angle")
        setattr(holder, next(name for name in names if hasattr(holder, name)), 0.25)
        while not (self.answers and self.steering):
            self.now += dt
            self.send("steering", steering)
            self.sense(with_gap=True)
        for step in range(ENDS_AT * sim.speed_hz):
            self.speed = max(self.speed + self.acceleration(dt) * dt, 0.0)
            if step == BRAKES_AT * sim.speed_hz:
                report["following"] = {"gap": self.gap, "speed": self.speed}
            if step > BRAKES_AT * sim.speed_hz:
                self.lead_speed = max(self.lead_speed - 1.5 * sim.scale * dt, 0.0)
            self.gap += (self.lead_speed - self.speed) * dt
            self.now += dt
            report["least_gap"] = min(report["least_gap"], self.gap)
            self.sense(with_gap=step % (sim.speed_hz // sim.gap_hz) == 0)
        return report | {"gap": self.gap, "speed": self.speed, "steering": self.steering}


if __name__ == "__main__":
    rclpy.init()
    print("RESULT", json.dumps(Double(sys.argv[1]).run()))
