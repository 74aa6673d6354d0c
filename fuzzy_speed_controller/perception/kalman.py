"""A Kalman filter on an object's gap, speed and acceleration."""

import math

_FIRST_ACCELERATION = 3.0  # m/s^2, its deviation before any is seen
_SURPRISE, _LEEWAY = 2.0, 0.05  # deviations, plus m: a reading farther off moves us no more
_GIVEN_SPEED_SMOOTHING = 3.0  # s for each m of noise in the gap


class Kalman:
    """The covariance is kept as six floats, named by its indices: numpy is slower at this size."""

    __slots__ = ("aa", "acceleration", "ga", "gap", "gg", "gv", "jerk", "speed", "va", "vv")

    def __init__(self, gap: float, gg: float, speed: float, vv: float, jerk: float) -> None:
        """`jerk`, in m^2/s^5, is how restless the object is taken to be."""
        self.gap, self.speed, self.acceleration, self.jerk = gap, speed, 0.0, jerk
        self.gg, self.vv, self.aa = gg, vv, _FIRST_ACCELERATION**2
        self.gv = self.ga = self.va = 0.0

    def predict(self, travelled: float, dt: float) -> None:
        """Move on by `dt`, in which our own car covered `travelled`."""
        half, q, before = dt * dt / 2, self.jerk * dt, self.speed
        self.speed += self.acceleration * dt
        if self.speed < 0 <= before:  # braking ends at rest
            self.speed = self.acceleration = 0.0
        self.gap += (before + self.speed) / 2 * dt - travelled
        gv, ga, vv, va, aa = self.gv, self.ga, self.vv, self.va, self.aa
        g, v, a = self.gg + dt * gv + half * ga, gv + dt * vv + half * va, ga + dt * va + half * aa
        self.gg = g + dt * v + half * a + q * half * half / 5
        self.gv = v + dt * a + q * half * dt / 4
        self.ga = a + q * half / 3
        self.vv = vv + 2 * dt * va + dt * dt * aa + q * dt * dt / 3
        self.va = va + dt * aa + q * dt / 2
        self.aa = aa + q

    def see_gap(self, gap: float, variance: float) -> None:
        gg, gv, ga, surprise = self.gg, self.gv, self.ga, gap - self.gap
        total = gg + variance
        total *= max(abs(surprise) / (_SURPRISE * math.sqrt(abs(total)) + _LEEWAY), 1.0)
        g, v, a = gg / total, gv / total, ga / total
        self.gap += g * surprise
        self.speed += v * surprise
        self.acceleration += a * surprise
        self.gg, self.gv, self.ga = gg - g * gg, gv - g * gv, ga - g * ga
        self.vv, self.va, self.aa = self.vv - v * gv, self.va - v * ga, self.aa - a * ga

    def see_both(self, gap: float, gg: float, speed: float, variance: float, dt: float) -> None:
        """With the speed given, the gap has no say in it: the two may be taken at other times."""
        vv, va, surprise = self.vv, self.va, speed - self.speed
        v, a = vv / (vv + variance), va / (vv + variance)
        self.speed += v * surprise
        self.acceleration += a * surprise
        self.vv, self.va, self.aa = vv - v * vv, va - v * va, self.aa - a * va
        share = max(dt / (dt + _GIVEN_SPEED_SMOOTHING * math.sqrt(gg)), self.gg / (self.gg + gg))
        self.gap += share * (gap - self.gap)
        self.gg, self.gv, self.ga = share * gg / (2 - share), 0.0, 0.0

    def approach(self, other: "Kalman", share: float) -> None:
        self.gap += share * (other.gap - self.gap)
        self.speed += share * (other.speed - self.speed)
        self.acceleration += share * (other.acceleration - self.acceleration)
