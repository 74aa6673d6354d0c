"""The tracker: each detection goes to the track that it fits best, or starts a new one."""

import cmath
import math

from .detection import Detection, Lane, Movement
from .encounter import DRIVING_SPEED
from .estimate import CONFIRMING_TIME, OUTLIER_SIGMAS
from .track import CAR_LENGTH, SIDEWAYS_GATE, STANDING_TIME, Track
from .trail import Trail

FIRST_NOISE = 0.15  # m of range noise, until it is measured. Less takes noise for a speed.
NOISY_DISTANCE = 105.0  # m at which 1 m is added to that, by the square, with the same trade.
LOOKING_TIME = 0.45  # s at the start in which anything counts at once. Longer believes a ghost.
CLUTTER_TIME = 0.8  # s of gaps that fit no track, after which they count. Less brakes for ghosts.
NEXT_CAR = 6.0  # m from one car's rear to the next one's, at least. Less takes an echo for a car.
BLIND_EDGE = 0.3  # m beyond the blind zone, in which a lost car counts as inside. More holds more.
BLIND_BRAKING = 2.0  # m/s^2 that a car in the blind zone is taken to brake at. Less is bolder.


class Tracker:
    def __init__(self) -> None:
        self.tracks: list[Track] = []
        self._started = 0
        self._cluttered_for = 0.0  # s
        self._watched = 0.0  # s

    @property
    def is_looking(self) -> bool:
        """Whether it has only just begun: there is no past to contradict a detection, or a miss."""
        return self._watched < LOOKING_TIME and all(each.in_blind_zone for each in self.tracks)

    def forget(self) -> None:
        """The past says nothing of the present, except that what was in the blind zone still is."""
        self.tracks = [track for track in self.tracks if track.in_blind_zone]
        self._watched = 0.0

    def predict(self, travelled: float, movement: Movement, dt: float) -> None:
        for track in self.tracks:
            kalman = track.estimate.filter
            if track.in_blind_zone:
                kalman.acceleration = min(kalman.acceleration, -BLIND_BRAKING)
                kalman.speed = max(kalman.speed, 0.0)
            track.predict(travelled, movement, dt)

    def update(
        self,
        seen: list[Detection],
        own_speed: float,
        blind_zone: float,
        leading: list[int],
        lane: Lane,
        dt: float,
    ) -> None:
        """`blind_zone` is the distance from the sensor within which it sees nothing.

        Only the tracks whose numbers are `leading` can go into it, and they are there only for as
        long as they are in our corridor.
        """
        at_once, known = self.is_looking, len(self.tracks)
        if len(seen) == 1 and seen[0].outline is None:
            self._take_gap(seen[0], own_speed)
        elif seen:
            self._take_objects(seen, own_speed, leading)
        for track in self.tracks[known:]:
            track.confirmed, track.stood_for = at_once, STANDING_TIME * at_once
        self._watched += dt
        unexplained = [each for each in self.tracks if not each.confirmed and not each.across]
        self._cluttered_for = max(self._cluttered_for + (dt if unexplained else -dt), 0.0)
        self._cluttered_for = min(self._cluttered_for, 2 * CLUTTER_TIME)
        for track in unexplained:
            track.in_clutter = self._cluttered_for > CLUTTER_TIME
        if unseen := [track for track in self.tracks if track.unseen]:
            in_view = [track for track in self.tracks if not track.unseen]
            for track in unseen:
                _account_for(track, in_view, dt)
                entering = track.number in leading and not (
                    track.seen_through or track.may_be_the_road
                )
                hidden = track.in_blind_zone or (entering and _at_the_edge(track, blind_zone))
                # A scan that says "too close" goes on saying so, and leaves no track behind.
                has_its_outline = track.across is not None or not lane.corridor
                track.in_blind_zone = hidden and has_its_outline and track.is_in(lane)
                if track.in_blind_zone:
                    self._keep_in(blind_zone, track, in_view)
            self.tracks = [track for track in self.tracks if not track.expired]

    def has_track_at(self, blind_zone: float) -> bool:
        return any(_at_the_edge(track, blind_zone) for track in self.tracks)

    def _take_gap(self, detection: Detection, own_speed: float) -> None:
        best, rank = None, (True, math.inf)
        for track in self.tracks:
            if (fit := _fit(track, detection)) and fit < rank:
                best, rank = track, fit
        if best is None:
            self._start(detection, own_speed)
        else:
            best.update(detection, own_speed)

    def _take_objects(self, seen: list[Detection], own_speed: float, leading: list[int]) -> None:
        """Greedy association: the best fit of all is settled first."""
        places = [(track, track.position, _reach(track)) for track in self.tracks]
        pairs = []
        for number, detection in enumerate(seen):
            at = detection.place * detection.axis
            for track in [track for track, place, reach in places if abs(place - at) < reach]:
                if fit := _fit(track, detection):
                    pairs.append((fit, number, track.number, track))
        left = dict(enumerate(seen))
        for _, number, _, track in sorted(pairs):
            if track.unseen and number in left:
                track.update(left.pop(number), own_speed)
        for detection in sorted(left.values(), key=_distance):
            if owner := None if detection.whole else self._owner_of(detection):
                owner.last = owner.last.joined(detection)
            else:
                self._start(detection, own_speed)
        for leader in (each for each in self.tracks if each.number in leading):
            if leader.last.footprint.entry < math.inf:
                leader.led_at, leader.trail = leader.age, leader.trail or Trail(leader.position)
            for track in self.tracks:
                _check_passing(leader, track)

    def _owner_of(self, part: Detection) -> Track | None:
        """A scan or a cloud may show one object in several parts."""
        seen = (each for each in self.tracks if each.across and not each.unseen)
        return next((each for each in seen if part.outline is not None and _fit(each, part)), None)

    def _start(self, detection: Detection, own_speed: float) -> None:
        noise = (FIRST_NOISE + (abs(detection.place) / NOISY_DISTANCE) ** 2) ** 2
        self._started += 1
        self.tracks.append(Track(self._started, detection, own_speed, noise))

    def _keep_in(self, blind_zone: float, track: Track, in_view: list[Track]) -> None:
        """A track that is lost at the blind zone is inside it, until something comes out."""
        track.estimate.filter.distance -= max(track.estimate.distance - blind_zone, 0.0)
        edge = track.position
        if any(each.confirmed and abs(each.position - edge) < CAR_LENGTH for each in in_view):
            self.tracks.remove(track)


