"""The distance, speed and acceleration of one object, from readings as real sensors give them.

Around one Kalman filter there are five principles:

- A reading that is exactly the last one again is no news, unless both cars stand.
- The white noise is measured, and more than that is taken to wander slowly.
- A jump that no car could make moves the position, and leaves the speed alone.
- While the innovations keep one sign the object is manoeuvring, and the process noise rises.
- A given speed that the ranges contradict is dropped, with all that it has done to the filter.
"""

import math
from collections import deque
from itertools import pairwise

from .channel import Channel
from .cross_check import CrossCheck
from .kalman import Kalman

FIRST_SPEED_NOISE = 0.05  # m/s of a given speed, until it is measured. More answers it later.
LEAST_NOISE = 0.01  # m, or m/s. Less makes jumps of an exact sensor's small surprises.
WANDER_RATIO = 10.0  # Wander over white noise. More rides smoother, and sees braking later.
MOST_WANDER = 0.25  # m of deviation, with the same trade.
JERK_NOISE = 0.02  # m^2/s^5 of process noise. More follows the leader sooner, and rides rougher.
GIVEN_JERK_NOISE = 3.0  # m^2/s^5, the same with a given speed. Less smooths its noise, and lags.
OUTLIER_SIGMAS = 2.2  # Beyond this an innovation is a jump. More lets hops into the speed.
MANOEUVRE_TIME = 0.3  # s over which innovations are summed. Longer finds gentler manoeuvres.
MANOEUVRE_SIGMAS = 1.6  # of that sum. Fewer sees braking sooner, and takes more noise for it.
MANOEUVRE_NOISE = 16.0  # m^2/s^5 for each sigma beyond. More catches up sooner, and overshoots.
MANOEUVRE_LAG = 1.5  # s that a manoeuvre hides in 1 m of noise; it goes by the root. Same trade.
SPEED_GATE = 1.5  # m/s. A given speed that is farther off is ignored: more lets wrong ones in.
CONFIRMING_TIME = 0.25  # s that anything new must last. Longer ignores more ghosts, and acts later.
FIRST_READINGS = 8  # that are weighed again. More costs time, and is later to heed a jump.
ECHO_MEMORY = 20.0  # s that the nearest echo outweighs a farther one. Longer keeps a wider gap.
HARDEST = 10.0  # m/s^2 that a car can make. More takes small hops of the echo for braking.
USUAL_INTERVAL = 0.1  # s at which outliers are judged. Less takes a fast sensor's noise for hops.
RESTING = 0.5  # m/s below which a repeat shows that an object stands. More is late to move off.
TREND_TIME = 0.3  # s that smooth the acceleration for the rules. Longer is smoother, and later.


def _wander_of(scatter: float, rounding: float = 0.0) -> float:
    """The variance of the slow error that is taken to come with white noise of this variance."""
    return min(WANDER_RATIO**2 * scatter + rounding, MOST_WANDER**2)


def whole_error(scatter: float) -> float:
    """The deviation of white noise of this variance, or of its wander if that is more."""
    return math.sqrt(max(scatter, _wander_of(scatter)))


