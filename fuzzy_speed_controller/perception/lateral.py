"""The lateral position and velocity of an object, relative to our path.

A constant-velocity Kalman filter follows each of its two edges, and the two share one covariance.
An object moves only as far as both edges do, since one alone moves when more of it comes into view.
"""

import math

from .noise import Noise

# This is the deviation of a new track's velocity. A lower one is slow to see a crossing car.
FIRST_VELOCITY = 4.0  # m/s
# This is the process noise. A higher value sees a cut-in sooner, and mistakes noise for one.
SWERVE_NOISE = 0.25  # m^2/s^3
# This is the deviation of a velocity that the sensor reports.
GIVEN_NOISE = 0.25  # m/s
# The variance of an edge's whole error is this many times that of its white noise.
WANDER = 3.0
LEAST_NOISE = 0.03  # m
# The part of an innovation beyond this bound is a jump, and does not change the velocity.
OUTLIER_SIGMAS = 4.0  # standard deviations


class LateralFilter:
    def __init__(self, edges: tuple[float, float], velocity: float, noise: float) -> None:
        """`velocity` is NaN if it is not given. `noise` is a guess at an edge's variance."""
        self.right, self.left = edges  # m
        self._right_rate = self._left_rate = 0.0  # m/s
        self._noise = Noise(noise)
        self._pp, self._pv, self._vv = noise, 0.0, FIRST_VELOCITY**2  # the covariance
        self._time = 0.0  # s
        self._shifted = 0.0  # m by which our own motion has moved it
        self._take_velocity(velocity)

    @property
    def middle(self) -> float:
        return (self.right + self.left) / 2

    @property
    def velocity(self) -> float:
        right, left = self._right_rate, self._left_rate
        return 0.0 if right * left <= 0 else right if abs(right) < abs(left) else left

    @property
    def deviation(self) -> float:
        """The standard deviation of the velocity."""
        return math.sqrt(abs(self._vv))

    @property
    def error(self) -> float:
        """The standard deviation of an edge's reading, with its wander."""
        return math.sqrt(WANDER * self._noise.variance)

    def shift(self, distance: float, velocity: float = 0.0) -> None:
        """Add to the position and the velocity, when we move or our axes turn."""
        self.right += distance
        self.left += distance
        self._shifted += distance
        self._right_rate += velocity
        self._left_rate += velocity

    def predict(self, dt: float) -> None:
        self._time += dt
        self.right += self._right_rate * dt
        self.left += self._left_rate * dt
        self._pp += dt * (2 * self._pv + dt * self._vv + SWERVE_NOISE * dt * dt / 3)
        self._pv += dt * (self._vv + SWERVE_NOISE * dt / 2)
        self._vv += SWERVE_NOISE * dt

    def update(self, edges: tuple[float, float], velocity: float) -> None:
        place = (edges[0] + edges[1]) / 2 - self._shifted
        self._noise.add(self._time, place)
        white_variance = self._noise.variance
        self._take_velocity(velocity)
        variance = self._pp + WANDER * white_variance + LEAST_NOISE**2
        bound = OUTLIER_SIGMAS * math.sqrt(variance)
        gain, rate_gain = self._pp / variance, self._pv / variance
        right = min(max(edges[0] - self.right, -bound), bound)
        left = min(max(edges[1] - self.left, -bound), bound)
        self.right, self.left = edges[0] - (1 - gain) * right, edges[1] - (1 - gain) * left
        self._right_rate += rate_gain * right
        self._left_rate += rate_gain * left
        self._vv -= rate_gain * self._pv
        self._pv -= gain * self._pv
        self._pp -= gain * self._pp

    def _take_velocity(self, velocity: float) -> None:
        if math.isnan(velocity):
            return
        variance = self._vv + GIVEN_NOISE**2
        gain, rate_gain = self._pv / variance, self._vv / variance
        right, left = velocity - self._right_rate, velocity - self._left_rate
        self.right += gain * right
        self.left += gain * left
        self._right_rate += rate_gain * right
        self._left_rate += rate_gain * left
        self._pp -= gain * self._pv
        self._pv -= rate_gain * self._pv
        self._vv -= rate_gain * self._vv
