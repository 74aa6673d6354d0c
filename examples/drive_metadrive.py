"""Follow a leader through MetaDrive's curves until it stops, by lidar and pedals, over ROS."""

import cmath
import json
import math
from typing import Any

import numpy as np
from bridge import Bridge, arguments, with_empty_road
from geometry_msgs.msg import Point, Pose, PoseStamped
from metadrive import MetaDriveEnv
from metadrive.component.vehicle.vehicle_type import DefaultVehicle
from nav_msgs.msg import Odometry, Path
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Float32

DT = 0.1  # s
LEAD_SPEED = 12.0  # m/s
BEAMS = 240
REACH = 50.0  # m
HALF_LANE = 1.75  # m off the centre line, beyond which the car has slid out of its lane


def flipped(pair: Any) -> complex:
    """MetaDrive's y points to the right, and ROS's to the left."""
    return complex(pair[0], -pair[1])


def centre_line(car: Any) -> np.ndarray:
    """Of the car's lane, to the end of the map."""
    graph, stops = car.engine.current_map.road_network.graph, car.navigation.checkpoints
    roads = [graph[a][b] for a, b in zip(stops, stops[1:], strict=False)]
    lanes = [road[min(car.lane_index[2], len(road) - 1)] for road in roads]
    return np.array(
        [flipped(lane.position(s, 0)) for lane in lanes for s in np.arange(0, lane.length - 1, 2)]
    )


def path_of(line: np.ndarray) -> Path:
    path = Path(poses=[PoseStamped(pose=Pose(position=Point(x=p.real, y=p.imag))) for p in line])
    path.header.frame_id = "map"
    return path


def off_line(at: complex, line: np.ndarray) -> float:
    steps = np.diff(line)
    nearest = line[:-1] + steps * np.clip(((at - line[:-1]) / steps).real, 0, 1)
    return float(np.abs(nearest - at).min())


def steering(car: Any, line: np.ndarray) -> float:
    """Pure pursuit. The controller under test does not steer."""
    at = flipped(car.position)
    goal = line[min(np.abs(line - at).argmin() + 4, len(line) - 1)]
    seen = (goal - at) * cmath.rect(1, car.heading_theta)
    return math.degrees(math.atan(2 * 2.5 * seen.imag / abs(seen) ** 2)) / car.max_steering


def readings(car: Any, turned: float) -> dict[str, Any]:
    odom, at = Odometry(child_frame_id="base_link"), flipped(car.position)
    pose, twist = odom.pose.pose, odom.twist.twist
    odom.header.frame_id, pose.position.x, pose.position.y = "map", at.real, at.imag
    half = cmath.rect(1, -car.heading_theta / 2)
    pose.orientation.w, pose.orientation.z = half.real, half.imag
    velocity = flipped(car.velocity) / half**2
    twist.linear.x, twist.linear.y, twist.angular.z = velocity.real, velocity.imag, -turned / DT
    shares = car.lidar.perceive(car)[0]
    ranges = [REACH * share if share < 1 else math.inf for share in shares]
    scan = LaserScan(ranges=ranges, angle_increment=-math.tau / BEAMS, range_max=REACH)
    return {"odom": odom, "scan": scan}


def episode(env: Any, bridge: Bridge, seed: int, with_path: bool, led: bool) -> dict[str, Any]:
    env.reset(force_seed=seed)
    bridge.new_episode()
    car, stops_at = env.vehicle, (12, 16, 20)[seed % 3]
    start = {"spawn_lane_index": (">>", ">>>", car.lane_index[2]), "spawn_longitude": 15}
    leader = env.engine.spawn_object(DefaultVehicle, vehicle_config=start) if led else None
    line, heading = centre_line(car), car.heading_theta
    least, lateral, aside = math.inf, 0.0, 0.0
    for step in range(round((stops_at + 12) / DT)):
        turned, heading = math.remainder(car.heading_theta - heading, math.tau), car.heading_theta
        sent = ({"path": path_of(line)} if with_path and step < 3 else {}) | readings(car, turned)
        pedal = bridge.exchange(sent, DT).data
        if leader:
            wanted = 0.5 * (LEAD_SPEED - leader.speed) if step * DT < stops_at else -0.5
            leader.before_step([steering(leader, line), float(np.clip(wanted, -1, 1))])
        env.step([steering(car, line), pedal])
        at = flipped(car.position)
        if leader:
            leader.after_step()
            least = min(least, abs(flipped(leader.position) - at) - car.LENGTH)
        lateral, aside = max(lateral, abs(car.speed * turned / DT)), max(aside, off_line(at, line))
        if car.crash_vehicle or np.abs(line - at).argmin() > len(line) - 10:
            break
    result = {"seed": seed, "crashed": bool(car.crash_vehicle), "slid": aside > HALF_LANE}
    result |= {"lateral_acceleration": round(lateral, 1), "off_the_line": round(aside, 2)}
    if leader:
        result |= {"least_gap": round(least, 2), "stopped": bool(car.speed < 0.5)}
        env.engine.clear_objects([leader.id])
    return result


def empty_road(env: Any, bridge: Bridge, seed: int) -> None:
    env.reset(force_seed=seed)
    car = env.vehicle
    line, heading = centre_line(car), car.heading_theta
    while True:
        turned, heading = math.remainder(car.heading_theta - heading, math.tau), car.heading_theta
        env.step([steering(car, line), bridge.exchange(readings(car, turned), DT).data])


def environment(seed: int, episodes: int, roads: str = "CCCCC", traffic: float = 0.0) -> Any:
    config = {"map": roads, "traffic_density": traffic, "random_spawn_lane_index": False}
    return MetaDriveEnv(config | {"start_seed": seed, "environment_num": episodes})


def main() -> None:
    parser = with_empty_road(arguments(__doc__))
    parser.add_argument("--path", action="store_true", help="Publish the lane's centre line too.")
    parser.add_argument("--alone", action="store_true", help="Drive the curves with no leader.")
    options = parser.parse_args()
    env = environment(options.seed, options.episodes)
    with Bridge("metadrive", Float32, "pedal", options) as bridge:
        if options.empty:
            empty_road(env, bridge, options.seed)
        for seed in range(options.seed, options.seed + options.episodes):
            result = episode(env, bridge, seed, options.path, led=not options.alone)
            print(json.dumps(result), flush=True)
    env.close()


if __name__ == "__main__":
    main()
