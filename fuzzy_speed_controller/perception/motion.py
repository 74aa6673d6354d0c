"""Our own car: its speed, what it is about to do, and the acceleration due to the grade."""

import math
from typing import NamedTuple

from .brakes import Brakes

# The estimate is limited to this, which is a grade of 12%.
MOST_GRADE_ACCELERATION = 1.2  # m/s^2
# An unexplained acceleration beyond this comes from a driver's pedal, and not from a slope.
NO_SLOPE = 1.6  # m/s^2
# Downhill, this replaces both limits once the car has been seen to obey its brakes.
STEEPEST = 3.0  # m/s^2
# A smaller acceleration counts as steady driving.
STEADY = 0.2  # m/s^2
# The measured acceleration is smoothed with this time constant.
SMOOTHING = 0.3  # s
# A slope is learned with this time constant. A shorter one mistakes a brief pedal for a slope.
LEARNING_TIME = 3.0  # s
# At rest it is learned with this one, so that the car moves off uphill without delay.
HILL_START_TIME = 0.8  # s
# Steady driving settles the estimate with this time constant.
TRUSTING_TIME = 10.0  # s
# Below this speed a brake may be holding the car, so nothing is learned.
ROLLING = 0.3  # m/s
# A speed is refused if it changes by more than this step plus HARDEST_CHANGE times the interval.
SPEED_STEP = 2.0  # m/s
HARDEST_CHANGE = 15.0  # m/s^2, at any scale
# Over this time, a car's speed is taken to change evenly.
EVEN_TIME = 0.1  # s


class Motion(NamedTuple):
    speed: float  # m/s, negative when rolling back; NaN if it has never been heard
    grade_acceleration: float  # m/s^2 due to the grade, positive downhill
    coming: float  # m/s^2: the mean acceleration of the commands that are still on their way
    later_speed: float  # m/s once they have acted; never negative
    brakes: float = 1.0  # the share of what is asked that they give


class Travel(NamedTuple):
    """How far we came in one step."""

    distance: float  # m
    variance: float  # m^2


def travel_between(before: float, after: float, dt: float) -> Travel:
    """From the speeds at both ends of a step, by the trapezoid rule. It is 0 if one is NaN.

    In a long step, the speed may have changed early or late, so the distance is uncertain.
    """
    if math.isnan(before + after):
        return Travel(0.0, 0.0)
    error = (after - before) / 2 * max(dt - EVEN_TIME, 0.0)
    return Travel((before + after) / 2 * dt, error**2)


