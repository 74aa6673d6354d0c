"""The leader's state from noisy readings, with or without its speed among them."""

import math

_GAP_VARIANCE = 0.2**2 * 0.1  # m^2 s: 0.2 m of noise at 10 Hz; per second, so any rate acts alike
_JERK_VARIANCE = 2.0  # m^2/s^5: how restless a leader is taken to be
_FIRST_SPEED_DOUBT = 15.0  # m/s
_SETTLING = 1.0  # s after which a new leader's estimated speed is believed in full
_SURE_DISTANCE, _USUAL_OVER = 0.25, 3.0  # m, s
_JUMP = 2.0  # m off the prediction: another car
_HARDEST_CHANGE = 25.0  # m/s^2: a quicker change of the given speed is another car too
_GAP_SMOOTHING, _ACCELERATION_SMOOTHING = 0.2, 0.2  # s, when the speed is given


class Tracker:
    """A Kalman filter on (gap, speed, acceleration), or plain smoothing if the speed is given."""

    def __init__(self) -> None:
        self.present = False
        self.age = 0.0  # s since this leader appeared
        self.gap = self.speed = self.acceleration = 0.0
        self._usual_gap = 0.0  # to where the leader has been of late
        self._before = 0.0  # the speed before the last prediction
        self._p: tuple[float, ...] = (0.0,) * 6  # the covariance: gg, gv, ga, vv, va, aa

    def predict(self, travelled: float, dt: float) -> None:
        """Move on by `dt`, in which our own car covered `travelled`."""
        self.age += dt
        self._usual_gap -= travelled
        self._before = self.speed
        gg, gv, ga, vv, va, aa = self._p
        half, q = dt * dt / 2, _JERK_VARIANCE * dt
        self.gap += self.speed * dt + self.acceleration * half - travelled
        self.speed += self.acceleration * dt
        if self.speed < 0 <= self._before:  # braking ends at rest
            self.speed = self.acceleration = 0.0
        g, v, a = gg + dt * gv + half * ga, gv + dt * vv + half * va, ga + dt * va + half * aa
        self._p = (
            g + dt * v + half * a + q * half * half / 5,
            v + dt * a + q * half * dt / 4,
            a + q * half / 3,
            vv + 2 * dt * va + dt * dt * aa + q * dt * dt / 3,
            va + dt * aa + q * dt / 2,
            aa + q,
        )

    def correct(self, gap: float, lead_speed: float, own_speed: float, dt: float) -> None:
        """Take a reading. `lead_speed` is NaN if it is not given."""
        surprise, given = gap - self.gap, not math.isnan(lead_speed)
        jumped = abs(surprise) > _JUMP + 3 * math.sqrt(self._p[0])
        if given and abs(lead_speed - self._before) > 1 + _HARDEST_CHANGE * dt:
            jumped = True
        if jumped or not self.present:
            self.present, self.age, self.gap, self.acceleration = True, 0.0, gap, 0.0
            self.speed, doubt = (lead_speed, 0.0) if given else (own_speed, _FIRST_SPEED_DOUBT)
            self._usual_gap = gap
            self._p = (_GAP_VARIANCE / dt, 0.0, 0.0, doubt**2, 0.0, 0.5)
        elif given:
            change = (lead_speed - self._before) / dt
            self.gap += surprise * -math.expm1(-dt / _GAP_SMOOTHING)
            self.acceleration += (change - self.acceleration) * -math.expm1(
                -dt / _ACCELERATION_SMOOTHING
            )
            self.speed, self._p = lead_speed, (0.0, 0.0, 0.0, 0.0, 0.0, 0.5)
        else:
            gg, gv, ga, vv, va, aa = self._p
            total = gg + _GAP_VARIANCE / dt
            g, v, a = gg / total, gv / total, ga / total
            self.gap += g * surprise
            self.speed += v * surprise
            self._usual_gap += (gap - self._usual_gap) * -math.expm1(-dt / _USUAL_OVER)
            self.acceleration += a * surprise
            self._p = (gg - g * gg, gv - g * gv, ga - g * ga, vv - v * gv, va - v * ga, aa - a * ga)

    def believed_speed(self, own_speed: float) -> float:
        """While a new estimate is still wild, only the part of it that noise cannot explain."""
        if self.age >= _SETTLING:
            return self.speed
        doubt = 2 * math.sqrt(max(self._p[3], 0.0)) * (1 - self.age / _SETTLING)
        return min(max(own_speed, self.speed - doubt), self.speed + doubt)

    def surely_moving_at(self) -> float:
        """The speed as far as noise cannot explain it: an estimate must show in the gap as well."""
        if self._p[3] > 0 and self.gap - self._usual_gap < _SURE_DISTANCE:
            return 0.0
        return self.speed - math.sqrt(max(self._p[3], 0.0))

    @property
    def is_new(self) -> bool:
        """Just appeared, or so lately that its estimated speed is only now becoming known."""
        return self.age == 0 or (self.age < _SETTLING and self._p[3] > 0)
