"""The test drive: a few runs of pushing, coasting and braking, within a distance.

Nothing is known of the car at first, so the first run is slow and tries the brakes. At every step
the stopping distance must fit into what is left of the drive, into the gap and into the sensor's
view.
"""

import math
from typing import NamedTuple

from ..control.actuator import Command
from ..control.braking import speed_to_stop_in
from ..control.follower import STOP_BRAKING
from ..control.settings import ControlSettings
from .samples import Kind

USUAL_DISTANCE = 200.0  # m at full size
# The speed to reach is the root of this times the distance.
BRISKNESS = 0.4  # m/s^2
# The drive leaves room for this much delay plus lag.
SLOWEST_RESPONSE = 1.5  # s
# It leaves room for brakes as weak as this, until a stop has been measured.
WEAKEST_BRAKING = 1.0  # m/s^2 at full size
# The hardest push asks for this, which shows most engines' limit without spinning the wheels.
FULL_PUSH = 6.0  # m/s^2
# The push is softened if it would reach the speed sooner than this.
SHORTEST_PUSH = 0.8  # s
FULL_BRAKING = 15.0  # m/s^2 that are asked for, which is beyond any tyre
# The speed and the acceleration are smoothed with this time constant.
SMOOTHING = 0.2  # s
# Below this share of the speed to reach, the car stands.
AT_REST = 0.02
# A change of less than this share of that speed is too noisy to learn from.
MOVED = 0.06
WITHIN_SIGHT = 0.9  # of the speed from which the car could just stop within its sensor's range
PATIENCE = 4.0  # s to wait for an obstacle to drive on

OBSTACLE = "something is in the way"
NO_DISTANCE = "the distance is used up"
NO_ANSWER = "the speed did not answer the command. Is the car in gear, and are the topics right?"
BACKWARDS = "the car moved backwards"
NO_STOP = "the car did not come to rest under the full brake"


class Stage(NamedTuple):
    level: float  # of the full push, or of the full brake if it is negative
    seconds: float  # at most
    share: float = 1.0  # of the speed to reach, at which a push ends


STOP = Stage(-1.0, 20.0)
STAND = Stage(-0.25, 2.0)
_COAST = Stage(0.0, 1.5)
_FULL = Stage(1.0, 6.0)
_FIRMER = Stage(0.6, 4.0, share=0.35)  # for a throttle whose first try has not moved the car
_RUNS = (
    (Stage(0.25, 4.0, share=0.35), _COAST),
    (_FULL, _COAST),
    (Stage(0.5, 6.0), _COAST, Stage(-0.05, 1.0), Stage(-0.1, 0.8), Stage(-0.3, 0.8)),
    (Stage(0.75, 6.0), _COAST, Stage(-0.2, 0.8), Stage(-0.6, 0.8)),
    (_FULL, _COAST),
)


