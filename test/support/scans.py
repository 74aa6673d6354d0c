"""A road that bends, cars and walls on it, and what a planar lidar makes of them."""

import cmath
import math

import numpy as np

BEAM = math.radians(0.5)
BEAMS = np.exp(1j * np.radians(np.arange(-90, 90.1, 0.5)))


def road(along, aside=0.0, radius=30.0):
    """Position and heading: straight for 60 m, and then round to the left."""
    turn = cmath.rect(1, max(along - 60, 0) / radius)
    return min(along, 60) + 1j * radius * (1 - turn) + 1j * turn * aside, turn


def box(rear, heading=1):
    corners = [rear + heading * corner for corner in (0.9j, -0.9j, 4.5 - 0.9j, 4.5 + 0.9j)]
    return list(zip(corners, corners[1:] + corners[:1], strict=True))


def car(along, aside=0.0):
    return box(*road(along, aside))


def wall(aside):
    posts = [road(along, aside)[0] for along in range(-10, 170, 2)]
    return list(zip(posts, posts[1:], strict=False))


def ranges(segments, at, heading):
    starts, ends = (np.array(segments).T[:, :, None] - at) / heading / BEAMS
    with np.errstate(all="ignore"):
        share = starts.imag / (starts.imag - ends.imag)
        hits = (starts + share * (ends - starts)).real
    found = np.where((share >= 0) & (share <= 1) & (hits > 0), hits, math.inf).min(axis=0)
    return np.where(found < 50, found, math.inf)


def scan(segments, at, heading):
    found = ranges(segments, at, heading)
    return found[found < math.inf] * BEAMS[found < math.inf]