class MotionEstimate:
    """A disturbance observer: the slope is whatever acceleration our commands do not explain.

    A pedal or a weak engine leaves some unexplained too. So the estimate grows slowly, and goes
    back to its settled value at once when the evidence ends or no slope could be that steep.
    Only steady driving settles it.
    """

    def __init__(self) -> None:
        self.speed, self._heard = math.nan, False
        self._delayed = self._force = 0.0  # m/s^2: the commands, after one lag and after two
        self._acceleration = self._asked = 0.0  # m/s^2, smoothed: as measured, and as commanded
        self._sent = 0.0  # m/s^2, smoothed: as commanded, had the car answered at once
        self._filled = 0.0  # the share of that smoothing that samples have filled
        self._grade_acceleration = self._settled = 0.0  # m/s^2
        self._overruled = False
        self._brakes = Brakes()

    def forget(self) -> None:
        self.speed, self._heard = math.nan, False

    def could_be(self, speed: float, scale: float, dt: float) -> bool:
        """Whether a car could have this speed, `dt` after it had ours."""
        return not abs(speed - self.speed) > SPEED_STEP + HARDEST_CHANGE / min(scale, 1.0) * dt

    def update(
        self,
        speed: float,
        command: float,
        response_time: float,
        dt: float,
        takes_a_speed: bool = False,
    ) -> Motion:
        """`command` was in force during the last `dt`. A `speed` of NaN is worked out from it.

        A vehicle that `takes_a_speed` makes up for slopes and for its brakes by itself.
        """
        before, force = self.speed, self._answer(command, response_time, dt)
        if math.isnan(speed):
            self.speed = (
                before if math.isnan(before) else max(before + self._given(command) * dt, 0.0)
            )
        else:
            self.speed = speed
            # Near rest, a brake holds the car whichever way the slope pulls.
            rolls_freely = min(before, speed) > ROLLING or min(force, command) > 0
            if self._heard and rolls_freely and not takes_a_speed:
                self._sent += (command - self._sent) * dt / (dt + SMOOTHING)
                self._observe((speed - before) / dt, force, response_time, dt)
        self._heard = not math.isnan(speed)
        coming = self._given((self._delayed + self._force) / 2) + self._grade_acceleration
        later_speed = max(self.speed + coming * response_time, 0.0)
        return Motion(self.speed, self._grade_acceleration, coming, later_speed, self._brakes.share)

    def _given(self, force: float) -> float:
        return force * self._brakes.share if force < 0 else force

    def _answer(self, command: float, response_time: float, dt: float) -> float:
        """The car's mean force in this step, as two lags of half the response time each."""
        if not response_time:
            self._delayed = self._force = command
            return command
        # The exact solution for a command that is held, so that it is right at any rate.
        lags = 2 * dt / response_time
        decay = math.exp(-lags)
        first, second = self._delayed - command, self._force - command
        self._delayed = command + first * decay
        self._force = command + (second + first * lags) * decay
        return command + (first + second + 2 * command - self._delayed - self._force) / lags

    def _observe(self, acceleration: float, force: float, response_time: float, dt: float) -> None:
        share = dt / (dt + SMOOTHING)
        self._acceleration += (acceleration - self._acceleration) * share
        self._asked += (force - self._asked) * share
        self._filled += (1 - self._filled) * share
        if self._asked < 0 and self.speed > ROLLING:
            smoothed = self._sent, self._asked, self._acceleration
            sent, asked, got = (each / self._filled for each in smoothed)
            evidence = dt * self._filled**2  # s. The first samples are hardly smoothed.
            self._brakes.observe(sent, asked, got, evidence)
        self._learn_the_slope(self._acceleration - self._given(self._asked), response_time, dt)

    def _learn_the_slope(self, seen: float, response_time: float, dt: float) -> None:
        """`seen` is the acceleration that our commands do not explain."""
        share, settled = dt / (dt + SMOOTHING), self._settled
        steady = abs(self._acceleration) < STEADY
        steepest = STEEPEST if self._brakes.obey else MOST_GRADE_ACCELERATION
        if not -NO_SLOPE <= seen <= max(NO_SLOPE, steepest):
            self._overruled = True
        elif (
            abs(seen - settled) < STEADY
            or (steady and abs(seen) < MOST_GRADE_ACCELERATION)
            or seen > NO_SLOPE
        ):
            self._overruled = False
        if self._overruled:
            self._grade_acceleration += (settled - self._grade_acceleration) * share
            return
        time = LEARNING_TIME if self.speed > ROLLING else HILL_START_TIME
        time *= max(2 * response_time, 1.0)  # Otherwise a slow car would oscillate.
        if self.speed < 0:  # nothing but a slope makes us roll back
            time = SMOOTHING
        grade_acceleration = self._grade_acceleration + (seen - self._grade_acceleration) * dt / (
            dt + time
        )
        grade_acceleration = min(max(grade_acceleration, min(settled, seen)), max(settled, seen))
        self._grade_acceleration = min(max(grade_acceleration, -MOST_GRADE_ACCELERATION), steepest)
        if steady and abs(seen - self._grade_acceleration) < STEADY / 2 and self.speed > ROLLING:
            self._settled += (self._grade_acceleration - settled) * dt / (dt + TRUSTING_TIME)
