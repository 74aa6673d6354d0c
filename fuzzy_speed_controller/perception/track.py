"""One object, from its first sighting until it is let go."""

import cmath
import math

from .detection import Detection, Footprint, Lane, Movement
from .echo import CONFIRMING_TIME
from .encounter import DRIVING_SPEED, ODOMETRY_ERROR
from .estimate import OUTLIER_SIGMAS, Estimate
from .footprints import detection_of
from .lateral import LateralFilter
from .motion import Travel
from .trail import Trail

# An echo may hop this far along a car. A longer gate mistakes a cut-in for the car ahead of it.
CAR_LENGTH = 4.3  # m
# This is the lateral gate. A wider one holds a car through a bend, but may take its neighbour.
SIDEWAYS_GATE = 2.0  # m
# A track that the sensor misses is predicted for this long.
COAST_TIME = 3.0  # s
# Behind something nearer it is predicted for this long, which must outlast an emergency stop.
OCCLUDED_TIME = 6.0  # s
# A track flickers if more than this share of the scans in FLICKER_MEMORY has missed it.
FLICKER_SHARE = 0.15
FLICKER_MEMORY = 1.0  # s
# An object stands once it has kept its place for this long.
STANDING_TIME = 0.7  # s
# It may seem to move at this speed meanwhile, plus ODOMETRY_ERROR times our own.
STANDING_SPEED = 0.4  # m/s
# A car in the blind zone is assumed to brake at this rate.
BLIND_BRAKING = 2.0  # m/s^2


