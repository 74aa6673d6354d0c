"""One object, from its first sighting until it is let go."""

import cmath
import math

import numpy as np

from ..base.arrays import Points
from .detection import Detection, Movement
from .estimate import CONFIRMING_TIME, OUTLIER_SIGMAS, Estimate

CAR_LENGTH = 4.3  # m along which an echo may hop. More takes a cut-in for the car ahead of it.
SIDEWAYS_GATE = 2.0  # m. More holds a car through a sharp bend, and confuses it with a neighbour.
COAST_TIME = 3.0  # s for which a missed track is predicted. Longer waits for a car that has left.
OCCLUDED_TIME = 6.0  # s, the same behind something nearer. It must outlast an emergency stop.
TRAIL_SPACING = 1.0  # m between the points of a trail. More misjudges how far aside of it we are.
STANDING_TIME = 0.7  # s for which a thing must keep its place to stand. Longer is late for a wall.
STANDING_PLAY = 0.3  # m by which it may stray in that time. More takes the road for a wall.
ODOMETRY_ERROR = 0.05  # of our travel, which is added to that, with the same trade


class Track:
    def __init__(self, number: int, first: Detection, own_speed: float, noise: float) -> None:
        self.number = number
        self.estimate = Estimate(first.distance, first.speed, own_speed, noise)
        self.bearing, self.outline, self.wall, self._like_the_road = first[2:]
        self.trail: Points = np.array([self.position], complex)
        self.age = 0.0  # s
        self.unseen = 0.0  # s since its last detection
        self.missed = 0.0  # s of those in which nothing hid it
        self.seen_through = 0.0  # s of those in which another track showed behind it
        self.confirmed = False
        self.in_clutter = False  # one of a run of tracks that are never confirmed
        self.in_blind_zone = False
        self.stands = False  # it has kept its distance over the ground; only for an outline
        self._anchor = (self.age, first.distance, first.distance)  # when; how far then, and by now

    @property
    def position(self) -> complex:
        return self.estimate.distance * self.bearing

    @property
    def may_be_the_road(self) -> bool:
        """Where a scan meets the road moves as the car pitches, and a wall keeps its place."""
        return self._like_the_road and not self.stands

    @property
    def expired(self) -> bool:
        """The longer an object has been seen, the longer it is remembered."""
        if not self.confirmed:
            return self.unseen > CONFIRMING_TIME
        # A wall that is missed has not gone unseen. It is no longer in our way.
        earned = CONFIRMING_TIME if self.wall else 2 * (CONFIRMING_TIME + self.age - self.unseen)
        lost = self.missed > min(earned, COAST_TIME) or self.unseen > OCCLUDED_TIME
        passed = self.unseen > 0 and self.bearing.real < 0
        return (lost or passed) and not self.in_blind_zone

    def hides(self, other: "Track") -> bool:
        distance = self.estimate.distance
        aside = abs(self.bearing - other.bearing) * distance
        return distance < other.estimate.distance and aside < SIDEWAYS_GATE

    def predict(self, travelled: float, movement: Movement, dt: float) -> None:
        """Move on by `dt`, into our frame as it is by then."""
        self.age += dt
        self.unseen += dt
        if self.outline is None:
            self.estimate.predict(travelled, dt)
            return
        before, turn = self.position, cmath.exp(-1j * movement.yaw_rate * dt)
        shift = complex(travelled, movement.sideways * dt)
        own_way = self.estimate.filter.speed * dt * self.bearing
        direction = cmath.rect(1.0, cmath.phase((before + own_way - shift) * turn))
        nearer = (shift / self.bearing).real
        self.estimate.predict(nearer, dt)
        self._anchor = (*self._anchor[:2], self._anchor[2] - nearer)
        self.bearing = direction
        self.outline = (self.outline - before) * turn + self.position
        self.trail = (self.trail - shift) * turn

    def mismatch(self, detection: Detection) -> float:
        """How far a detection lies from where this object is expected; inf outside the gate."""
        if detection.like_the_road and not self.wall:  # the road must not take a car's track over
            return math.inf
        estimate = self.estimate
        repeated = detection.distance == estimate.range.last
        along = 0.0 if repeated else abs(detection.distance - estimate.distance)
        aside = abs(detection.bearing - self.bearing) * detection.distance
        scatter = OUTLIER_SIGMAS * math.sqrt(2 * estimate.white)
        drift = 0.0
        if detection.distance < estimate.distance:  # it may have braked while it was unseen
            drift = OUTLIER_SIGMAS * estimate.filter.speed_deviation * self.unseen
        inside = along < math.hypot(CAR_LENGTH, scatter) + drift and aside < SIDEWAYS_GATE
        return along + aside if inside else math.inf

    def update(self, detection: Detection) -> None:
        self.estimate.update(detection.distance, detection.speed)
        self.bearing, self.outline, self.wall, self._like_the_road = detection[2:]
        self.unseen = self.missed = self.seen_through = 0.0
        self.confirmed = self.confirmed or self.age >= CONFIRMING_TIME
        if self.outline is None:
            return
        self._check_standing(detection.distance)
        if abs(self.position - self.trail[-1]) > TRAIL_SPACING:
            passed = max(int(np.argmax(self.trail.real > 0)) - 1, 0)
            self.trail = np.append(self.trail[passed:], self.position)

    def _check_standing(self, distance: float) -> None:
        """By the raw readings, since the filter takes a quick change for a hop of the echo."""
        since, then, expected = self._anchor
        strayed = abs(distance - expected) > STANDING_PLAY + ODOMETRY_ERROR * abs(then - expected)
        if strayed or self.age - since >= STANDING_TIME:
            self.stands, self._anchor = not strayed, (self.age, distance, distance)
