"""Where an object is across our way, and how fast it moves that way.

A Kalman filter with a steady velocity follows each of its two edges; they share one covariance. An
object moves only as far as both edges do, since one alone moves when more of it comes into view.
"""

import math

from .noise import Noise

FIRST_VELOCITY = 4.0  # m/s of deviation. Less is slow to see a crossing car.
SWERVE_NOISE = 0.25  # m^2/s^3 of process noise. More sees a cut-in sooner, and takes noise for one.
GIVEN_NOISE = 0.25  # m/s of deviation of a given velocity. More heeds the places over it.
WANDER = 3.0  # An edge's whole error over its white noise, in variance. More is calmer.
LEAST_NOISE = 0.03  # m
OUTLIER_SIGMAS = 4.0  # Beyond this an edge has jumped, which leaves its velocity alone.


class Across:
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
        """Of the velocity."""
        return math.sqrt(abs(self._vv))

    def shift(self, distance: float, velocity: float = 0.0) -> None:
        """For a change of our own place or axes."""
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
        white = self._noise.variance
        self._take_velocity(velocity)
        variance = self._pp + WANDER * white + LEAST_NOISE**2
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
