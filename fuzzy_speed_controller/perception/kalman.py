"""The Kalman filter of one track, along the line of sight.

The state is (distance, speed, acceleration, wander, bias). The first three are the object's, with
its speed over the ground. The last two are the sensor's:

    range reading = distance + wander + white noise      wander: a Gauss-Markov process
    speed reading = speed + bias + white noise           bias: a random walk

The range is taken for the truth, so the bias also takes up an error of our own speedometer.

The covariance P is kept as its upper triangle, because numpy takes twice as long at this size. Each
entry is named by its two states: d, v, a, w and b. A test holds the algebra to the matrix form.
"""

import math
from typing import NamedTuple

# A new track's speed has this deviation about our own. A lower one is slow to see a car stand.
FIRST_SPEED = 15.0  # m/s
# This is the deviation of a new track's acceleration.
FIRST_ACCELERATION = 1.9  # m/s^2
# This is the deviation of the bias in a reported speed, at first.
FIRST_BIAS = 0.5  # m/s
# This is the process noise of that bias. Too much lets range noise into the speed.
BIAS_DRIFT = 0.001  # m^2/s^3
# A range error lasts for this long. A longer time suits a radar, but sees braking later.
WANDER_TIME = 0.7  # s


class Expectation(NamedTuple):
    """What the filter expects of a reading z = H x + noise."""

    value: float  # H x
    deviation: float  # the root of H P H' + R
    cross: tuple[float, float, float, float, float]  # P H'


class Kalman:
    def __init__(self, distance: float, speed: float, white_variance: float, wander: float) -> None:
        """Start from a first reading, whose errors have these variances. `speed` is a guess."""
        self.distance, self.speed = distance, speed
        self.acceleration = self.wander = self.bias = 0.0
        self.dd, self.dw = white_variance + wander, -wander
        self.dv = self.da = self.db = 0.0
        self.vv, self.va, self.vw, self.vb = FIRST_SPEED**2, 0.0, 0.0, 0.0
        self.aa, self.aw, self.ab = FIRST_ACCELERATION**2, 0.0, 0.0
        self.ww, self.wb = wander, 0.0
        self.bb = FIRST_BIAS**2

    def predict(self, travelled: float, jerk_noise: float, wander: float, dt: float) -> None:
        """x = F x and P = F P F' + Q, over a time `dt` in which we came `travelled` nearer.

        `jerk_noise` is the spectral density of the object's jerk, and `wander` a variance.
        """
        half, decay, before = dt * dt / 2, math.exp(-dt / WANDER_TIME), self.speed
        self.speed += self.acceleration * dt
        if self.speed < 0 and self.acceleration < 0:  # braking ends at rest
            self.speed, self.acceleration = min(before, 0.0), 0.0
        self.distance += (before + self.speed) / 2 * dt - travelled
        self.wander *= decay
        # F P: the distance gains from the speed and the acceleration, and the speed from that.
        self.dd += dt * self.dv + half * self.da
        self.dv += dt * self.vv + half * self.va
        self.da += dt * self.va + half * self.aa
        self.dw += dt * self.vw + half * self.aw
        self.db += dt * self.vb + half * self.ab
        self.vv += dt * self.va
        self.va += dt * self.aa
        self.vw += dt * self.aw
        self.vb += dt * self.ab
        # Times F': the same by columns, and the wander decays.
        self.dd += dt * self.dv + half * self.da
        self.dv += dt * self.da
        self.vv += dt * self.va
        self.dw *= decay
        self.vw *= decay
        self.aw *= decay
        self.wb *= decay
        self.ww = wander + (self.ww - wander) * decay * decay
        self.bb += BIAS_DRIFT * dt
        self.inflate_covariance(jerk_noise * dt, dt)

    def inflate_covariance(self, variance: float, lag: float) -> None:
        """Allow for a step in the acceleration, of this variance, that came `lag` ago."""
        half = lag * lag / 2
        self.dd += variance * half * half
        self.dv += variance * half * lag
        self.da += variance * half
        self.vv += variance * lag * lag
        self.va += variance * lag
        self.aa += variance

    def blur_distance(self, variance: float) -> None:
        """Allow for an error in our own travel, of this variance."""
        self.dd += variance

    def expect_range(self, noise: float) -> Expectation:
        d, w = self.dd + self.dw, self.dw + self.ww
        cross = d, self.dv + self.vw, self.da + self.aw, w, self.db + self.wb
        return Expectation(self.distance + self.wander, math.sqrt(abs(d + w) + noise), cross)

    def expect_speed(self, noise: float) -> Expectation:
        v, b = self.vv + self.vb, self.vb + self.bb
        cross = self.dv + self.db, v, self.va + self.ab, self.vw + self.wb, b
        return Expectation(self.speed + self.bias, math.sqrt(abs(v + b) + noise), cross)

    def correct(self, expected: Expectation, innovation: float) -> None:
        """x += K innovation and P -= K H P, with the gain K = P H' / (H P H' + R)."""
        (d, v, a, w, b), variance = expected.cross, expected.deviation**2
        gain = d / variance
        self.distance += gain * innovation
        self.dd -= gain * d
        self.dv -= gain * v
        self.da -= gain * a
        self.dw -= gain * w
        self.db -= gain * b
        gain = v / variance
        self.speed += gain * innovation
        self.vv -= gain * v
        self.va -= gain * a
        self.vw -= gain * w
        self.vb -= gain * b
        gain = a / variance
        self.acceleration += gain * innovation
        self.aa -= gain * a
        self.aw -= gain * w
        self.ab -= gain * b
        gain = w / variance
        self.wander += gain * innovation
        self.ww -= gain * w
        self.wb -= gain * b
        gain = b / variance
        self.bias += gain * innovation
        self.bb -= gain * b

    def forget_speed(self) -> None:
        """Make the speed unknown again, and with it the bias of a reported speed."""
        self.vv += FIRST_SPEED**2
        self.bb += FIRST_SPEED**2

    @property
    def speed_deviation(self) -> float:
        return math.sqrt(abs(self.vv))
