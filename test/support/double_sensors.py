"""The stock sensors of the simulators, by the figures in their sources."""

import math
from collections import namedtuple

import numpy as np
from sensor_msgs.msg import LaserScan, PointCloud2, PointField

Lidar = namedtuple("Lidar", "first last beams least most bumper noise step")
LIDARS = {
    "gazebo": Lidar(-1.396, 1.396, 640, 0.08, 10.0, 0.0, 0.0, 0.01),
    "turtlebot3": Lidar(0.0, 6.28, 360, 0.12, 3.5, 0.07, 0.01, 0.015),
    "f1tenth": Lidar(-2.35, 2.35, 1080, 0.0, 30.0, 0.29, 0.01, 0.0),
}


def scan(lidar, gap, scale, random):
    """The leader ahead, between two walls."""
    angles, ahead = np.linspace(lidar.first, lidar.last, lidar.beams), gap + lidar.bumper
    ranges = 4 * scale / np.maximum(np.abs(np.sin(angles)), 1e-9)
    hit = (np.cos(angles) > 0) & (np.abs(np.tan(angles)) * ahead < 0.9 * scale)
    ranges = np.minimum(np.where(hit, ahead / np.cos(angles), ranges), 1e4)
    if not lidar.least:  # F1TENTH reads its range where there is nothing, and adds noise to that
        ranges = np.minimum(ranges, lidar.most)
    ranges += random.normal(0, lidar.noise, lidar.beams)
    if lidar.step:
        ranges = np.round(ranges / lidar.step) * lidar.step
        ranges[ranges > lidar.most], ranges[ranges < lidar.least] = math.inf, -math.inf
    return LaserScan(
        ranges=ranges.tolist(),
        angle_min=lidar.first,
        angle_max=lidar.last,
        angle_increment=angles[1] - angles[0],
        range_min=lidar.least,
        range_max=lidar.most,
    )


def radar(gap, random):
    """CARLA's example: 75 random rays in 30 by 10 degrees, from 2 m up, on a saloon or the road."""
    radius, angle = random.random(75), random.uniform(0, math.tau, 75)
    side = math.tan(math.radians(15)) * radius * np.cos(angle)
    up = math.tan(math.radians(5)) * radius * np.sin(angle) + 1e-12
    x, rear = np.where(up < 0, -2 / up, math.inf), gap + 0.4
    for start, end, height in ((0, 4.6, 1.0), (0.9, 3.2, 1.45)):  # the body, and the cabin
        entry = np.maximum(rear + start, np.where(up < 0, (height - 2) / up, math.inf))
        x = np.where((entry < rear + end) & (np.abs(side) * entry < 0.9), np.minimum(x, entry), x)
    points = np.stack([x, side * x, up * x], axis=1)[x < 100].astype(np.float32)
    fields = [PointField(name=n, offset=4 * i, datatype=7, count=1) for i, n in enumerate("xyz")]
    data = np.pad(points, ((0, 0), (0, 4))).tobytes()
    return PointCloud2(height=1, width=len(points), fields=fields, point_step=28, data=data)
