"""The tracker: each detection goes to the track that it fits best, or starts a new one."""

import math

import numpy as np

from .detection import Detection, Movement
from .estimate import CONFIRMING_TIME
from .track import CAR_LENGTH, Track

FIRST_NOISE = 0.15  # m of range noise, until it is measured. Less takes noise for a speed.
NOISY_DISTANCE = 105.0  # m at which 1 m is added to that, by the square, with the same trade.
LOOKING_TIME = 0.45  # s at the start in which anything counts at once. Longer believes a ghost.
CLUTTER_TIME = 0.8  # s of gaps that fit no track, after which they count. Less brakes for ghosts.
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
        dt: float,
    ) -> None:
        """`blind_zone` is the distance from the sensor within which it sees nothing.

        Only the tracks whose numbers are `leading` can go into it.
        """
        at_once, known = self.is_looking, len(self.tracks)
        for detection in sorted(seen, key=_distance):
            self._associate(detection, own_speed)
        for track in self.tracks[known:]:
            track.confirmed = track.stands = at_once
        self._watched += dt
        unexplained = [each for each in self.tracks if not each.confirmed and each.outline is None]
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
                if track.in_blind_zone or (entering and _at_the_edge(track, blind_zone)):
                    self._keep_in(blind_zone, track, in_view)
            self.tracks = [track for track in self.tracks if not track.expired]

    def has_track_at(self, blind_zone: float) -> bool:
        return any(_at_the_edge(track, blind_zone) for track in self.tracks)

    def _associate(self, detection: Detection, own_speed: float) -> None:
        """Nearest neighbour, with the tracks first that are confirmed, or that it would confirm."""
        best, rank = None, (True, math.inf)
        for track in self.tracks:
            mismatch = math.inf if track.in_blind_zone else track.mismatch(detection)
            tentative = not track.confirmed and track.age < CONFIRMING_TIME
            if mismatch < math.inf and (tentative, mismatch) < rank:
                best, rank = track, (tentative, mismatch)
        if best is None:
            self._start(detection, own_speed)
        elif best.unseen:
            best.update(detection)
        elif best.outline is not None and detection.outline is not None:
            best.outline = np.append(best.outline, detection.outline)  # a farther part of it

    def _start(self, detection: Detection, own_speed: float) -> None:
        noise = (FIRST_NOISE + (detection.distance / NOISY_DISTANCE) ** 2) ** 2
        self._started += 1
        self.tracks.append(Track(self._started, detection, own_speed, noise))

    def _keep_in(self, blind_zone: float, track: Track, in_view: list[Track]) -> None:
        """A track that is lost at the blind zone is inside it, until something comes out."""
        track.in_blind_zone = True
        track.estimate.filter.distance -= max(track.estimate.distance - blind_zone, 0.0)
        edge = blind_zone * track.bearing
        if any(each.confirmed and abs(each.position - edge) < CAR_LENGTH for each in in_view):
            self.tracks.remove(track)


def _distance(detection: Detection) -> float:
    return detection.distance


def _account_for(track: Track, in_view: list[Track], dt: float) -> None:
    """An unseen track is hidden by a nearer one, or missed, or even seen through."""
    # A car cannot hide all of a wall.
    if any(other.hides(track) and (other.wall or not track.wall) for other in in_view):
        return
    track.missed += dt
    if any(other.confirmed and track.hides(other) for other in in_view):
        track.seen_through += dt


def _at_the_edge(track: Track, blind_zone: float) -> bool:
    return track.confirmed and blind_zone > 0 and track.estimate.distance < blind_zone + BLIND_EDGE
