"""Which tracks are in our way, and what is believed of each. These are pure functions."""

import math
from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

import numpy as np

from .detection import Lane
from .estimate import CONFIRMING_TIME
from .track import Track
from .validity import REVERSING

# suspected: it may be a ghost, or the road. hidden: it went into the blind zone.
# left: another track shows through it, so it has most likely changed lane.
Presence = Literal["suspected", "seen", "remembered", "hidden", "left"]

SUSPECTING_TIME = 0.19  # s until a new track is heeded. Shorter acts sooner, and on more ghosts.
SETTLING_TIME = 0.8  # s until its estimated speed counts in full. Shorter brakes for its noise.
DOUBT_SIGMAS = 1.5  # of a speed, which noise may explain. More is calmer, and later.
DRIVING_SPEED = 2.0  # m/s from which a track is traffic, either way. Less is fooled by noise.


class Leader(NamedTuple):
    """What is believed of an object in our way."""

    gap: float  # m
    number: int  # stays with the object
    presence: Presence
    unseen: float  # s
    speed: float  # m/s
    least_speed: float  # m/s, less what noise could explain
    braking: float  # m/s^2, quick to rise and slow to fall
    trend: float  # m/s^2: its acceleration of late
    misreported: bool = False  # its given speed disagrees with its ranges


def choose_leaders(
    tracks: Iterable[Track], lane: Lane, own_speed: float, followed: Collection[int] = ()
) -> list[Leader]:
    """Nearest first. `followed` has the numbers of the leaders of the step before."""
    found: list[Leader] = []
    walls: list[Leader] = []
    round_a_bend = False
    for track in tracks:
        if not (track.confirmed or track.in_clutter or _is_suspected(track)):
            continue
        along: float | None = track.estimate.distance
        if track.outline is not None and not track.in_blind_zone:
            along, outside = _along_the_way(track, lane, track.number in followed)
            round_a_bend = round_a_bend or outside
        if along is not None and not _passes_by(track, along, lane):
            (walls if track.wall else found).append(
                _believed(track, along - lane.bumper, own_speed)
            )
    # Where the leader went the road bends, so the wall that we are heading for is not in our way.
    return sorted(found if round_a_bend else found + walls)


def _is_suspected(track: Track) -> bool:
    return track.age >= SUSPECTING_TIME and not track.unseen


def _along_the_way(track: Track, lane: Lane, followed: bool) -> tuple[float | None, bool]:
    """How far ahead a track blocks our way, if it does; and whether it leads round a bend."""
    assert track.outline is not None
    kalman, placed = track.estimate.filter, lane.way.place(track.outline)
    # More beside us than ahead, the line of sight says little of its speed, and it leads no more.
    followed = followed and track.bearing.real > abs(track.bearing.imag)
    if track.bearing.real <= 0 or (track.unseen and not followed):  # unseen, it cannot enter
        return None, False
    blocking = lane.blocked_by(placed)
    if not blocking.any() and followed and kalman.speed > DRIVING_SPEED and not track.wall:
        blocking = lane.blocked_by(placed, lane.width)
        if lane.sure < math.inf and (blocking.any() or _on_its_trail(track, lane)):
            return track.estimate.distance, True
    if not blocking.any():
        return None, False
    noise = float(np.abs(track.outline).min()) - track.estimate.distance
    return float(placed.along[blocking].min()) - noise, False


def _passes_by(track: Track, along: float, lane: Lane) -> bool:
    """What comes towards us has a lane of its own, unless it is seen where we are sure to go.

    Where our way is a guess, that leaves only a wall, or a car that reverses close ahead.
    """
    approaching = -track.estimate.filter.speed - _doubt(track)
    if approaching < DRIVING_SPEED or track.in_blind_zone or track.in_clutter:
        return False
    traffic = approaching > REVERSING and lane.sure < math.inf and not track.wall
    return traffic or track.missed > 0 or along > lane.sure


def _doubt(track: Track) -> float:
    """The part of a track's speed that noise may explain."""
    estimate = track.estimate
    return 0.0 if estimate.speed_is_given else DOUBT_SIGMAS * estimate.filter.speed_deviation


def _on_its_trail(track: Track, lane: Lane) -> bool:
    """Without a path, a bend and a change of lane look alike until we get to where it began."""
    return bool(track.trail[0].real > 0 or np.abs(track.trail).min() <= lane.width / 2)


def _presence(track: Track) -> Presence:
    if not track.confirmed or track.may_be_the_road:
        return "suspected"
    if track.in_blind_zone:
        return "hidden"
    if track.seen_through > CONFIRMING_TIME:
        return "left"
    return "remembered" if track.unseen else "seen"


def _believed(track: Track, gap: float, own_speed: float) -> Leader:
    estimate, kalman = track.estimate, track.estimate.filter
    doubt = _doubt(track)
    # Off to one side, the distance closes more slowly than our speed would have it.
    speed = kalman.speed + own_speed * (1 - track.bearing.real)
    least_speed, seen_for = kalman.speed - doubt, track.age - track.unseen
    if track.in_clutter and not track.confirmed:  # something is there, and it may be standing
        speed = least_speed = 0.0
    elif seen_for < SUSPECTING_TIME and not estimate.speed_is_given:
        speed = least_speed = own_speed  # a drive is taken to begin in steady following
    elif seen_for < SETTLING_TIME:  # only what noise cannot explain counts as a difference
        slack = doubt * (1 - seen_for / SETTLING_TIME)
        speed = min(max(own_speed, speed - slack), speed + slack)
    return Leader(
        max(gap, 0.0),
        track.number,
        _presence(track),
        track.unseen,
        max(speed, 0.0),
        max(least_speed, 0.0),
        max(-kalman.acceleration, -estimate.trend, 0.0),
        estimate.trend,
        estimate.cross_check.lies,
    )
