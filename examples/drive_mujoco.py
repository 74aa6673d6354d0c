"""Follow a car over a hill in MuJoCo and stop behind it, by a roof lidar, a scan or a camera."""

import json
import math
import random
from collections.abc import Callable
from typing import Any

import numpy as np
from bridge import Bridge, arguments, with_empty_road
from geometry_msgs.msg import AccelStamped
from mujoco_road import CURVE, FRONT, SENSORS, Road, Simulation
from nav_msgs.msg import Odometry
from sensor_msgs.msg import LaserScan, PointCloud2, PointField

DT = 0.1  # s
GRADE = 0.08
FIELDS = [PointField(name=n, offset=4 * i, datatype=7, count=1) for i, n in enumerate("xyz")]


def readings(sim: Simulation, sensor: str) -> dict[str, Any]:
    odom, ranges = Odometry(child_frame_id="base_link"), sim.ranges()
    odom.header.frame_id = "odom"
    odom.pose.pose.position.x, odom.twist.twist.linear.x = sim.position, sim.speed
    if sensor == "scan":
        scan = LaserScan(ranges=ranges[0].tolist(), range_min=0.1)
        scan.range_max = float(sim.sensor.reach)
        scan.angle_min, scan.angle_increment = -math.pi / 2, math.pi / (ranges.shape[1] - 1)
        scan.header.frame_id = "bumper_scan"
        return {"odom": odom, "scan": scan}
    points = sim.sensor.directions * np.where(ranges < math.inf, ranges, math.nan)[..., None]
    cloud = PointCloud2(height=len(points), width=points.shape[1], fields=FIELDS, point_step=12)
    cloud.header.frame_id, cloud.row_step = "roof_lidar", 12 * cloud.width
    if sensor == "camera":  # z ahead, x to the right and y down
        cloud.header.frame_id = "camera_depth_optical_frame"
        points = points[..., [1, 2, 0]] * [-1, -1, 1]
    cloud.data.frombytes(points.astype(np.float32).tobytes())
    return {"odom": odom, "points": cloud}


def episode(seed: int, sensor: str, command: Callable[[dict[str, Any]], float]) -> dict[str, Any]:
    """By turns: a leader that climbs and stops, and an empty hill with a standing car beyond."""
    uniform, followed = random.Random(seed).uniform, seed % 2 == 0
    foot, length = uniform(60, 90), uniform(20, 40)
    sim = Simulation(Road(foot, length, GRADE), SENSORS[sensor], seed)
    lead_speed, braking = (uniform(7, 11), uniform(2, 6)) if followed else (0.0, 0.0)
    stands_at = foot + (length + CURVE) * (uniform(0.6, 3.6) if followed else uniform(4.5, 5))
    leader = 2 * FRONT + uniform(8, 20) if followed else stands_at
    least, on_an_empty_road, stood, time = math.inf, 0.0, 0.0, 0.0
    while stood < 4 and least > 0 and time < 150:
        sim.put_leader(leader)
        gap, before = leader - sim.position - 2 * FRONT, sim.speed
        sim.drive(command(readings(sim, sensor)), DT)
        if gap > sim.sensor.reach:
            on_an_empty_road = max(on_an_empty_road, (before - sim.speed) / DT)
        allowed = math.sqrt(2 * braking * max(stands_at - leader, 0))
        leader = min(leader + min(lead_speed, 1.5 * time, allowed) * DT, stands_at)
        waiting = leader == stands_at and gap < 8 and abs(sim.speed) < 0.05
        least, stood, time = min(least, gap), (stood + DT) * waiting, time + DT
    figures = {"least_gap": least, "empty_road_braking": on_an_empty_road, "seconds": time}
    outcome = {"seed": seed, "crashed": least <= 0, "stopped": stood >= 4}
    return outcome | {name: round(value, 2) for name, value in figures.items()}


def empty_road(bridge: Bridge, sensor: str) -> None:
    sim = Simulation(Road(75, 30, GRADE), SENSORS[sensor], 0)
    sim.put_leader(2000)
    while True:
        sim.drive(bridge.exchange(readings(sim, sensor), DT).accel.linear.x, DT)


def parameters(sensor: str) -> dict[str, Any]:
    """What `fuzzy-speed connect` finds, with the two things that it asks for."""
    topic, kind = ("scan", "LaserScan") if sensor == "scan" else ("points", "PointCloud2")
    found = {"gap.topic": topic, "gap.type": f"sensor_msgs/msg/{kind}"}
    offset = round(max(FRONT - SENSORS[sensor].at[0], 0.0), 2)
    return found | {"gap.offset": offset, "max_range": SENSORS[sensor].reach - offset}


def main() -> None:
    parser = with_empty_road(arguments(__doc__))
    parser.add_argument("--sensor", choices=SENSORS, default="lidar")
    options = parser.parse_args()
    with Bridge("mujoco", AccelStamped, "cmd_accel", options, parameters(options.sensor)) as bridge:
        if options.empty:
            empty_road(bridge, options.sensor)
        for seed in range(options.seed, options.seed + options.episodes):
            bridge.new_episode()
            result = episode(seed, options.sensor, lambda r: bridge.exchange(r, DT).accel.linear.x)
            print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