class Track:
    """Its position and velocity are kept along the direction of our path there, and across it.

    That direction is its `axis`. The track of a bare gap lies straight ahead, and has no lateral
    filter.
    """

    def __init__(self, number: int, first: Detection, own_speed: float, noise: float) -> None:
        self.number, self.last, self.axis = number, first, first.axis
        self.estimate = Estimate(first.distance, first.speed, own_speed, noise)
        self.lateral = (
            None
            if first.outline is None
            else LateralFilter(first.edges, first.lateral_velocity, noise)
        )
        self.age = 0.0  # s
        self.unseen = 0.0  # s since its last detection
        self.missed = 0.0  # s of those in which nothing hid it
        self.seen_through = 0.0  # s of those in which another track showed behind it
        self._interval = 0.0  # s between the last two readings
        self._missed_lately = 0.0  # s, with a fading memory
        self.led_at = -math.inf  # s of age at which it last led us in our corridor
        self.trail: Trail | None = None  # since it first did
        self.confirmed = False
        self.in_clutter = False  # one of a run of tracks that are never confirmed
        self.in_blind_zone = False
        self._ahead_of: int | None = None  # the number of a leader that is heading for it
        self.driven_through = False  # by our leader, so it is no obstacle
        self.stood_for = 0.0  # s for which it has kept its place
        self.receding = 0.0  # m/s of late, beyond what an error of our odometry could explain
        self._mean_rate = 0.0  # m/s at which its nearest point moves away over the ground
        self._nearest = first.nearest  # where that point should be by now

    @property
    def position(self) -> complex:
        """The middle of its rear, as seen from the sensor."""
        return (
            complex(self.estimate.distance, self.lateral.middle if self.lateral else 0) * self.axis
        )

    @property
    def velocity(self) -> complex:
        """Its velocity over the ground, in the sensor's axes."""
        lateral_velocity = self.lateral.velocity if self.lateral else 0.0
        return complex(self.estimate.filter.speed, lateral_velocity) * self.axis

    @property
    def may_be_the_road(self) -> bool:
        """Where a scan meets the road moves as the car pitches, and a wall keeps its place."""
        return self.last.like_the_road and self.stood_for < STANDING_TIME

    @property
    def flickers(self) -> bool:
        """A scan shows a road user every time. Scraps of a wall come and go, and seem to move."""
        return not self.last.whole and self._missed_lately > FLICKER_SHARE * FLICKER_MEMORY

    def miss(self, dt: float, seen_through: bool) -> None:
        self.missed += dt
        self._missed_lately += dt
        if seen_through:
            self.seen_through += dt

    def confirm_at_once(self) -> None:
        """At the start of a drive, there is no past to test a detection against."""
        self.confirmed, self.stood_for = True, STANDING_TIME

    def add_part(self, part: Detection) -> None:
        self.last = self.last.joined(part)

    def note_leading(self) -> None:
        """From when it first leads us inside our corridor, it leaves a trail."""
        if self.last.footprint.entry < math.inf:
            self.led_at = self.age
            self.trail = self.trail or Trail(self.position)

    def bring_within(self, distance: float) -> None:
        self.estimate.filter.distance -= max(self.estimate.distance - distance, 0.0)

    def check_for_being_driven_through(self, leader: "Track") -> None:
        """What stands in our leader's path, and is later behind it, is no obstacle.

        A radar lists such things as manhole covers. A scan or a cloud shows only solid surfaces.
        """
        if abs(self.estimate.filter.speed) > DRIVING_SPEED:
            self.driven_through = False
            return
        edges, is_driving = leader.lateral, leader.estimate.filter.speed > 2 * DRIVING_SPEED
        if not (edges and self.last.whole and is_driving) or leader.unseen:
            return
        place = self.position / leader.axis
        is_in_line = edges.right < place.imag < edges.left
        was_ahead_of_it = self._ahead_of == leader.number
        if is_in_line and place.real > leader.estimate.distance:
            self._ahead_of = leader.number
        elif is_in_line and was_ahead_of_it:
            self.driven_through = True
        elif was_ahead_of_it:
            self._ahead_of = None

    @property
    def expired(self) -> bool:
        """The longer an object has been seen, the longer it is remembered."""
        if not self.confirmed:
            return self.unseen > CONFIRMING_TIME
        # A wall is too large to miss, so one that is not detected has left our path.
        earned = 2 * (CONFIRMING_TIME + self.age - self.unseen)
        earned = CONFIRMING_TIME if self.last.wall else earned
        lost = self.missed > min(earned, COAST_TIME) or self.unseen > OCCLUDED_TIME
        passed = self.unseen > 0 and self.lateral is not None and self.position.real < 0
        return (lost or passed) and not self.in_blind_zone

    def footprint(self, lane: Lane, anew: bool = False) -> Footprint:
        """Where it is believed to lie beside our path. Set `anew` if the path has changed."""
        last, lateral = self.last, self.lateral
        assert lateral and last.outline is not None
        moved = complex(self.estimate.distance, lateral.middle) - last.place
        if self.unseen or anew:
            return detection_of((last.outline / last.axis + moved) * self.axis, lane).footprint
        rear, front, right, left, entry = last.footprint
        right, left = right + lateral.right - last.edges[0], left + lateral.left - last.edges[1]
        return Footprint(rear + moved.real, front + moved.real, right, left, entry + moved.real)

    def is_in(self, lane: Lane) -> bool:
        """Whether it is believed to lie in our corridor."""
        return self.lateral is None or self.footprint(lane).entry < math.inf

    def predict(self, travel: Travel, movement: Movement, dt: float) -> None:
        """Move on by `dt`, into our frame as it is by then."""
        self.age += dt
        self.unseen += dt
        self._interval = dt
        self._missed_lately *= math.exp(-dt / FLICKER_MEMORY)
        kalman = self.estimate.filter
        if self.in_blind_zone:
            kalman.acceleration = min(kalman.acceleration, -BLIND_BRAKING)
            kalman.speed = max(kalman.speed, 0.0)
        if self.unseen > dt + CONFIRMING_TIME:  # Unseen, it is not trusted to speed up.
            kalman.acceleration = min(kalman.acceleration, 0.0)
        if self.lateral is None:
            self.estimate.predict(travel.distance, dt, travel.variance)
            self._nearest -= travel.distance
            return
        half_turn = cmath.rect(1.0, movement.yaw_rate * dt / 2)
        shift = complex(travel.distance, movement.sideways * dt) * half_turn / self.axis
        if self.trail:
            self.trail.move(shift * self.axis, half_turn * half_turn)
        self.estimate.predict(shift.real, dt, travel.variance)
        self.lateral.predict(dt)
        self.lateral.shift(-shift.imag)
        self._nearest = (self._nearest - shift * self.axis) / (half_turn * half_turn)
        self.axis /= half_turn * half_turn
        if bend := self.last.curvature * kalman.speed * dt:  # it is expected to follow the road
            self.lateral.shift(bend * kalman.speed * dt / 2)
            self._turn_axis(self.axis * cmath.rect(1.0, bend), with_it=True)

    def _turn_axis(self, axis: complex, with_it: bool = False) -> None:
        """Keep the position over the ground. Keep the velocity too, unless it turns `with_it`."""
        lateral, kalman, turn = self.lateral, self.estimate.filter, self.axis / axis
        assert lateral
        moved = complex(self.estimate.distance, lateral.middle) * (turn - 1)
        gained = 0j if with_it else complex(kalman.speed, lateral.velocity) * (turn - 1)
        self.estimate.shift(moved.real, gained.real)
        lateral.shift(moved.imag, gained.imag)
        self.axis = axis

    def mismatch(self, detection: Detection) -> float:
        """How far a detection lies from where this object is expected; inf outside the gate."""
        if detection.like_the_road and not self.last.wall:  # the road must not take a car's track
            return math.inf
        estimate, distance, aside = self.estimate, detection.distance, 0.0
        if lateral := self.lateral:
            if detection.outline is None:  # a bare gap, or "too close", has a track of its own
                return math.inf
            place = detection.place * detection.axis / self.axis
            # The sensor may see more or less of its width than before, which moves its middle.
            grown = detection.edges[1] - detection.edges[0] - (lateral.left - lateral.right)
            distance, aside = place.real, max(abs(place.imag - lateral.middle) - abs(grown) / 2, 0)
        repeated = detection.distance == estimate.range.last
        along = 0.0 if repeated else abs(distance - estimate.distance)
        if detection.whole:  # If its reported speed is wrong, it seems to hop away in each step.
            along = min(along, abs(distance - estimate.filter.distance))
        if along >= self._gate(is_nearer=distance < estimate.distance) or aside >= SIDEWAYS_GATE:
            return math.inf
        return along + aside

    def _gate(self, is_nearer: bool) -> float:
        """How far along the axis a detection may lie from where it is expected."""
        scatter = OUTLIER_SIGMAS * math.sqrt(2 * self.estimate.white_variance)
        on_the_car = math.hypot(CAR_LENGTH, scatter)
        speed_error = OUTLIER_SIGMAS * self.estimate.filter.speed_deviation
        if is_nearer:  # It may have braked while it was unseen.
            return on_the_car + speed_error * self.unseen
        # What lies farther may be the car ahead of it, so this side is kept narrow. Only between
        # the readings of a slow sensor can it pull away by more than its own length.
        return max(on_the_car, speed_error * self._interval)

    def update(self, detection: Detection, own_speed: float) -> None:
        if self.lateral:
            if detection.axis != self.axis:
                self._turn_axis(detection.axis)
            self.lateral.update(detection.edges, detection.lateral_velocity)
        self._check_standing(detection.nearest, own_speed)
        self.estimate.update(detection.distance, detection.speed)
        if self.trail:
            self.trail.extend(self.position)
        self.last = detection
        self.unseen = self.missed = self.seen_through = 0.0
        self.confirmed = self.confirmed or self.age >= CONFIRMING_TIME

    def _check_standing(self, nearest: complex, own_speed: float) -> None:
        """This uses the raw readings, since the filter takes a quick change for a hop."""
        moved, self._nearest = abs(nearest) - abs(self._nearest), nearest
        if not self.missed:  # After a miss, the track may have passed on to a neighbouring object.
            surprise = moved - self._mean_rate * self.unseen
            self._mean_rate += surprise / (self.unseen + STANDING_TIME)
        odometry_error = ODOMETRY_ERROR * abs(own_speed)
        self.receding = self._mean_rate - odometry_error
        has_jumped = abs(moved) > STANDING_SPEED * STANDING_TIME + odometry_error * self.unseen
        stands = abs(self._mean_rate) < STANDING_SPEED + odometry_error and not has_jumped
        self.stood_for = self.stood_for + self.unseen if stands else 0.0
