"""The Kalman filter of one track, along the line of sight.

The state is (distance, speed, acceleration, wander, bias). The first three are the object's, with
its speed over the ground. The last two are the sensor's:

    range reading = distance + wander + white noise      wander: a Gauss-Markov process
    speed reading = speed + bias + white noise           bias: a random walk

The range is taken for the truth, so the bias also takes up an error of our own speedometer.
"""

import math
from functools import lru_cache

import numpy as np

from ..base.arrays import Array

FIRST_SPEED = 15.0  # m/s of deviation about our own. Less is slow to see that a car stands.
FIRST_ACCELERATION = 3.0  # m/s^2 of deviation. More follows a newcomer's braking, and its noise.
FIRST_BIAS = 0.5  # m/s of deviation. More learns a bias sooner, and trusts a given speed less.
BIAS_DRIFT = 0.001  # m^2/s^3. More follows a changing bias, and lets range noise into the speed.
WANDER_TIME = 0.6  # s for which a range error lasts. Longer suits a radar, and sees braking later.

RANGE = np.array([[1.0, 0.0, 0.0, 1.0, 0.0]])
SPEED = np.array([[0.0, 1.0, 0.0, 0.0, 1.0]])


@lru_cache(maxsize=64)
def _model(dt: float, jerk_noise: float) -> tuple[Array, Array, float]:
    """The transition matrix, the object's process noise, and the wander's decay."""
    decay = math.exp(-dt / WANDER_TIME)
    transition = np.diag([1.0, 1.0, 1.0, decay, 1.0])
    transition[0, 1] = transition[1, 2] = dt
    transition[0, 2] = dt**2 / 2
    effect = np.array([dt**2 / 2, dt, 1.0, 0.0, 0.0])  # of a step in the acceleration
    return transition, np.outer(effect, effect) * jerk_noise * dt, decay


class Kalman:
    def __init__(self, distance: float, speed: float, white: float, wander: float) -> None:
        """From a first reading with errors of these variances. `speed` is a guess."""
        self.distance, self.speed = distance, speed
        self.acceleration = self.wander = self.bias = 0.0
        first = [white + wander, FIRST_SPEED**2, FIRST_ACCELERATION**2, wander, FIRST_BIAS**2]
        self.covariance: Array = np.diag(first)
        self.covariance[0, 3] = self.covariance[3, 0] = -wander

    def predict(self, travelled: float, jerk_noise: float, wander: float, dt: float) -> None:
        """Move on by `dt`, in which we came `travelled` nearer.

        `jerk_noise` is the spectral density of the object's jerk, and `wander` a variance.
        """
        transition, process_noise, decay = _model(dt, jerk_noise)
        before = self.speed
        self.speed += self.acceleration * dt
        if self.speed < 0 and self.acceleration < 0:  # braking ends at rest
            self.speed, self.acceleration = min(before, 0.0), 0.0
        self.distance += (before + self.speed) / 2 * dt - travelled
        self.wander *= decay
        covariance = transition.dot(self.covariance).dot(transition.T)
        covariance += process_noise
        covariance[3, 3] += wander * (1 - decay * decay)
        covariance[4, 4] += BIAS_DRIFT * dt
        self.covariance = covariance

    def expect(self, observed: Array, noise: float) -> tuple[Array, float]:
        """For a reading of RANGE or SPEED: its covariance with the state, and its deviation."""
        cross = observed.dot(self.covariance)
        return cross, math.sqrt(abs(cross.dot(observed.T).item()) + noise)

    def correct(self, cross: Array, deviation: float, innovation: float) -> None:
        """The measurement update, from what `expect` gave."""
        gain = cross / (deviation * deviation)
        self.covariance -= cross.T.dot(gain)
        [[distance, speed, acceleration, wander, bias]] = gain.tolist()
        self.distance += distance * innovation
        self.speed += speed * innovation
        self.acceleration += acceleration * innovation
        self.wander += wander * innovation
        self.bias += bias * innovation

    def loosen(self, variance: float, lag: float) -> None:
        """Allow for a step in the acceleration, of this variance, that came `lag` ago."""
        effect = np.array([lag**2 / 2, lag, 1.0, 0.0, 0.0])
        self.covariance += np.outer(effect, effect * variance)

    def forget_speed(self) -> None:
        self.covariance[1, 1] += FIRST_SPEED**2

    @property
    def speed_deviation(self) -> float:
        return math.sqrt(abs(self.covariance.item(1, 1)))
