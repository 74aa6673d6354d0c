"""The tracker: each detection goes to the track that it fits best, or starts a new one."""

import cmath
import math

from .detection import Detection, Lane, Movement
from .echo import CONFIRMING_TIME
from .estimate import OUTLIER_SIGMAS
from .motion import Travel
from .track import CAR_LENGTH, SIDEWAYS_GATE, Track

# A new track's range noise is assumed to be this until it has been measured.
FIRST_NOISE = 0.15  # m
# That assumed noise grows with the square of the distance, by 1 m at this distance.
NOISY_DISTANCE = 105.0  # m
# For this long after a start, every detection is confirmed at once.
LOOKING_TIME = 0.45  # s
# If gaps fit no track for this long, something is there, and the tentative tracks count.
CLUTTER_TIME = 0.8  # s
# The rears of two cars are at least this far apart.
NEXT_CAR = 6.0  # m
# A car that is lost within this distance of the blind zone is taken to be inside it.
BLIND_EDGE = 0.3  # m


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
        """Drop the tracks, except those in the blind zone, which no sensor would find again."""
        self.tracks = [track for track in self.tracks if track.in_blind_zone]
        self._watched = 0.0

    def predict(self, travel: Travel, movement: Movement, dt: float) -> None:
        for track in self.tracks:
            track.predict(travel, movement, dt)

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
        if at_once:
            for track in self.tracks[known:]:
                track.confirm_at_once()
        self._watched += dt
        self._watch_for_clutter(dt)
        self._account_for_the_unseen(blind_zone, leading, lane, dt)

    def _watch_for_clutter(self, dt: float) -> None:
        """If bare gaps keep fitting no track, something is there all the same."""
        tentative = [each for each in self.tracks if not each.confirmed and not each.lateral]
        change = dt if tentative else -dt
        self._cluttered_for = min(max(self._cluttered_for + change, 0.0), 2 * CLUTTER_TIME)
        for track in tentative:
            track.in_clutter = self._cluttered_for > CLUTTER_TIME

    def _account_for_the_unseen(
        self, blind_zone: float, leading: list[int], lane: Lane, dt: float
    ) -> None:
        unseen = [track for track in self.tracks if track.unseen]
        if not unseen:
            return
        in_view = [track for track in self.tracks if not track.unseen]
        for track in unseen:
            _account_for(track, in_view, dt)
            track.in_blind_zone = _is_in_the_blind_zone(track, blind_zone, leading, lane)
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
        """Associate greedily: the pair that fits best is settled first, and then the next."""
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
                owner.add_part(detection)
            else:
                self._start(detection, own_speed)
        for leader in (each for each in self.tracks if each.number in leading):
            leader.note_leading()
            for track in self.tracks:
                track.check_for_being_driven_through(leader)

    def _owner_of(self, part: Detection) -> Track | None:
        """A scan or a cloud may show one object in several parts."""
        seen = (each for each in self.tracks if each.lateral and not each.unseen)
        return next((each for each in seen if part.outline is not None and _fit(each, part)), None)

    def _start(self, detection: Detection, own_speed: float) -> None:
        noise = (FIRST_NOISE + (abs(detection.place) / NOISY_DISTANCE) ** 2) ** 2
        self._started += 1
        self.tracks.append(Track(self._started, detection, own_speed, noise))

    def _keep_in(self, blind_zone: float, track: Track, in_view: list[Track]) -> None:
        """A track that is lost at the blind zone is inside it, until something comes out."""
        track.bring_within(blind_zone)
        edge = track.position
        if any(each.confirmed and abs(each.position - edge) < CAR_LENGTH for each in in_view):
            self.tracks.remove(track)


def _distance(detection: Detection) -> float:
    return detection.distance


def _reach(track: Track) -> float:
    """No detection that is farther from it than this can be in its gate."""
    return 2 * CAR_LENGTH + OUTLIER_SIGMAS * track.estimate.filter.speed_deviation * track.unseen


def _fit(track: Track, detection: Detection) -> tuple[bool, float] | None:
    """Lower is better, and None is no fit. A tentative track ranks after all the others."""
    mismatch = math.inf if track.in_blind_zone else track.mismatch(detection)
    tentative = not track.confirmed and track.age < CONFIRMING_TIME
    return (tentative, mismatch) if mismatch < math.inf else None


def _hides(near: Track, far: Track) -> bool:
    here, there = near.position, far.position
    if not (near.lateral or far.lateral):
        return here.real < there.real
    aside = abs(cmath.rect(abs(here), cmath.phase(there)) - here)
    return abs(here) < abs(there) and aside < SIDEWAYS_GATE


def _account_for(track: Track, in_view: list[Track], dt: float) -> None:
    """Decide whether an unseen track is hidden by a nearer one, missed, or even seen through."""
    # A car cannot hide all of a wall.
    if any(_hides(other, track) and (other.last.wall or not track.last.wall) for other in in_view):
        return
    beyond = (other for other in in_view if abs(other.position - track.position) > NEXT_CAR)
    track.miss(dt, seen_through=any(other.confirmed and _hides(track, other) for other in beyond))


def _is_in_the_blind_zone(track: Track, blind_zone: float, leading: list[int], lane: Lane) -> bool:
    is_a_real_leader = track.number in leading and not (track.seen_through or track.may_be_the_road)
    is_hidden = track.in_blind_zone or (is_a_real_leader and _at_the_edge(track, blind_zone))
    # A scan that says "too close" goes on saying so, and therefore needs no track to remember it.
    has_its_outline = track.lateral is not None or not lane.corridor
    return is_hidden and has_its_outline and track.is_in(lane)


def _at_the_edge(track: Track, blind_zone: float) -> bool:
    return track.confirmed and blind_zone > 0 and track.estimate.distance < blind_zone + BLIND_EDGE
