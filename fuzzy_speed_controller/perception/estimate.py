"""The distance, speed and acceleration of one object, from readings as real sensors give them.

A Kalman filter does the estimating. Five rules around it deal with real sensors:

- A reading that repeats the last one exactly is not a new sample, unless both cars stand.
- The white noise is measured, and a slowly wandering error is assumed in proportion to it.
- The echo may hop between parts of a car. A jump that no car could make therefore moves the
  position, and leaves the speed alone.
- While the innovations keep one sign, the object is manoeuvring, and the covariance is inflated.
- A reported speed that the ranges contradict is dropped, and the filter is run again without it.
"""

import math
from collections import deque
from itertools import pairwise
from typing import NamedTuple

from .channel import Channel
from .cross_check import CrossCheck
from .echo import CONFIRMING_TIME, Echo
from .kalman import Kalman

# The noise of a reported speed is assumed to be this until it has been measured.
FIRST_SPEED_NOISE = 0.05  # m/s
# Every sensor is assumed to have this much noise, or an exact one would seem to jump.
LEAST_NOISE = 0.01  # m, or m/s
# The wandering error is this many times the white noise, up to MOST_WANDER. Higher values give a
# smoother ride, but show a leader's braking later.
WANDER_RATIO = 10.0
MOST_WANDER = 0.25  # m
# This is the process noise. A higher value follows the leader sooner, and rides rougher.
JERK_NOISE = 0.02  # m^2/s^5
# This replaces it while the sensor reports the speed, which then needs little smoothing.
GIVEN_JERK_NOISE = 3.0  # m^2/s^5
# The part of an innovation beyond this bound is a jump, and does not change the speed.
OUTLIER_SIGMAS = 2.2  # standard deviations
# Innovations are summed with this time constant. A longer one finds gentler manoeuvres.
MANOEUVRE_TIME = 0.3  # s
# A sum beyond this is a manoeuvre. A lower value sees braking sooner, and mistakes noise for it.
MANOEUVRE_SIGMAS = 1.6  # standard deviations
# Each further standard deviation adds this process noise. Too much makes the estimate overshoot.
MANOEUVRE_NOISE = 16.0  # m^2/s^5
# A manoeuvre stays hidden for this long in 1 m of noise. The time grows with the noise's root.
MANOEUVRE_LAG = 1.5  # s
# A reported speed is ignored if it is this much farther from the estimate than noise explains.
SPEED_GATE = 1.5  # m/s
# The filter is run again over this many first readings, as each tells more about the noise.
FIRST_READINGS = 8
# No car accelerates or brakes harder than this.
HARDEST = 10.0  # m/s^2
# OUTLIER_SIGMAS is for readings that are this far apart.
USUAL_INTERVAL = 0.1  # s
# Below this estimated speed, a repeated reading shows that the object stands.
RESTING = 0.5  # m/s
# The acceleration that the rules see is smoothed with this time constant.
TREND_TIME = 0.3  # s


def _wander_of(scatter: float, rounding: float = 0.0) -> float:
    """The variance of the slow error that is taken to come with white noise of this variance."""
    return min(WANDER_RATIO**2 * scatter + rounding, MOST_WANDER**2)


def whole_error(scatter: float) -> float:
    """The deviation of white noise of this variance, or of its wander if that is more."""
    return math.sqrt(max(scatter, _wander_of(scatter)))


def _outlier_sigmas(interval: float) -> float:
    """A faster sensor gets a wider bound, so that its noise exceeds it no more often a second."""
    faster = max(USUAL_INTERVAL / interval, 1.0) if interval else 1.0
    return math.sqrt(OUTLIER_SIGMAS**2 + 2 * math.log(faster))


class _Sample(NamedTuple):
    """A range, and how far we had come since the track began."""

    time: float  # s
    distance: float  # m
    travelled: float  # m
    travel_variance: float  # m^2