class Estimate:
    def __init__(self, distance: float, speed: float, own_speed: float, noise: float) -> None:
        """`speed` is NaN if it is not given. `noise` is a guess at the range's variance."""
        self.range, self._speed = Channel(noise), Channel(FIRST_SPEED_NOISE**2)
        self._set_noise()
        self.filter = Kalman(distance, own_speed, self.white, self._wander)
        self.trend = 0.0  # m/s^2
        self.speed_is_given = False
        self._time = 0.0  # s
        self._removed = 0.0  # m: our travel less the jumps, which leaves the object's own motion
        self._depth = 0.0  # m by which the echo comes from beyond the object's rear
        self._rear_held_at = 0.0  # s at which the echo was last no nearer than the rear
        self._jumps: list[tuple[float, float]] = []  # the time and size of each in a row, one way
        self._manoeuvre = 0.0  # sigmas
        self._first_speed = own_speed
        self._travelled = 0.0  # m
        self._we_stand = False
        self._recent = deque([(0.0, 0.0, distance)], FIRST_READINGS)  # time, our travel, reading
        self._young = True  # every reading so far is weighed again
        self.cross_check = CrossCheck()
        self.range.news(0.0, distance)
        self.range.learn(0.0, distance)
        self._take_speed(speed)
        self.cross_check.compare(distance, speed, self.white, 0.0)

    @property
    def distance(self) -> float:
        return self.filter.distance - self._depth

    @property
    def range_error(self) -> float:
        """The deviation of a range, or NaN until it has been measured."""
        return math.nan if self._young else whole_error(self.range.scatter)

    def predict(self, travelled: float, dt: float) -> None:
        """Move on by `dt`, in which we came `travelled` nearer."""
        self._time += dt
        self._removed += travelled
        self._travelled += travelled
        self._we_stand = travelled == 0
        if self._depth > 0:
            self._depth *= math.exp(-dt / ECHO_MEMORY)
        self.trend += (self.filter.acceleration - self.trend) * dt / (dt + TREND_TIME)
        jerk_noise = GIVEN_JERK_NOISE if self.speed_is_given else JERK_NOISE
        self.filter.predict(travelled, jerk_noise, self._wander, dt)

    def shift(self, distance: float, speed: float) -> None:
        """For a change of the axis along which it is measured."""
        self.filter.distance += distance
        self.filter.speed += speed
        self._removed -= distance
        self._travelled -= distance

    def update(self, distance: float, speed: float) -> None:
        self._take_speed(math.nan if self.cross_check.lies else speed)
        at_rest = self._we_stand and abs(self.filter.speed) < RESTING
        if (interval := self.range.news(self._time, distance, at_rest)) is None:
            return
        self._young = self._young and not self.speed_is_given and len(self._recent) < FIRST_READINGS
        self._recent.append((self._time, self._travelled, distance))
        if self._young:
            self.range.learn(self._time, distance + self._removed)
            self._refilter()
        else:
            self._take_range(distance, interval)
            self.range.learn(self._time, distance + self._removed)
        if not math.isnan(speed):
            self._check_speed(distance, speed, interval)

    def _check_speed(self, distance: float, speed: float, interval: float) -> None:
        lied, bias = self.cross_check.lies, min(max(self.filter.bias, -SPEED_GATE), SPEED_GATE)
        self.cross_check.compare(distance + self._travelled, speed - bias, self.white, interval)
        if self.cross_check.lies and not lied:
            self.speed_is_given, self._depth = False, 0.0
            self._refilter()

    def _set_noise(self) -> None:
        scatter, rounding = self.range.scatter, self.range.rounding
        self.white = max(scatter, rounding) + LEAST_NOISE**2  # m^2
        self._wander = _wander_of(scatter, rounding)

    def _refilter(self) -> None:
        """From the recent ranges alone. Each of the first ones tells much about the noise."""
        self._set_noise()
        kalman = Kalman(self._recent[0][2], self._first_speed, self.white, self._wander)
        for (then, there, _), (time, travelled, distance) in pairwise(self._recent):
            kalman.predict(travelled - there, JERK_NOISE, self._wander, time - then)
            expected = kalman.expect_range(self.white)
            kalman.correct(expected, distance - expected.value)
        self.filter = kalman

    def _take_range(self, distance: float, interval: float) -> None:
        self._set_noise()
        kalman = self.filter
        expected = kalman.expect_range(self.white)
        # A faster sensor gets a wider bound, so that its noise exceeds that no more often a second.
        faster = max(USUAL_INTERVAL / interval, 1.0) if interval else 1.0
        sigmas = math.sqrt(OUTLIER_SIGMAS**2 + 2 * math.log(faster))
        innovation, bound = distance - expected.value, sigmas * expected.deviation
        # In one interval, a car strays at most by the speed that it has gained unnoticed.
        lag = interval + MANOEUVRE_LAG * math.sqrt(math.sqrt(self.white))
        possible = abs(innovation) <= bound + HARDEST * lag * max(interval, USUAL_INTERVAL)
        # Straight after a jump away, a reading that comes back is no braking either.
        returning = innovation < -bound and bool(self._jumps) and self._jumps[-1][1] > bound
        if (returning or not possible) and innovation > -2 * self._depth:  # along the car
            self._take_jump(innovation, expected.deviation)
            return
        evidence = abs(self._manoeuvre) - MANOEUVRE_SIGMAS
        if possible and evidence > 0 and innovation * self._manoeuvre > 0:
            kalman.loosen(MANOEUVRE_NOISE * evidence * interval, lag)
            expected = kalman.expect_range(self.white)
            bound = sigmas * expected.deviation
        plausible = min(max(innovation, -bound), bound)
        kalman.correct(expected, plausible)
        self._take_jump(innovation - plausible, expected.deviation)
        self._add_evidence(innovation, expected.deviation, interval)

    def _add_evidence(self, innovation: float, deviation: float, interval: float) -> None:
        """A fading sum, scaled so that noise alone gives it a deviation of 1 at any rate."""
        # One reading says no more than noise and a moment of the hardest braking could.
        most = OUTLIER_SIGMAS + HARDEST * min(interval, CONFIRMING_TIME) ** 2 / 2 / deviation
        sigmas = min(max(innovation / deviation, -most), most)
        kept = math.exp(-interval / MANOEUVRE_TIME)
        self._manoeuvre = kept * self._manoeuvre + math.sqrt(1 - kept * kept) * sigmas

    def _take_jump(self, jump: float, deviation: float) -> None:
        """The filter goes with the echo. The rear stays, unless the echo keeps to a nearer part."""
        self.filter.distance += jump
        self._removed -= jump
        self._depth += jump
        if jump < -deviation:  # a hop back ends at the rear, or errors would pile up one way
            self._depth = min(self._depth, 0.0)
        if self._depth >= -math.sqrt(self.white):
            self._rear_held_at = self._time
        elif self._time - self._rear_held_at > CONFIRMING_TIME:
            self._depth = 0.0
        if self._jumps and jump * self._jumps[-1][1] <= 0:
            self._jumps.clear()
        if jump:
            self._jumps.append((self._time, jump))
            if len(self._jumps) > 2 and self._time - self._jumps[0][0] > CONFIRMING_TIME:
                self.filter.forget_speed()  # no echo hops one way for so long

    def _take_speed(self, speed: float) -> None:
        if math.isnan(speed):
            self.speed_is_given = False
            return
        if (interval := self._speed.news(self._time, speed)) is None:
            return
        noise = max(self._speed.scatter, self._speed.rounding) + LEAST_NOISE**2
        expected = self.filter.expect_speed(noise)
        innovation, gate = speed - expected.value, SPEED_GATE + OUTLIER_SIGMAS * expected.deviation
        self.speed_is_given = abs(innovation) <= gate or not interval
        if self.speed_is_given:
            self.filter.correct(expected, innovation)
            self._speed.learn(self._time, speed)
