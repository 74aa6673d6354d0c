"""A process that speaks one simulator's topics, rates, units and traps: NAME is its argument.

A leader drives steadily and then brakes as hard as it can. It prints the state before that and at
the end, as JSON. After each gap it waits a moment for the answer, so a busy machine only slows it.
Further arguments are ROS's own, so its topics can be remapped.
"""

import functools
import json
import math
import sys
import time
from collections import deque, namedtuple

import numpy as np
import rclpy
from double_sensors import LIDARS, radar, scan
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data as best_effort
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range
from std_msgs.msg import Float32

Sim = namedtuple("Sim", "scale lead_speed braking speed_hz gap_hz clock speed gap command")
SIMS = {
    "gazebo": Sim(1, 0.4, 1, 50, 10, True, "odom", "scan", "cmd_vel"),
    "turtlebot3": Sim(0.1, 0.15, 1, 30, 5, True, "odom", "scan", "cmd_vel"),
    "ros2_controllers": Sim(
        1, 10, 8, 10, 10, True,
        "ackermann_steering_controller/odometry", "distance",
        "ackermann_steering_controller/reference",
    ),
    "f1tenth": Sim(0.1, 2.8, 9.51, 250, 250, False, "ego_racecar/odom", "scan", "drive"),
    "carla": Sim(
        1, 12, 8, 20, 20, True,
        "carla/ego_vehicle/speedometer", "carla/ego_vehicle/radar_front",
        "carla/ego_vehicle/ackermann_cmd",
    ),
    "autoware": Sim(
        1, 12, 7, 40, 10, False,
        "vehicle/status/velocity_status", "distance", "control/command/control_cmd",
    ),
}  # fmt: skip
TOP_SPEEDS = {"gazebo": 0.5}  # m/s, of the stock diff-drive car
TIMES = {"f1tenth": (6, 20)}  # s at which the leader brakes and the drive ends, if not as usual
USUAL_TIMES = 35, 60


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


def target_gap(name, speed):
    return (9 if name == "carla" else 3.5 * SIMS[name].scale) + 1.5 * speed


class Double:
    def __init__(self, name, steered):
        self.name, self.sim, self.node = name, SIMS[name], rclpy.create_node("simulator")
        self.now, self.steered = 100.0 if self.sim.clock else time.time(), steered
        self.speed = self.target = self.lead_speed = float(self.sim.lead_speed)
        self.gap = target_gap(name, self.speed) * (1.05 if name in TIMES else 1.3)
        self.asked, self.force, self.answers, self.steering = 0.0, 0.0, 0, 0.0
        self.steered_at = 0.0
        self.patience = 0.2  # s of wall time for an answer
        self.under_way = deque([0.0] * round(0.1 * self.sim.speed_hz))
        self.publishers, self.random, self.reading = {}, np.random.default_rng(0), None
        kind = command_type(name)
        self.node.create_subscription(kind, self.sim.command, self.on_command, best_effort)

    def on_command(self, message):
        self.answers += 1
        if self.name == "autoware":  # reads the acceleration alone
            assert message.longitudinal.is_defined_acceleration
            self.asked = message.longitudinal.acceleration
            self.steering = message.lateral.steering_tire_angle
        elif self.name in ("carla", "f1tenth"):
            drive = getattr(message, "drive", message)
            self.target, self.steering = drive.speed, drive.steering_angle
            self.asked = drive.acceleration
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

    def gap_message(self):
        if self.name in LIDARS:
            return scan(LIDARS[self.name], self.gap, self.sim.scale, self.random)
        if self.name == "carla":
            return radar(self.gap, self.random)
        return Range(range=self.gap, max_range=200.0)

    def sense(self, with_gap, moved=True):
        if self.sim.clock:
            self.send("/clock", Clock())
        if self.steered and self.now - self.steered_at > 0.09:
            self.steered_at = self.now
            self.send("steering", self.steering_message)
        self.send(self.sim.speed, speed_message(self.name, self.speed))
        if with_gap:
            answers, deadline = self.answers, time.monotonic() + self.patience
            self.reading = self.gap_message() if moved else self.reading
            self.send(self.sim.gap, self.reading)
            while self.answers == answers and time.monotonic() < deadline:
                rclpy.spin_once(self.node, timeout_sec=0.02)
            rclpy.spin_once(self.node, timeout_sec=0)

    def acceleration(self, dt):
        error, most = self.target - self.speed, self.sim.braking
        assert self.target >= 0, "a negative speed would reverse"
        if self.name == "f1tenth":  # its speed loop
            return np.clip(error * (4.755 if error > 0 else 19.02), -most, most)
        if self.name == "carla":  # a speed loop, held to the acceleration if that is 1 or more
            limit = abs(self.asked) if abs(self.asked) >= 1 else most
            wish, lag = np.clip(error / 0.3, -limit, min(limit, 3)) if self.target else -most, 0.3
        elif self.name == "autoware":
            wish, lag = max(self.asked, -most), 0.1
        else:
            return np.clip(error / dt, -most, most)
        self.under_way.append(wish)
        self.force += (self.under_way.popleft() - self.force) * dt / lag
        return self.force

    @functools.cached_property
    def steering_message(self):
        steering = command_type(self.name)()
        part = getattr(steering, "twist", getattr(steering, "drive", steering))
        holder = getattr(part, "angular", getattr(part, "lateral", part))
        names = ("z", "steering_angle", "steering_tire_angle")
        setattr(holder, next(name for name in names if hasattr(holder, name)), 0.25)
        return steering

    def wait_for_the_controller(self):
        while not (self.answers and (self.steering or not self.steered)):
            self.now += 1 / self.sim.gap_hz
            self.sense(with_gap=True)

    def run(self):
        self.wait_for_the_controller()
        self.random = np.random.default_rng(0)  # however long that took
        self.patience = 2.0  # A busy machine must not make the controller late in simulated time.
        sim, report, time = self.sim, {"least_gap": math.inf, "stops": 0}, 0.0
        under_way = True
        brakes_at, ends_at = TIMES.get(self.name, USUAL_TIMES)
        dt = 1 / min(sim.speed_hz, 100)  # F1TENTH publishes more often than it moves
        for step in range(ends_at * sim.speed_hz):
            if moved := step / sim.speed_hz >= time - 1e-9:
                time += dt
                self.speed = float(max(self.speed + self.acceleration(dt) * dt, 0.0))
                self.speed = min(self.speed, TOP_SPEEDS.get(self.name, math.inf))
                if self.speed > 0.3 * sim.scale:
                    under_way = True
                elif under_way and self.speed < 0.01 * sim.scale:
                    under_way, report["stops"] = False, report["stops"] + 1
                if time < brakes_at:
                    report["following"] = {"gap": self.gap, "speed": self.speed}
                else:
                    self.lead_speed = max(self.lead_speed - sim.braking * dt, 0.0)
                self.gap += (self.lead_speed - self.speed) * dt
            self.now += 1 / sim.speed_hz
            report["least_gap"] = min(report["least_gap"], self.gap)
            self.sense(step % (sim.speed_hz // sim.gap_hz) == 0, moved)
        return report | {"gap": self.gap, "speed": self.speed, "steering": self.steering}


if __name__ == "__main__":
    rclpy.init()
    print("RESULT", json.dumps(Double(sys.argv[1], "--unsteered" not in sys.argv).run()))
