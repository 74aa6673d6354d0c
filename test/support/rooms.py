"""A robot with a planar lidar among discs and walls, driven through the node's own inputs.

Its base takes a Twist a step late, and follows it with a lag and a bounded acceleration.
"""

import cmath
import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pytest
from messages import Rig, laser_scan, make, odometry

from fuzzy_speed_controller.inputs.speed_limit import steering_of
from fuzzy_speed_controller.inputs.steering import Steering

Twist = pytest.importorskip("geometry_msgs.msg", reason="needs ROS's messages").Twist
BEAMS = np.exp(1j * np.radians(np.arange(-180, 180, 1.5)))


@dataclass
class Room:
    walls: list = field(default_factory=list)  # each a list of corners
    discs: list = field(default_factory=list)  # each a middle and a radius

    def _ends(self):
        pairs = [pair for wall in self.walls for pair in pairwise(wall)]
        return np.array(pairs, complex).reshape(-1, 2).T

    def ranges(self, at, heading):
        starts, ends = (self._ends()[:, :, None] - at) / (heading * BEAMS)
        with np.errstate(all="ignore"):
            share = starts.imag / (starts.imag - ends.imag)
            hits = [np.where(abs(share - 0.5) <= 0.5, (starts + share * (ends - starts)).real, -1)]
            for middle, radius in self.discs:
                seen = (middle - at) / (heading * BEAMS)
                hits.append([seen.real - np.sqrt(radius**2 - seen.imag**2)])
        hits = np.vstack(hits)
        return np.where(hits > 0, hits, math.inf).min(axis=0, initial=math.inf)

    def distance(self, at):
        starts, ends = self._ends() - at
        nearest = starts + np.clip((starts / (starts - ends)).real, 0, 1) * (ends - starts)
        discs = [abs(middle - at) - radius for middle, radius in self.discs]
        return min([*np.abs(nearest), *discs], default=math.inf)


@dataclass
class Robot:
    """It is round, with the lidar in its middle."""

    width: float = 0.4
    top_speed: float = 0.8
    braking: float = 2.0
    noise: float = 0.01
    reach: float = 8.0
    blind: float = 0.05
    dt: float = 0.1

    @classmethod
    def drawn(cls, seed):
        uniform = np.random.default_rng(seed).uniform
        sizes = (
            uniform(0.18, 0.7),
            uniform(0.2, 1.5),
            uniform(1, 3),
            uniform(0, 0.012) * (seed % 3 > 0),
        )
        return cls(*sizes, reach=uniform(3.5, 10), dt=(0.1, 0.2, 0.05, 0.1)[seed % 4])


class Drive(Rig):
    """With `planned`, each step needs an order. `base` is what the base makes of a target."""

    def __init__(self, robot, room, planned=True, base=float, wheels=1.0, **parameters):
        told = {"width": robot.width, "top_speed": robot.top_speed, "max_braking": robot.braking}
        told |= {"gap.offset": robot.width / 2, "output.type": "geometry_msgs/msg/Twist"}
        told |= {"response_time": 0.3, "speed_limit.topic": "order" * planned}
        super().__init__(**told | parameters)
        self.robot, self.room, self.base, self.wheels = robot, room, base, wheels
        self.at, self.reckoned, self.yaw, self.speed, self.turn = 0j, 0j, 0.0, 0.0, 0.0
        self.least, self.said, self.no_return = math.inf, set(), math.inf
        self._draws, self._sent = np.random.default_rng(0), (0.0, 0.0)

    def start(self, messages):
        super().start(messages | {"order": make("geometry_msgs/Twist")})
        if (steering := steering_of(self.driver.settings)).topic:
            self.driver.steering = Steering(steering, Twist, "angular.z")

    @property
    def clearance(self):
        return self.room.distance(self.at) - self.robot.width / 2

    def tick(self, order=None):
        robot, dt, now = self.robot, self.robot.dt, self.time
        ranges = self.room.ranges(self.at, cmath.rect(1, self.yaw))
        ranges += self._draws.normal(0, robot.noise, len(BEAMS))
        ranges[ranges < robot.blind], ranges[ranges > robot.reach] = -math.inf, self.no_return
        sent = {
            "odom": odometry(now, self.speed * self.wheels, self.reckoned, self.yaw, self.turn),
            "gap": laser_scan(now, ranges, -180, 1.5, "base_link", robot.blind, robot.reach),
        }
        if order:
            sent["order"] = make(
                "geometry_msgs/Twist", linear={"x": order[0]}, angular={"z": order[1]}
            )
        self.step(sent, dt)
        command = self.driver.command
        self.said |= {self.decision.status.reason, self.complaints} - {""}
        self._move(0.05)
        self._sent = command.speed, self.driver.steer(command, now)
        self._move(dt - 0.05)
        self.least = min(self.least, self.clearance)

    def _move(self, seconds, step=0.025, lag=0.08):
        most = self.robot.braking
        for _ in range(round(seconds / step)):
            self.speed += (
                min(max((self.base(self._sent[0]) - self.speed) / lag, -most), most) * step
            )
            self.turn += (self._sent[1] - self.turn) / lag * step
            self.yaw += self.turn * step
            moved = cmath.rect(self.speed * step, self.yaw)
            self.at, self.reckoned = self.at + moved, self.reckoned + moved * self.wheels

    def run(self, seconds, order=None):
        for _ in range(round(seconds / self.robot.dt)):
            self.tick(order)
        return self

    def visit(self, *goals, seconds=40):
        """Steer for each goal in turn, and turn on the spot if it lies aside. Returns the time."""
        for goal in goals:
            while abs(goal - self.at) > 0.1 and self.time < seconds:
                error = cmath.phase((goal - self.at) / cmath.rect(1, self.yaw))
                speed = min(self.robot.top_speed, 0.2 + abs(goal - self.at), 0.6)
                self.tick((speed * (abs(error) < 0.3), min(max(2 * error, -1.2), 1.2)))
        return self.time
