"""One object, from its first sighting until it is let go."""

import cmath
import math

from .across import Across
from .detection import Detection, Footprint, Lane, Movement
from .estimate import CONFIRMING_TIME, OUTLIER_SIGMAS, Estimate
from .footprints import detection_of
from .trail import Trail

CAR_LENGTH = 4.3  # m along which an echo may hop. More takes a cut-in for the car ahead of it.
SIDEWAYS_GATE = 2.0  # m. More holds a car through a sharp bend, and confuses it with a neighbour.
COAST_TIME = 3.0  # s for which a missed track is predicted. Longer waits for a car that has left.
OCCLUDED_TIME = 6.0  # s, the same behind something nearer. It must outlast an emergency stop.
FLICKER_SHARE = 0.15  # of the scans that may miss what we foresee. More heeds scraps of walls.
FLICKER_MEMORY = 1.0  # s over which that is counted. Longer is slow to trust a thing again.
STANDING_TIME = 0.7  # s for which a thing must keep its place to stand. Longer is late for a wall.
STANDING_SPEED = 0.4  # m/s at which it may seem to move. More takes the road for a wall.
ODOMETRY_ERROR = 0.1  # of our speed, which is added to that, with the same trade


class Track:
    """Its place and velocity are along its axis, which is our way's direction there, and across it.

    The track of a bare gap is straight ahead, and has nothing `across`.
    """

    def __init__(self, number: int, first: Detection, own_speed: float, noise: float) -> None:
        self.number, self.last, self.axis = number, first, first.axis
        self.estimate = Estimate(first.distance, first.speed, own_speed, noise)
        self.across = None if first.outline is None else Across(first.edges, first.drift, noise)
        self.age = 0.0  # s
        self.unseen = 0.0  # s since its last detection
        self.missed = 0.0  # s of those in which nothing hid it
        self.seen_through = 0.0  # s of those in which another track showed behind it
        self._missed_lately = 0.0  # s, with a fading memory
        self.led_at = -math.inf  # s of age at which it last led us in our corridor
        self.trail: Trail | None = None  # since it first did
        self.confirmed = False
        self.in_clutter = False  # one of a run of tracks that are never confirmed
        self.in_blind_zone = False
        self.ahead_of = 0  # the number of a leader that is heading for it
        self.driven_through = False  # by our leader, so it is no obstacle
        self.stood_for = 0.0  # s for which it has kept its place
        self.receding = 0.0  # m/s of late, beyond what an error of our odometry could explain
        self._mean_rate = 0.0  # m/s at which its nearest point moves away over the ground
        self._nearest = first.nearest  # where that point should be by now

    @property
    def position(self) -> complex:
        """Of the middle of its rear, from the sensor."""
        return complex(self.estimate.distance, self.across.middle if self.across else 0) * self.axis

    @property
    def velocity(self) -> complex:
        """Over the ground, in the sensor's axes."""
        drift = self.across.velocity if self.across else 0.0
        return complex(self.estimate.filter.speed, drift) * self.axis

    @property
    def may_be_the_road(self) -> bool:
        """Where a scan meets the road moves as the car pitches, and a wall keeps its place."""
        return self.last.like_the_road and self.stood_for < STANDING_TIME

    @property
    def flickers(self) -> bool:
        """A scan shows a road user every time. Scraps of a wall come and go, and seem to move."""
        return not self.last.whole and self._missed_lately > FLICKER_SHARE * FLICKER_MEMORY

    def miss(self, dt: float) -> None:
        self.missed += dt
        self._missed_lately += dt

    @property
    def expired(self) -> bool:
        """The longer an object has been seen, the longer it is remembered."""
        if not self.confirmed:
            return self.unseen > CONFIRMING_TIME
        # A wall that is missed has not gone unseen. It is no longer in our way.
        earned = 2 * (CONFIRMING_TIME + self.age - self.unseen)
        earned = CONFIRMING_TIME if self.last.wall else earned
        lost = self.missed > min(earned, COAST_TIME) or self.unseen > OCCLUDED_TIME
        passed = self.unseen > 0 and self.across is not None and self.position.real < 0
        return (lost or passed) and not self.in_blind_zone

    def footprint(self, lane: Lane, anew: bool = False) -> Footprint:
        """Where it is believed to lie by our way. `anew` if that is not the detection's."""
        last, across = self.last, self.across
        assert across and last.outline is not None
        moved = complex(self.estimate.distance, across.middle) - last.place
        if self.unseen or anew:
            return detection_of((last.outline / last.axis + moved) * self.axis, lane).footprint
        rear, front, right, left, entry = last.footprint
        right, left = right + across.right - last.edges[0], left + across.left - last.edges[1]
        return Footprint(rear + moved.real, front + moved.real, right, left, entry + moved.real)

    def is_in(self, lane: Lane) -> bool:
        """Whether it is believed to lie in our corridor."""
        return self.across is None or self.footprint(lane).entry < math.inf

    def predict(self, travelled: float, movement: Movement, dt: float) -> None:
        """Move on by `dt`, into our frame as it is by then."""
        self.age += dt
        self.unseen += dt
        self._missed_lately *= math.exp(-dt / FLICKER_MEMORY)
        kalman = self.estimate.filter
        if self.unseen > dt + CONFIRMING_TIME:  # what is unseen is not trusted to speed up
            kalman.acceleration = min(kalman.acceleration, 0.0)
        if self.across is None:
            self.estimate.predict(travelled, dt)
            self._nearest -= travelled
            return
        half_turn = cmath.rect(1.0, movement.yaw_rate * dt / 2)
        shift = complex(travelled, movement.sideways * dt) * half_turn / self.axis
        if self.trail:
            self.trail.move(shift * self.axis, half_turn * half_turn)
        self.estimate.predict(shift.real, dt)
        self.across.predict(dt)
        self.across.shift(-shift.imag)
        self._nearest = (self._nearest - shift * self.axis) / (half_turn * half_turn)
        self.axis /= half_turn * half_turn
        if bend := self.last.curvature * kalman.speed * dt:  # it is expected to follow the road
            self.across.shift(bend * kalman.speed * dt / 2)
            self._turn_axis(self.axis * cmath.rect(1.0, bend), with_it=True)

    def _turn_axis(self, axis: complex, with_it: bool = False) -> None:
        """The place stays where it is, and so does the velocity unless it turns `with_it`."""
        across, kalman, turn = self.across, self.estimate.filter, self.axis / axis
        assert across
        moved = complex(self.estimate.distance, across.middle) * (turn - 1)
        gained = 0j if with_it else complex(kalman.speed, across.velocity) * (turn - 1)
        self.estimate.shift(moved.real, gained.real)
        across.shift(moved.imag, gained.imag)
        self.axis = axis

    def mismatch(self, detection: Detection) -> float:
        """How far a detection lies from where this object is expected; inf outside the gate."""
        if detection.like_the_road and not self.last.wall:  # the road must not take a car's track
            return math.inf
        estimate, distance, aside = self.estimate, detection.distance, 0.0
        if across := self.across:
            if detection.outline is None:  # a bare gap, or "too close", has a track of its own
                return math.inf
            place = detection.place * detection.axis / self.axis
            # It may show more or less of itself than it did.
            grown = detection.edges[1] - detection.edges[0] - (across.left - across.right)
            distance, aside = place.real, max(abs(place.imag - across.middle) - abs(grown) / 2, 0)
        repeated = detection.distance == estimate.range.last
        along = 0.0 if repeated else abs(distance - estimate.distance)
        if detection.whole:  # It may seem to hop away in each step, if its given speed is wrong.
            along = min(along, abs(distance - estimate.filter.distance))
        scatter = OUTLIER_SIGMAS * math.sqrt(2 * estimate.white)
        drift = 0.0
        if distance < estimate.distance:  # it may have braked while it was unseen
            drift = OUTLIER_SIGMAS * estimate.filter.speed_deviation * self.unseen
        if along >= math.hypot(CAR_LENGTH, scatter) + drift or aside >= SIDEWAYS_GATE:
            return math.inf
        return along + aside

    def update(self, detection: Detection, own_speed: float) -> None:
        if self.across:
            if detection.axis != self.axis:
                self._turn_axis(detection.axis)
            self.across.update(detection.edges, detection.drift)
        self._check_standing(detection.nearest, own_speed)
        self.estimate.update(detection.distance, detection.speed)
        if self.trail:
            self.trail.extend(self.position)
        self.last = detection
        self.unseen = self.missed = self.seen_through = 0.0
        self.confirmed = self.confirmed or self.age >= CONFIRMING_TIME

    def _check_standing(self, nearest: complex, own_speed: float) -> None:
        """By the raw readings, since the filter takes a quick change for a hop of the echo."""
        moved, self._nearest = abs(nearest) - abs(self._nearest), nearest
        self._mean_rate += (moved - self._mean_rate * self.unseen) / (self.unseen + STANDING_TIME)
        odometry_error = ODOMETRY_ERROR * abs(own_speed)
        self.receding = self._mean_rate - odometry_error
        has_jumped = abs(moved) > STANDING_SPEED * STANDING_TIME + odometry_error * self.unseen
        stands = abs(self._mean_rate) < STANDING_SPEED + odometry_error and not has_jumped
        self.stood_for = self.stood_for + self.unseen if stands else 0.0
