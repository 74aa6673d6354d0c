"""Which objects are ahead: each reading goes to the track that it fits, or starts a new one."""

import math
from typing import NamedTuple

from ..world.observation import Observation
from .noise import Noise
from .track import CAR_LENGTH, Leader, Track

SUSPECTED_AFTER, CONFIRMED_AFTER = 0.19, 0.25  # s between an object's first and latest sighting
_CONFIRMING_HITS = 3
_SURELY_SOMETHING = 0.49  # s of readings that no confirmed track explains, however they scatter
_BRIEF_MEMORY, _MEMORY, _MEMORY_AT_REST = 0.25, 2.0, 4.0  # s
_AT_REST = 1.0  # m/s
_FIRST_NOISE, _FIRST_GROWTH = 0.2, 0.01  # m, and of the gap, until the sensor's noise is known
FLICKER = 0.25  # s unseen, after which an object is no longer taken to speed up
_HIDDEN_BRAKING = 2.0  # m/s^2 that an object in the blind zone is taken to brake at
_EDGE = 0.3  # m beyond the blind zone, within which an unseen object is taken to be in it


class Sight(NamedTuple):
    """The gaps that the sensor can see."""

    least: float = 0.0
    most: float = math.inf


class Tracker:
    def __init__(self) -> None:
        self._tracks: list[Track] = []
        self._started = 0
        self._latest: Track | None = None  # confirmed, and so the best witness of the noise
        self._unexplained = 0.0  # s
        self._watched = 0.0  # s; with no past to contradict it, a reading is believed at once

    def forget(self) -> None:
        """The past says nothing of the present, except that what was hidden still is."""
        self._tracks = [track for track in self._tracks if track.hidden]
        self._watched = 0.0

    def predict(self, travelled: float, dt: float) -> None:
        for track in self._tracks:
            if track.unseen > FLICKER or track.hidden:
                track.slow_down(_HIDDEN_BRAKING if track.hidden else 0.0)
            track.predict(travelled, dt)

    def update(self, reading: Observation, sight: Sight, lead_braking: float, dt: float) -> None:
        """Take a valid reading, which may be that nothing is there."""
        gap = reading.gap
        # "Too close" says no more than that an object which was at the blind zone is in it.
        if gap >= sight.most or (gap == 0 and any(_at_edge(t, sight) for t in self._tracks)):
            self._unexplained = 0.0
        else:
            self._assign(reading, sight, lead_braking, dt)
        self._watched += dt
        for track in self._tracks:
            if track.unseen and _at_edge(track, sight):
                track.hide(sight.least)
        self._tracks = [track for track in self._tracks if _kept(track, reading.speed)]

    def _assign(self, reading: Observation, sight: Sight, lead_braking: float, dt: float) -> None:
        gap = reading.gap
        fitting, least = None, math.inf
        for track in self._tracks:
            if not track.hidden and (misfit := track.misfit(gap)) < least:
                fitting, least = track, misfit
        if fitting is None:
            self._started += 1
            fitting = Track(self._started, gap, reading.speed, self._noise_at(gap), lead_braking)
            for track in self._tracks:  # no other car fits in there, so this is no cut-in
                if track.confirmed and abs(track.gap - gap) < CAR_LENGTH:
                    fitting.number, fitting.known_before = track.number, True
            self._tracks.append(fitting)
        fitting.see(gap, reading.lead_speed, dt)
        if not fitting.confirmed:
            steady = fitting.hits >= _CONFIRMING_HITS and fitting.age >= CONFIRMED_AFTER
            fitting.confirmed = (
                (steady and fitting.like_a_car)
                or self._unexplained >= _SURELY_SOMETHING
                or self._watched < CONFIRMED_AFTER
            )
            self._unexplained += dt
        if fitting.confirmed:
            self._latest, self._unexplained, self._watched = fitting, 0.0, math.inf
            if len(self._tracks) > 1:  # two objects cannot be in one place
                self._tracks = [
                    track
                    for track in self._tracks
                    if track is fitting
                    or abs(gap - (sight.least if track.hidden else track.gap)) > CAR_LENGTH
                ]

    def _noise_at(self, gap: float) -> Noise:
        """A first guess for a new object. Noise may grow with range."""
        if self._latest is None:
            return Noise((_FIRST_NOISE + _FIRST_GROWTH * gap) ** 2)
        known, farther = self._latest.noise, max(gap / max(self._latest.last_gap, 1.0), 1.0)
        return Noise(known.variance * farther**2, min(known.weight, 10 / farther), known.step)

    def leaders(self, own_speed: float) -> list[Leader]:
        """The objects that matter, nearest first: up to the first that is confirmed and seen."""
        found = []
        for track in sorted(self._tracks, key=lambda each: each.gap):
            if track.confirmed or (
                track.age >= SUSPECTED_AFTER and not track.unseen and track.like_a_car
            ):
                found.append(track.belief(own_speed))
            if track.confirmed and not track.unseen:
                break
        return found


def _at_edge(track: Track, sight: Sight) -> bool:
    return track.hidden or (track.confirmed and sight.least > 0 and track.gap < sight.least + _EDGE)


def _kept(track: Track, own_speed: float) -> bool:
    """The longer an object has been seen, the longer it is remembered."""
    longest = _MEMORY_AT_REST if own_speed < _AT_REST else _MEMORY
    earned = 2 * track.seen_for if track.confirmed else 0.0
    return track.hidden or track.unseen <= min(_BRIEF_MEMORY + earned, longest)
