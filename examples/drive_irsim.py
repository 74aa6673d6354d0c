"""Drive a differential robot with a noisy lidar in ir-sim, behind others and up to obstacles."""

import json
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import irsim
import numpy as np
from bridge import Bridge, arguments, with_empty_road
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from sensor_msgs.msg import LaserScan

DT = 0.1  # s
WORLD = str(Path(__file__).with_name("irsim_hall.yaml"))
SCENES = ("walker", "robot", "box", "bystander")
LEG = 0.06  # m: a leg's radius
HIP = 0.1  # m by which a leg is aside
STRIDE = 0.5  # m of one step


def readings(env: Any) -> dict[str, Any]:
    x, y, yaw = map(float, env.robot.state[:3, 0])
    speed, turn = map(float, env.robot.velocity[:, 0])
    odom, lidar = Odometry(child_frame_id="base_link"), env.get_lidar_scan()
    odom.header.frame_id, pose, twist = "odom", odom.pose.pose, odom.twist.twist
    pose.position.x, pose.position.y = x, y
    pose.orientation.z, pose.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
    twist.linear.x, twist.angular.z = speed, turn
    names = ("angle_min", "angle_max", "angle_increment", "range_min", "range_max")
    scan = LaserScan(**{name: float(lidar[name]) for name in names})
    # ir-sim clips a range to its limits, where ROS has infinities.
    beyond = np.where(lidar["ranges"] > scan.range_min, math.inf, -math.inf)
    scan.ranges = np.where(lidar["valid"], lidar["ranges"], beyond).tolist()
    scan.header.frame_id = "base_link"
    return {"odom": odom, "scan": scan}


def places(scene: str, x: float, y: float) -> list[tuple[float, float]]:
    """A person is two legs, which stand and swing by turns."""
    if scene in ("robot", "box"):
        return [(x, y)]
    swing = STRIDE / math.pi * math.sin(math.pi * x / STRIDE) * (scene == "walker")
    return [(x + swing, y + HIP), (x - swing, y - HIP)]


def episode(seed: int, command: Callable[[dict[str, Any]], Twist]) -> dict[str, Any]:
    """By turns: a walker and a robot that go and stop dead, a box, and a person 0.38 m aside."""
    uniform, scene = random.Random(seed).uniform, SCENES[seed % len(SCENES)]
    env = irsim.make(WORLD, headless=True, seed=seed, log_level="ERROR")
    speed, stands_at = uniform(0.4, 1.2), uniform(10, 14)
    x = uniform(2.5, 6) if scene in ("walker", "robot") else stands_at
    y = 0.38 if scene == "bystander" else uniform(-0.15, 0.15)
    shape = {"name": "circle", "radius": 0.2 if scene == "robot" else LEG}
    if scene == "box":
        shape = {"name": "rectangle", "length": uniform(0.1, 0.6), "width": uniform(0.1, 0.6)}
    others = [env.create_obstacle(shape=shape, state=[*at, 0]) for at in places(scene, x, y)]
    env.add_objects(others)
    env.refresh()
    least, fastest, stood, time = math.inf, 0.0, 0.0, 0.0
    while stood < 2 and least > 0 and time < 90:
        twist = command(readings(env))
        x = min(x + speed * DT, stands_at)
        for other, at in zip(others, places(scene, x, y), strict=True):
            other.set_state([*at, 0])
        env.step(np.array([[twist.linear.x], [twist.angular.z]]))
        ours = float(env.robot.velocity[0, 0])
        gap = min(env.robot.geometry.distance(other.geometry) for other in others)
        least, fastest = 0.0 if env.robot.collision else min(least, gap), max(fastest, ours)
        stood, time = (stood + DT) * (x == stands_at and gap < 1.5 and ours < 0.01), time + DT
    figures = {"least_gap": least, "top_speed": fastest, "seconds": time}
    outcome = {"seed": seed, "scene": scene, "crashed": least <= 0, "stopped": stood >= 2}
    return outcome | {name: round(value, 2) for name, value in figures.items()}


def empty_hall(bridge: Bridge) -> None:
    env = irsim.make(WORLD, headless=True, seed=0, log_level="ERROR")
    while True:
        twist = bridge.exchange(readings(env), DT)
        env.step(np.array([[twist.linear.x], [twist.angular.z]]))


def main() -> None:
    options = with_empty_road(arguments(__doc__)).parse_args()
    with Bridge("irsim", Twist, "cmd_vel", options) as bridge:
        if options.empty:
            empty_hall(bridge)
        for seed in range(options.seed, options.seed + options.episodes):
            bridge.new_episode()
            print(json.dumps(episode(seed, lambda r: bridge.exchange(r, DT))), flush=True)


if __name__ == "__main__":
    main()