def _distance(detection: Detection) -> float:
    return detection.distance


def _reach(track: Track) -> float:
    """No detection that is farther from it than this can be in its gate."""
    return 2 * CAR_LENGTH + OUTLIER_SIGMAS * track.estimate.filter.speed_deviation * track.unseen


def _fit(track: Track, detection: Detection) -> tuple[bool, float] | None:
    """Less is better. The tracks come first that are confirmed, or that it would confirm."""
    mismatch = math.inf if track.in_blind_zone else track.mismatch(detection)
    tentative = not track.confirmed and track.age < CONFIRMING_TIME
    return (tentative, mismatch) if mismatch < math.inf else None


def _check_passing(leader: Track, echo: Track) -> None:
    """What stands in our leader's way, and is then behind it, was no obstacle.

    That holds only in a list. A scan or a cloud shows surfaces, and nothing drives through those.
    """
    if abs(echo.estimate.filter.speed) > DRIVING_SPEED:
        echo.driven_through = False
        return
    edges, is_driving = leader.across, leader.estimate.filter.speed > 2 * DRIVING_SPEED
    if not (edges and echo.last.whole and is_driving) or leader.unseen:
        return
    place = echo.position / leader.axis
    if not edges.right < place.imag < edges.left:
        echo.ahead_of *= echo.ahead_of != leader.number
    elif place.real > leader.estimate.distance:
        echo.ahead_of = leader.number
    elif echo.ahead_of == leader.number:
        echo.driven_through = True


def _hides(near: Track, far: Track) -> bool:
    here, there = near.position, far.position
    if not (near.across or far.across):
        return here.real < there.real
    aside = abs(cmath.rect(abs(here), cmath.phase(there)) - here)
    return abs(here) < abs(there) and aside < SIDEWAYS_GATE


def _account_for(track: Track, in_view: list[Track], dt: float) -> None:
    """An unseen track is hidden by a nearer one, or missed, or even seen through."""
    # A car cannot hide all of a wall.
    if any(_hides(other, track) and (other.last.wall or not track.last.wall) for other in in_view):
        return
    track.miss(dt)
    beyond = (other for other in in_view if abs(other.position - track.position) > NEXT_CAR)
    if any(other.confirmed and _hides(track, other) for other in beyond):
        track.seen_through += dt


def _at_the_edge(track: Track, blind_zone: float) -> bool:
    return track.confirmed and blind_zone > 0 and track.estimate.distance < blind_zone + BLIND_EDGE
