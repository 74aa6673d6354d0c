"""The cost of a lidar's cloud from message to gap, along a path, beside Patchwork++.

That only separates the ground. It comes with `pip install pypatchworkpp`.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pypatchworkpp
from geometry_msgs.msg import Point, Pose, PoseStamped
from nav_msgs.msg import Odometry
from nav_msgs.msg import Path as PathMessage
from sensor_msgs.msg import PointCloud2, PointField

from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.inputs.sources import Inputs

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "test/support"))
from scenes import Box, Scene, cloud, rays

FIELDS = [PointField(name=n, offset=4 * i, datatype=7, count=1) for i, n in enumerate("xyz")]
SETTINGS = {
    "gap.type": "sensor_msgs/PointCloud2",
    "speed.type": "nav_msgs/Odometry",
    "lead_speed.topic": "",
    "path.topic": "path",
}


def street(count: int) -> np.ndarray:
    """What a 64-ring lidar sees of a car between two walls: x, y, z and an intensity."""
    walls = tuple(Box(-100, side, 0, 6, length=200) for side in (-9, 9))
    beams = rays(np.linspace(-24.8, 2, 64), np.linspace(-180, 180, count // 64))
    return np.pad(cloud(Scene((Box(30), *walls)), beams).T, ((0, 0), (0, 1)), constant_values=1)


def median_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(21):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return float(np.median(times))


def ours(points: np.ndarray) -> float:
    inputs = Inputs(change(ControllerSettings(), SETTINGS))
    sources = {source.topic: source for source in inputs.sources}
    poses = [PoseStamped(pose=Pose(position=Point(x=float(x)))) for x in range(300)]
    sources["speed"].take(Odometry(), 0.0)
    sources["path"].take(PathMessage(poses=poses), 0.0)
    message = PointCloud2(height=1, width=len(points), fields=FIELDS, point_step=16)
    message.data.frombytes(points.tobytes())
    assert 25 < inputs.sensor.read(message, 0.0, 0.1) < 35 and not inputs.paths.complaint
    return median_seconds(lambda: inputs.sensor.read(message, 0.0, 0.1))


def main() -> None:
    points, patchwork = street(120_000), pypatchworkpp.patchworkpp(pypatchworkpp.Parameters())
    returns = points[np.isfinite(points[:, 0])]
    own, peer = ours(points), median_seconds(lambda: patchwork.estimateGround(returns))
    print(f"120,000 points: {own * 1e3:.1f} ms against {peer * 1e3:.1f}, {own / peer:.2f} times")
    print(f"ten times the points cost {ours(street(1_200_000)) / own:.1f} times as much")


if __name__ == "__main__":
    main()
