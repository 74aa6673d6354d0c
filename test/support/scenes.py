"""What 3D sensors see of a road with boxes on it. x is along the road, and z is up."""

import math
from typing import NamedTuple

import numpy as np


class Box(NamedTuple):
    near: float
    aside: float = 0.0
    bottom: float = 0.25
    top: float = 1.45
    length: float = 4.5
    width: float = 1.8


class Scene(NamedTuple):
    boxes: tuple = ()
    foot: float = 0.0  # of a ramp
    grade: float = 0.0
    ramp_width: float = 1e3

    def height(self, x):
        return max(x - self.foot, 0) * self.grade


def rays(ups, lefts):
    up, left = (np.radians(each).ravel() for each in np.meshgrid(ups, lefts))
    return np.array([np.cos(up) * np.cos(left), np.cos(up) * np.sin(left), np.sin(up)])


LIDARS = {
    16: rays(np.arange(-15, 16, 2), np.arange(-180, 180, 0.2)),
    32: rays(np.linspace(-30, 10, 32), np.arange(-180, 180, 1.0)),
    64: rays(np.linspace(-24.8, 2, 64), np.arange(-90, 90, 0.25)),
}
CAMERA = rays(np.arange(-24, 24, 0.5), np.arange(-35, 35, 0.5))
PLANE = rays([0], np.arange(-90, 90.1, 0.5))
OWN_BODY = Box(-2.3, length=4.6)


def ranges(scene, directions, x=0.0, height=1.8, pitch=0.0, reach=100.0):
    """From a sensor at `x`, with its nose down by `pitch` degrees."""
    cos, sin = math.cos(math.radians(pitch)), math.sin(math.radians(pitch))
    turned = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]) @ directions + 1e-12
    (dx, dy, dz), z = turned, scene.height(x) + height
    level, sloped = -z / dz, (scene.grade * (x - scene.foot) - z) / (dz - scene.grade * dx)

    def on_the_ramp(distance):
        return (x + distance * dx > scene.foot) & (np.abs(distance * dy) < scene.ramp_width / 2)

    found = np.where((level > 0) & ~on_the_ramp(level), level, math.inf)
    found = np.where((sloped > 0) & on_the_ramp(sloped), np.minimum(found, sloped), found)
    for box in scene.boxes:
        base = scene.height(box.near + box.length / 2) - z
        low = np.array([[box.near - x], [box.aside - box.width / 2], [base + box.bottom]])
        high = low + [[box.length], [box.width], [box.top - box.bottom]]
        crossings = np.array([low, high]) / turned
        enter, leave = crossings.min(axis=0).max(axis=0), crossings.max(axis=0).min(axis=0)
        found = np.where((enter > 0) & (enter < leave), np.minimum(found, enter), found)
    return np.where(found < reach, found, math.inf)


def cloud(scene, directions, seed=0, **pose):
    """The rows x, y and z in the sensor's frame, with 2 cm of noise and NaN for no return."""
    found = ranges(scene, directions, **pose)
    found += np.random.default_rng(seed).normal(0, 0.02, len(found))
    return (directions * np.where(found < math.inf, found, math.nan)).astype(np.float32)


def optical(points):
    return np.array([-points[1], -points[2], points[0]])