class Estimate:
    def __init__(self, distance: float, speed: float, own_speed: float, noise: float) -> None:
        """`speed` is NaN if it is not given. `noise` is a guess at the range's variance."""
        self.range, self._speed = Channel(noise), Channel(FIRST_SPEED_NOISE**2)
        self._set_noise()
        self.filter = Kalman(distance, own_speed, self.white_variance, self._wander)
        self.trend = 0.0  # m/s^2
        self.speed_is_given = False
        self._time = 0.0  # s
        self._removed = 0.0  # m: our travel less the jumps, which leaves the object's own motion
        self._echo = Echo()
        self._manoeuvre = 0.0  # sigmas
        self._first_speed = own_speed
        self._travelled = 0.0  # m
        self._travel_variance = 0.0  # m^2
        self._we_stand = False
        self._recent = deque([_Sample(0.0, distance, 0.0, 0.0)], FIRST_READINGS)
        self._young = True  # every reading so far is weighed again
        self.cross_check = CrossCheck()
        self.range.new_sample(0.0, distance)
        self.range.learn(0.0, distance)
        self._take_speed(speed)
        self.cross_check.compare(distance, speed, self.white_variance, 0.0)

    @property
    def distance(self) -> float:
        return self.filter.distance - self._echo.depth

    @property
    def range_error(self) -> float:
        """The deviation of a range, or NaN until it has been measured."""
        return math.nan if self._young else whole_error(self.range.scatter)

    def predict(self, travelled: float, dt: float, travel_variance: float = 0.0) -> None:
        """Move on by `dt`, in which we came `travelled` nearer."""
        self._time += dt
        self._removed += travelled
        self._travelled += travelled
        self._travel_variance += travel_variance
        self._we_stand = travelled == 0
        self._echo.fade(dt)
        self.trend += (self.filter.acceleration - self.trend) * dt / (dt + TREND_TIME)
        jerk_noise = GIVEN_JERK_NOISE if self.speed_is_given else JERK_NOISE
        self.filter.predict(travelled, jerk_noise, self._wander, dt)
        self.filter.blur_distance(travel_variance)

    def shift(self, distance: float, speed: float) -> None:
        """Add to the distance and the speed, when the axis along which they are measured turns."""
        self.filter.distance += distance
        self.filter.speed += speed
        self._removed -= distance
        self._travelled -= distance

    def update(self, distance: float, speed: float) -> None:
        self._take_speed(math.nan if self.cross_check.is_refuted else speed)
        at_rest = self._we_stand and abs(self.filter.speed) < RESTING
        if (interval := self.range.new_sample(self._time, distance, at_rest)) is None:
            return
        self._young = self._young and not self.speed_is_given and len(self._recent) < FIRST_READINGS
        self._recent.append(_Sample(self._time, distance, self._travelled, self._travel_variance))
        if self._young:
            self.range.learn(self._time, distance + self._removed)
            self._refilter()
        else:
            self._take_range(distance, interval)
            self.range.learn(self._time, distance + self._removed)
        if not math.isnan(speed):
            self._check_speed(distance, speed, interval)

    def _check_speed(self, distance: float, speed: float, interval: float) -> None:
        was_refuted = self.cross_check.is_refuted
        bias = min(max(self.filter.bias, -SPEED_GATE), SPEED_GATE)
        self.cross_check.compare(
            distance + self._travelled, speed - bias, self.white_variance, interval
        )
        if self.cross_check.is_refuted and not was_refuted:
            self.speed_is_given, self._echo.depth = False, 0.0
            self._refilter()

    def _set_noise(self) -> None:
        scatter, rounding = self.range.scatter, self.range.rounding
        self.white_variance = max(scatter, rounding) + LEAST_NOISE**2  # m^2
        self._wander = _wander_of(scatter, rounding)

    def _refilter(self) -> None:
        """Start the filter again from the recent ranges alone, with the noise as now known."""
        self._set_noise()
        first = self._recent[0].distance
        kalman = Kalman(first, self._first_speed, self.white_variance, self._wander)
        for then, now in pairwise(self._recent):
            travelled, interval = now.travelled - then.travelled, now.time - then.time
            kalman.predict(travelled, JERK_NOISE, self._wander, interval)
            kalman.blur_distance(now.travel_variance - then.travel_variance)
            expected = kalman.expect_range(self.white_variance)
            kalman.correct(expected, now.distance - expected.value)
        self.filter = kalman

    def _take_range(self, distance: float, interval: float) -> None:
        self._set_noise()
        kalman = self.filter
        expected = kalman.expect_range(self.white_variance)
        sigmas = _outlier_sigmas(interval)
        innovation, bound = distance - expected.value, sigmas * expected.deviation
        # In one interval, a car strays at most by the speed that it has gained unnoticed.
        unnoticed_for = interval + MANOEUVRE_LAG * math.sqrt(math.sqrt(self.white_variance))
        farthest_stray = HARDEST * unnoticed_for * max(interval, USUAL_INTERVAL)
        could_be_motion = abs(innovation) <= bound + farthest_stray
        is_a_hop = self._echo.hops_back(innovation, bound) or not could_be_motion
        if is_a_hop and self._echo.stays_on_the_car(innovation):
            self._take_jump(innovation, expected.deviation)
            return
        evidence = abs(self._manoeuvre) - MANOEUVRE_SIGMAS
        continues_a_manoeuvre = evidence > 0 and innovation * self._manoeuvre > 0
        # A filter that has fallen far behind a braking car sees every reading as a jump nearer.
        has_fallen_behind = self._echo.hides_an_approach(innovation)
        if continues_a_manoeuvre and (could_be_motion or has_fallen_behind):
            kalman.inflate_covariance(MANOEUVRE_NOISE * evidence * interval, unnoticed_for)
            expected = kalman.expect_range(self.white_variance)
            bound = sigmas * expected.deviation
        plausible = min(max(innovation, -bound), bound)
        kalman.correct(expected, plausible)
        self._take_jump(innovation - plausible, expected.deviation)
        self._add_evidence(innovation, expected.deviation, interval)

    def _add_evidence(self, innovation: float, deviation: float, interval: float) -> None:
        """Keep a fading sum of innovations, which noise gives a deviation of 1 at any rate."""
        # One reading counts for no more than noise and a moment of the hardest braking explain.
        most = OUTLIER_SIGMAS + HARDEST * min(interval, CONFIRMING_TIME) ** 2 / 2 / deviation
        sigmas = min(max(innovation / deviation, -most), most)
        kept = math.exp(-interval / MANOEUVRE_TIME)
        self._manoeuvre = kept * self._manoeuvre + math.sqrt(1 - kept * kept) * sigmas

    def _take_jump(self, jump: float, deviation: float) -> None:
        """Move the filter's position with the echo, and leave its speed alone."""
        self.filter.distance += jump
        self._removed -= jump
        self._echo.hop(self._time, jump, deviation, math.sqrt(self.white_variance))
        if self._echo.keeps_hopping_one_way:  # It really moves, at a speed that we misjudged.
            self.filter.forget_speed()

    def _take_speed(self, speed: float) -> None:
        if math.isnan(speed):
            self.speed_is_given = False
            return
        if (interval := self._speed.new_sample(self._time, speed)) is None:
            return
        noise = max(self._speed.scatter, self._speed.rounding) + LEAST_NOISE**2
        expected = self.filter.expect_speed(noise)
        innovation, gate = speed - expected.value, SPEED_GATE + OUTLIER_SIGMAS * expected.deviation
        self.speed_is_given = abs(innovation) <= gate or not interval
        if self.speed_is_given:
            self.filter.correct(expected, innovation)
            self._speed.learn(self._time, speed)