class Trial:
    """All is in real units. `stop` ends it early, and it is `over` once the car stands."""

    def __init__(self, settings: ControlSettings, distance: float, kinds: list[Kind]) -> None:
        """`kinds` are the commands that a message holds, of which the car may obey any."""
        self.distance, self._kinds, self._scale = distance, kinds, settings.scale
        self.top_speed = min(settings.cruising_speed, math.sqrt(BRISKNESS * distance))  # m/s
        self.travelled, self.ended_by, self.over = 0.0, "", False
        self._unseen = 0.0  # m that the car may have gone without its speed showing it
        self._margin = settings.standstill_gap * settings.scale
        self._response = max(SLOWEST_RESPONSE, settings.response_time)
        self._overshoot = self._response  # s for which the car goes on speeding up after a push
        self._braking = min(WEAKEST_BRAKING * settings.scale, settings.max_braking or math.inf)
        self._answered = self._has_stopped = False
        self._speed, self._acceleration = math.nan, 0.0  # smoothed
        self._blocked_at = -math.inf  # m: the gap for which the car has stopped
        self._stages = [STOP, STAND, *(stage for run in _RUNS for stage in (*run, STOP, STAND))]
        self._target = 0.0  # m/s
        self._begin(0.0)

    def stop(self, why: str) -> None:
        self.ended_by = self.ended_by or why
        self._skip_to_the_stop()
        del self._stages[1:]

    def step(self, speed: float, gap: float, sight: float, dt: float) -> Command:
        """`gap` is inf on a clear road, and `sight` is how far the sensor would see an obstacle."""
        if not self._answered:
            self._fit_the_speed_to(sight)
        self._follow(speed, dt)
        if self._speed < -2 * MOVED * self.top_speed:
            self.stop(BACKWARDS)
        if not self.over and self._is_done(speed, gap):
            self._learn(speed)
            self._next(speed, gap)
        if self._stages[0] not in (STOP, STAND):
            self._keep_room(speed, gap, sight)
        return self.command

    @property
    def command(self) -> Command:
        stage = self._stages[0]
        if stage == STAND or (self.over and self._is_at_rest()):
            return Command(-STOP_BRAKING * self._scale, 0.0, STAND.level)
        if stage == STOP:
            return Command(-FULL_BRAKING, 0.0, -1.0)
        target = self._target * (1 + min(stage.level, 0.0))
        return Command(stage.level * self._push, target, stage.level)

    @property
    def _push(self) -> float:
        return min(FULL_PUSH, self.top_speed / SHORTEST_PUSH)

    def _fit_the_speed_to(self, sight: float) -> None:
        """A run that aims at more than the sensor's range allows would be cut short every time."""
        if self._margin < sight < math.inf:
            allowed = speed_to_stop_in(sight - self._margin, self._braking, self._response)
            self.top_speed = min(self.top_speed, WITHIN_SIGHT * allowed)

    def _follow(self, speed: float, dt: float) -> None:
        self._now, share = speed, dt / (dt + SMOOTHING)
        before = speed if math.isnan(self._speed) else self._speed
        self._speed = before + (speed - before) * share
        self._acceleration += ((self._speed - before) / dt - self._acceleration) * share
        self._answered |= self._stages[0].level > 0 and self._speed > AT_REST * self.top_speed
        self.travelled += speed * dt
        self._elapsed += dt

    def _begin(self, speed: float) -> None:
        self._elapsed, self._now = 0.0, speed
        self._began = speed, self._acceleration, self.travelled
        if self._stages[0].level > 0:
            self._target = self._stages[0].share * self.top_speed

    def _is_at_rest(self) -> bool:
        return abs(self._speed) < AT_REST * self.top_speed

    def _is_done(self, speed: float, gap: float) -> bool:
        stage = self._stages[0]
        if stage == STAND and gap <= self._blocked_at:
            return self._elapsed >= PATIENCE
        if self._elapsed >= stage.seconds:
            return True
        if stage.level > 0:
            coming = max(self._acceleration, 0.0) * self._overshoot
            return self._answered and speed + coming >= (1 - MOVED) * self._target
        return stage != STAND and stage.level < 0 and self._is_at_rest()

    def _learn(self, speed: float) -> None:
        """From the stage that has ended."""
        stage, (first_speed, acceleration, start) = self._stages[0], self._began
        if stage == _COAST and acceleration * self._response > MOVED * self.top_speed:
            self._overshoot = min(
                max((speed - first_speed) / acceleration, SMOOTHING), self._response
            )
        if stage == STOP and first_speed > 2 * MOVED * self.top_speed and self.travelled > start:
            # This holds the response too, so a stop from a higher speed is shorter than it says.
            braking = first_speed**2 / (2 * (self.travelled - start))
            self._braking = max(braking, self._braking * self._has_stopped)
            self._has_stopped = True

    def _next(self, speed: float, gap: float) -> None:
        stage = self._stages[0]
        if stage == STOP and not self._is_at_rest():
            self.stop(NO_STOP)
        elif stage == STAND and gap <= self._blocked_at:
            self.stop(OBSTACLE)
            return
        elif stage.level > 0 and not self._answered:
            if stage == _FIRMER or self._kinds != ["pedal"]:
                self.stop(NO_ANSWER)
                return
            self._unseen = self._stopping_distance(speed)
            self._stages[1:1] = STOP, STAND, _FIRMER
        if len(self._stages) == 1:
            self.over = True
            return
        del self._stages[0]
        if stage == STAND:
            self._blocked_at = -math.inf
        self._begin(speed)

    def _keep_room(self, speed: float, gap: float, sight: float) -> None:
        needed = self._stopping_distance(speed)
        if needed > self.distance - self.travelled - self._unseen:
            self.stop(NO_ANSWER if self._unseen and not self._answered else NO_DISTANCE)
        elif needed > min(gap, sight) - self._margin:
            # The drive goes on only if the obstacle has moved away, by more than a sensor's noise.
            self._blocked_at = gap + self._margin if gap < sight else -math.inf
            self._skip_to_the_stop()

    def _stopping_distance(self, speed: float) -> float:
        """v T + v^2 / 2b, with the speed that the car may have once it has answered."""
        gone = 0.0
        if not self._answered:  # the speed's topic may be the wrong one
            speed = max(speed, self._stages[0].level * self._push * self._elapsed)
            gone = speed * self._elapsed / 2
        later = speed + max(self._acceleration, 0.0) * self._overshoot
        if self._kinds == ["speed"]:  # it does not overshoot its target
            later = min(later, max(self._target, self._now))
        return gone + later * self._response + later * later / (2 * self._braking)

    def _skip_to_the_stop(self) -> None:
        if self._stages[0] != STOP:
            later = self._stages.index(STOP) if STOP in self._stages else len(self._stages)
            self._stages = [STOP, *self._stages[later + 1 :]]
            self._begin(self._now)
