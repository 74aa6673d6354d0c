"""One object ahead, from its first sighting until it is let go."""

import math
from typing import Literal, NamedTuple

from .kalman import Kalman
from .noise import Noise

# suspected: seen too briefly to be sure of. hidden: it went into the blind zone.
Presence = Literal["suspected", "seen", "remembered", "hidden"]

TREND_TIME, _TREND_IN_DOUBT = 0.4, 8.0  # s, and more for each m/s of doubt about the speed
_QUIET, _QUICK = 0.02, 10.0  # m^2/s^5: the restlessness that each filter expects
_IN_TOWN, _OPEN_ROAD = 0.2, 20.0  # m^2/s^5 more for the quiet one at rest, and none from this m/s
_UNDER_WAY = 0.3  # /s: and more with the square of the acceleration, which will soon change
_LEASH = 2.3  # of the quick filter's deviations, by which the quiet one's speed may differ
_LEAST_VARIANCE = 1e-6  # m^2 s, or m^2/s for a speed
_FIRST_SPEED = 15.0  # m/s, its deviation about our own
_SETTLING = 1.0  # s after which a new object's estimated speed is believed in full
_NEW, _EARLY_READINGS = 0.55, 8  # s, and a count
_REVERSING = 2.0  # m/s; what seems to come at us faster is a wall that the beam sweeps along
_GATE, _SPEED_GATE, _DEVIATIONS = 1.0, 0.5, 4.0  # m, m/s, and a count
_UNSURE = 12  # readings, until which little is known of the noise
CAR_LENGTH = 3.0  # m, at the least
_SENIORITY = 8.0  # by which a confirmed track may fit worse than a new one, and still win
_SURE_DISTANCE, _USUAL_OVER = 0.1, 3.0  # m, s


class Leader(NamedTuple):
    """What is believed of an object ahead."""

    number: int  # stays with the object
    presence: Presence
    unseen: float  # s
    gap: float  # m
    speed: float  # m/s
    acceleration: float  # m/s^2, as far as noise cannot explain it
    sure_speed: float  # m/s, likewise
    doubt: float  # m/s: the deviation of `speed`
    trend: float  # m/s^2: its acceleration of late
    new: bool  # so new that its speed is only now becoming known


