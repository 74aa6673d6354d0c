"""Drive in highway-env's dense traffic, over ROS, and then let its own IDM drive the same."""

import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from bridge import Bridge, arguments
from geometry_msgs.msg import AccelStamped, TwistStamped
from highway_env.envs import HighwayEnvFast
from highway_env.vehicle.behavior import IDMVehicle
from sensor_msgs.msg import Range

DT = 0.1  # s
STEPS = 300
SET_SPEED = 30.0  # m/s, as in the preset
REACH = 200.0  # m
CONFIG = {
    "lanes_count": 3,
    "vehicles_density": 2,
    "ego_spacing": 2,
    "action": {"type": "ContinuousAction"},
    "simulation_frequency": 10,
}


class Drive(NamedTuple):
    crashed: bool
    rms_jerk: float  # m/s^3
    mean_speed: float  # m/s


def gap_of(car: Any) -> float:
    ahead, _ = car.road.neighbour_vehicles(car)
    gap = car.lane_distance_to(ahead) - car.LENGTH if ahead else math.inf
    return max(float(gap), 0.0) if gap < REACH else math.inf


def readings(car: Any) -> dict[str, Any]:
    """The leader's speed is left for the controller to estimate."""
    speed = TwistStamped()
    speed.twist.linear.x = float(car.speed)
    return {"speed": speed, "distance": Range(range=gap_of(car), max_range=REACH)}


def episode(
    seed: int,
    accelerate: Callable[[Any], float] | None,
    config: dict[str, Any] = CONFIG,
    skipped: int = 0,
) -> Drive:
    """The jerk counts after `skipped` steps. IDM drives if nobody else does."""
    env = HighwayEnvFast(config)
    env.reset(seed=seed)
    road, car = env.road, env.vehicle
    if accelerate is None:
        idm = IDMVehicle(road, car.position, car.heading, car.speed, target_speed=SET_SPEED)
        idm.enable_lane_change = False
        road.vehicles[road.vehicles.index(car)] = car = idm
    speeds = [car.speed] * 2
    while len(speeds) < STEPS and not car.crashed:
        if accelerate:  # a brake does not drive the car backwards
            car.act({"acceleration": max(accelerate(car), -car.speed / DT), "steering": 0.0})
        road.act()
        road.step(DT)
        speeds.append(car.speed)
    jerk = np.diff(speeds, n=2)[min(skipped, len(speeds) - 3) :] / DT**2
    return Drive(bool(car.crashed), float(np.sqrt(np.mean(jerk**2))), float(np.mean(speeds)))


def main() -> None:
    options = arguments(__doc__).parse_args()
    seeds, ours = range(options.seed, options.seed + options.episodes), []
    with Bridge("highway_env", AccelStamped, "cmd_accel", options) as bridge:
        for seed in seeds:
            bridge.new_episode()
            ours.append(episode(seed, lambda c: bridge.exchange(readings(c), DT).accel.linear.x))
    results = {"fuzzy": ours, "idm": [episode(seed, None) for seed in seeds]}
    summary = {
        name: {
            "crashed": [seed for seed, run in zip(seeds, runs, strict=True) if run.crashed],
            "rms_jerk": round(float(np.mean([run.rms_jerk for run in runs])), 3),
            "mean_speed": round(float(np.mean([run.mean_speed for run in runs])), 1),
        }
        for name, runs in results.items()
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main()
