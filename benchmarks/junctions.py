"""Contacts and hard braking in MetaDrive's traffic, by its lidar and a path. Use `.venv-peers`.

For another release, pass `--no-controller`, and start its node with its own `metadrive` preset.
"""

import cmath
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
from std_msgs.msg import Float32

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "examples"))
from bridge import Bridge, arguments
from drive_metadrive import DT, centre_line, environment, flipped, path_of, readings, steering

MAPS = {"ramps": "rRrR", "junctions": "XTXT", "roundabouts": "OO"}
DENSITY = 0.3
STEPS = 400
MOVING = 0.5  # m/s
HARD = 3.5  # m/s^2


def is_ahead(env: Any, car: Any) -> bool:
    """Whether the middle of the nearest other car is ahead of ours."""
    others = (each for each in env.engine.traffic_manager.vehicles if each is not car)
    nearest = min((flipped(each.position) - flipped(car.position) for each in others), key=abs)
    return (nearest * cmath.rect(1, car.heading_theta)).real > 0


def episode(env: Any, bridge: Bridge, seed: int) -> dict[str, Any]:
    """It ends at the first contact, whoever is to blame."""
    env.reset(force_seed=seed)
    bridge.new_episode()
    car = env.vehicle
    line, heading, speeds = centre_line(car), car.heading_theta, [0.0]
    for step in range(STEPS):
        turned, heading = math.remainder(car.heading_theta - heading, math.tau), car.heading_theta
        sent = ({"path": path_of(line)} if step < 3 else {}) | readings(car, turned)
        env.step([steering(car, line), bridge.exchange(sent, DT).data])
        speeds.append(car.speed)
        if car.crash_vehicle or np.abs(line - flipped(car.position)).argmin() > len(line) - 10:
            break
    braking = -np.diff(speeds[:-1]) / DT  # the last step may hold a contact
    return {
        "contacts": int(car.crash_vehicle),
        "at_our_front": int(car.crash_vehicle and speeds[-2] > MOVING and is_ahead(env, car)),
        "hard_seconds": float((braking > HARD).sum() * DT),
        "km": float(sum(speeds) * DT / 1000),
    }


def main() -> None:
    options = arguments(__doc__).parse_args()
    seeds = range(options.seed, options.seed + options.episodes)
    with Bridge("metadrive", Float32, "pedal", options) as bridge:
        for name, roads in MAPS.items():
            env = environment(options.seed, options.episodes, roads, DENSITY)
            runs = [episode(env, bridge, seed) for seed in seeds]
            env.close()
            totals = {key: round(sum(run[key] for run in runs), 1) for key in runs[0]}
            print(name, json.dumps(totals), flush=True)


if __name__ == "__main__":
    main()
