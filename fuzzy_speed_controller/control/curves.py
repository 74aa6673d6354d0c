"""Slowing for curves: a ceiling on the command that bounds the lateral acceleration."""

import math

import numpy as np

from ..perception.motion import Motion
from ..perception.path import TINY, Bends

# This much braking is planned for a curve ahead.
CURVE_BRAKING = 1.5  # m/s^2
# Excess speed is shed with this time constant. A shorter one passes on the yaw rate's noise.
SETTLING_TIME = 0.8  # s


def curve_ceiling(bends: Bends, motion: Motion, lateral: float, response_time: float) -> float:
    """A curvature k allows the speed sqrt(lateral / k), and s before it sqrt(lateral / k + 2 b s).

    The distance that we cover while we respond and settle does not count in s.
    """
    room = np.maximum(bends.along - motion.later_speed * (response_time + SETTLING_TIME), 0.0)
    allowed = lateral / np.maximum(bends.curvature, TINY) + 2 * CURVE_BRAKING * room
    return (
        math.sqrt(allowed.min()) - motion.later_speed
    ) / SETTLING_TIME - motion.grade_acceleration