class Track:
    """The rules want a quiet estimate, and the guard one that is never far behind.

    So there are two filters. The quiet one is believed, and the quick one drags it along whenever
    the two differ by more than noise can explain.
    """

    def __init__(
        self, number: int, gap: float, speed: float, noise: Noise, lead_braking: float
    ) -> None:
        """`speed` is a guess. Follow this with `see`, for the first reading."""
        self.number, self.noise, self._braking = number, noise, max(lead_braking, 8.0)
        self._speed_noise = Noise(1e-3)
        self._first = gap, speed
        self._early: list[tuple[float, float, float]] = []  # age, distance travelled, gap
        self._start_filters()
        self.hits, self.age, self.unseen, self._dt = 0, 0.0, 0.0, 0.0
        self.confirmed = self.hidden = self.known_before = False
        self.last_gap, self._last_speed = gap, math.nan  # as read
        self._measured, self._last_belief, self._trend = False, speed, 0.0
        self._behind = (
            0.0  # m by which the last reading left the quick filter, as hard braking does
        )
        self._travelled, self._usual_gap = 0.0, gap  # the gap to where it has been of late

    def _start_filters(self) -> None:
        self._quiet, self._quick = (
            Kalman(self._first[0], 1e4, self._first[1], _FIRST_SPEED**2, jerk)
            for jerk in (_QUIET, _QUICK * self._braking / 8)
        )

    @property
    def gap(self) -> float:
        return self._quiet.gap

    @property
    def seen_for(self) -> float:
        return self.age - self.unseen

    def predict(self, travelled: float, dt: float) -> None:
        self.age, self.unseen, self._dt = self.age + dt, self.unseen + dt, dt
        self._travelled += travelled
        self._usual_gap -= travelled
        quiet = self._quiet
        town = max(1 - quiet.speed / _OPEN_ROAD, 0.0)
        quiet.jerk = _QUIET + _IN_TOWN * town + _UNDER_WAY * quiet.acceleration**2
        quiet.predict(travelled, dt)
        self._quick.predict(travelled, dt)

    def misfit(self, gap: float) -> float:
        """How unlikely it is that this object gave the reading; inf outside the gate."""
        quick, noise = self._quick, self.noise
        variance = quick.gg + noise.variance + noise.step * noise.step / 12 + 0.01
        # A sensor that is slower than our steps repeats itself.
        off = 0.0 if gap == self.last_gap else min(abs(gap - quick.gap), abs(gap - self._quiet.gap))
        least = _GATE * (
            1 + _UNSURE / (_UNSURE + noise.weight)
        )  # the noise may be more than it seems
        gate = max(least, _DEVIATIONS * math.sqrt(abs(variance)))
        gate += self._braking / 2 * self.unseen**2 + self._behind
        if self.unseen > 1.5 * self._dt and self.hits > 2:  # or any ghost would fit a lost object
            gate = min(gate, CAR_LENGTH + _DEVIATIONS * math.sqrt(noise.variance))
        if off > gate:
            return math.inf
        return off * off / variance + math.log(abs(variance)) - _SENIORITY * self.confirmed

    @property
    def like_a_car(self) -> bool:
        return self._quick.speed + 3 * math.sqrt(abs(self._quick.vv)) > -_REVERSING

    def see(self, gap: float, speed: float, dt: float) -> None:
        """Take a reading. `speed` is NaN if it is not given."""
        least = _LEAST_VARIANCE / dt
        self.noise.add(self.age, gap, self._travelled)
        variance = self.noise.as_white(dt) + least
        self._measured = self._plausible(speed)
        if self._measured:
            self._speed_noise.add(self.age, speed)
            of_speed, self._last_speed = self._speed_noise.variance + least, speed
            self._quiet.see_both(gap, variance, speed, of_speed, dt)
            self._quick.see_both(gap, variance, speed, of_speed, dt)
        elif self.hits == len(self._early) < _EARLY_READINGS:
            self._early.append((self.age, self._travelled, gap))
            self._replay(variance)
        else:
            self._quiet.see_gap(gap, variance)
            self._quick.see_gap(gap, variance)
        self._usual_gap += (gap - self._usual_gap) * dt / (dt + _USUAL_OVER)
        quiet, quick = self._quiet, self._quick
        apart, leash = abs(quick.speed - quiet.speed), _LEASH * math.sqrt(max(quick.vv, 0.0))
        if apart > leash:
            quiet.approach(quick, 1 - leash / apart)
        if self.hits and (self._measured or self.age > _SETTLING):
            time = self.unseen + TREND_TIME + _TREND_IN_DOUBT * math.sqrt(abs(quiet.vv))
            self._trend += (quiet.speed - self._last_belief - self._trend * self.unseen) / time
        self._last_belief, self._behind = quiet.speed, max(quick.gap - gap, 0.0)
        self.hits, self.unseen, self.last_gap, self.hidden = self.hits + 1, 0.0, gap, False

    def _replay(self, variance: float) -> None:
        """Weigh the first readings again, as each of them tells much about the noise."""
        self._start_filters()
        for each in (self._quiet, self._quick):
            then, there = 0.0, 0.0
            for age, travelled, gap in self._early:
                each.predict(travelled - there, age - then)
                each.see_gap(gap, variance)
                then, there = age, travelled

    def _plausible(self, speed: float) -> bool:
        """Whether a given speed is one that the object can have reached since the last."""
        if math.isnan(speed) or not self.hits:
            return not math.isnan(speed)
        spread = math.sqrt(max(self._quick.vv, 0.0) + self._speed_noise.variance)
        gate = _SPEED_GATE + _DEVIATIONS * spread + self._braking * self.unseen
        return abs(speed - self._quick.speed) <= gate or abs(speed - self._last_speed) <= gate

    def slow_down(self, braking: float) -> None:
        """For an object that cannot be seen: take it to brake at least so hard, until it stands."""
        for each in (self._quiet, self._quick):
            each.speed = max(each.speed, 0.0)
            each.acceleration = min(each.acceleration, -braking)

    def hide(self, blind_zone: float) -> None:
        """It is nearer than the sensor sees, and stays so until it is seen again."""
        self.hidden = True
        for each in (self._quiet, self._quick):
            each.gap = min(each.gap, blind_zone)

    def belief(self, own_speed: float) -> Leader:
        quiet, quick = self._quiet, self._quick
        speed, doubt = quiet.speed, math.sqrt(max(quiet.vv, 0.0))
        sure_speed = speed - doubt
        if not self._measured:  # an estimate must show in the gap as well
            moved = quick.gap - self._usual_gap - 2 * math.sqrt(max(quick.gg, 0.0))
            sure_speed = quick.speed if moved >= _SURE_DISTANCE else 0.0
        if (
            self.age < _SETTLING and not self._measured
        ):  # only the part of it that noise cannot explain
            slack = 2 * doubt * (1 - self.age / _SETTLING)
            speed = min(max(own_speed, speed - slack), speed + slack)
        if speed < 0 and not self._measured:  # an estimate overshoots when the object stops
            speed = max(min(speed + 3 * doubt, 0.0), -_REVERSING)
        sure = max(abs(quiet.acceleration) - math.sqrt(max(quiet.aa, 0.0)), 0.0)
        presence: Presence = "hidden" if self.hidden else "remembered" if self.unseen else "seen"
        return Leader(
            self.number,
            presence if self.confirmed else "suspected",
            self.unseen,
            quiet.gap,
            speed,
            math.copysign(sure, quiet.acceleration),
            sure_speed,
            doubt,
            self._trend,
            self.age < _NEW and not (self._measured or self.known_before),
        )
