"""Pure functions that select the tracks which are or will be in our path, as leaders."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from .detection import Footprint, Lane
from .echo import CONFIRMING_TIME
from .encounter import (
    DRIVING_SPEED,
    USUAL_LATERAL_NOISE,
    Approach,
    OwnMotion,
    is_sure,
    time_to_enter,
)
from .path import arc_through
from .track import Track

# suspected: it may be a ghost, the road, or beside our true path.
# hidden: it went into the blind zone.
# left: another track shows through it, so it has most likely changed lane.
Presence = Literal["suspected", "seen", "remembered", "hidden", "left"]

# A new track counts as suspected from this age. A lower one acts sooner, and on more ghosts.
SUSPECTING_TIME = 0.19  # s
# Its estimated speed counts in full from this age.
SETTLING_TIME = 0.8  # s
# This much of an estimated speed is put down to noise.
UNCERTAINTY_SIGMAS = 1.5  # standard deviations
# A leader with a higher lateral velocity than this is entering a bend, and not changing lane.
TURNING_LATERAL_SPEED = 2.1  # m/s
# It must show that velocity within this time of leaving our corridor.
TURNING_TIME = 1.0  # s
# It stops showing a bend once its heading is within this angle of our path.
STRAIGHTENED = 0.03  # rad
# The road counts as winding while our own curvature has lately changed by more than this.
STEERING = 0.004  # 1/m
# A leader that comes towards us is expected to go on doing so for this long.
ONCOMING_TIME = 2.0  # s


class Leader(NamedTuple):
    """What is believed of an object in our path."""

    gap: float  # m
    number: int  # stays with the object
    presence: Presence
    unseen: float  # s
    speed: float  # m/s
    least_speed: float  # m/s, less what noise could explain
    braking: float  # m/s^2, quick to rise and slow to fall
    trend: float  # m/s^2: its acceleration of late
    misreported: bool = False  # its given speed disagrees with its ranges
    oncoming: float = 0.0  # m by which it is expected to come nearer
    noise: float = 0.0  # m of its ranges, if its speed comes from them; NaN until it is measured
    enters_in: float = 0.0  # s until it is in our corridor
    guides: bool = False  # it is beside our guessed path, and taken to show a bend
    receding: float = 0.0  # m/s at which it has surely moved away of late

    @property
    def stopping_gap(self) -> float:
        """The gap to where it is expected to stop, if it comes towards us."""
        return max(self.gap - self.oncoming, 0.0)


def choose_leaders(
    tracks: Iterable[Track], lane: Lane, own: OwnMotion, before: list[Leader]
) -> list[Leader]:
    """Nearest first. `before` are the leaders of the step before."""
    found: list[Leader] = []
    walls, walls_lane = [], lane
    for track in tracks:
        if not (track.confirmed or track.in_clutter or _is_suspected(track)):
            continue
        if track.lateral is None or track.in_blind_zone:
            found.append(_believed(track, track.estimate.distance - lane.bumper, own.speed))
            continue
        last = next((each for each in before if each.number == track.number), None)
        if track.driven_through or (track.unseen and not last):  # unseen, it cannot enter
            continue
        if track.last.wall:
            walls.append(track)
        elif leader := _by_its_place(track, lane, own, last):
            found.append(leader)
            if leader.guides:
                walls_lane = lane._replace(path=arc_through(track.position))
    for wall in walls:
        if (entry := wall.footprint(walls_lane, anew=walls_lane is not lane).entry) < math.inf:
            found.append(_believed(wall, entry - lane.bumper, own.speed))
    return sorted(found)


def _is_suspected(track: Track) -> bool:
    return track.age >= SUSPECTING_TIME and not track.unseen


def _by_its_place(track: Track, lane: Lane, own: OwnMotion, last: Leader | None) -> Leader | None:
    assert track.lateral
    footprint, speed = track.footprint(lane), track.estimate.filter.speed
    # Only the noise beyond that of a settled track is discounted.
    lateral_uncertainty = (
        2 * UNCERTAINTY_SIGMAS * max(track.lateral.deviation - USUAL_LATERAL_NOISE, 0.0)
    )
    lateral_velocity = _discounted(track.lateral.velocity, lateral_uncertainty)
    leading = last is not None and not last.enters_in and last.presence != "suspected"
    if _shows_a_bend(track, footprint, lateral_velocity, lane, last is not None and last.guides):
        guide = _believed(track, abs(track.position) - lane.bumper, own.speed)
        return guide._replace(speed=max(guide.speed, abs(track.velocity)), guides=True)
    lateral_error = UNCERTAINTY_SIGMAS * track.lateral.error
    approach = Approach(
        footprint, speed, _speed_uncertainty(track), lateral_velocity, lateral_error, leading
    )
    if (enters_in := time_to_enter(approach, lane, own)) == math.inf:
        return None
    # The gap to a car that drives along is to where it enters, and to a crossing one to its rear.
    along = min(footprint.rear, footprint.entry)
    if footprint.entry < math.inf and (abs(lateral_velocity) < speed or footprint.rear <= 0):
        along = footprint.entry
    if not 0 < along < math.inf or (enters_in and (track.flickers or not track.confirmed)):
        return None
    leader = _believed(track, along - lane.bumper, own.speed)
    if enters_in:
        return leader._replace(enters_in=enters_in)
    return leader if is_sure(approach, lane) else leader._replace(presence="suspected")


def _shows_a_bend(
    track: Track, place: Footprint, lateral_velocity: float, lane: Lane, guided: bool
) -> bool:
    """Whether a leader has left our guessed path because the road bends.

    We believe so for as long as we drive along its trail. It has changed lane instead if it left
    gently, or has straightened up, while we went straight.
    """
    if place.entry < math.inf or lane.sure == math.inf or not track.trail:
        return False
    if not (guided or track.age - track.led_at < TURNING_TIME):
        return False
    speed = track.estimate.filter.speed
    outwards = lateral_velocity if place.right + place.left > 0 else -lateral_velocity
    if guided:
        turns = speed < DRIVING_SPEED or abs(lateral_velocity) > STRAIGHTENED * speed
    else:
        turns = speed > DRIVING_SPEED and outwards > TURNING_LATERAL_SPEED
    we_steer = lane.curvature_uncertainty > STEERING and (guided or speed > DRIVING_SPEED)
    return (turns or we_steer) and track.trail.is_followed(lane.width)


def _discounted(value: float, uncertainty: float) -> float:
    """Shrink a value towards 0 by its uncertainty."""
    return math.copysign(max(abs(value) - uncertainty, 0.0), value)


def _speed_uncertainty(track: Track) -> float:
    """The part of a track's speed that noise may explain."""
    estimate = track.estimate
    return 0.0 if estimate.speed_is_given else UNCERTAINTY_SIGMAS * estimate.filter.speed_deviation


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
    uncertainty, speed = _speed_uncertainty(track), kalman.speed
    least_speed, seen_for = speed - uncertainty, track.age - track.unseen
    if track.in_clutter and not track.confirmed:  # something is there, and it may be standing
        speed = least_speed = 0.0
    elif seen_for < SUSPECTING_TIME and not estimate.speed_is_given:
        speed = least_speed = own_speed  # a drive is taken to begin in steady following
    elif seen_for < SETTLING_TIME:  # only what noise cannot explain counts as a difference
        slack = uncertainty * (1 - seen_for / SETTLING_TIME)
        speed = min(max(own_speed, speed - slack), speed + slack)
    oncoming = (
        max(-speed - uncertainty - DRIVING_SPEED, 0.0) if track.unseen < CONFIRMING_TIME else 0.0
    )
    return Leader(
        max(gap, 0.0),
        track.number,
        _presence(track),
        track.unseen,
        max(speed, 0.0),
        max(least_speed, 0.0),
        max(-kalman.acceleration, -estimate.trend, 0.0),
        estimate.trend,
        estimate.cross_check.is_refuted,
        ONCOMING_TIME * oncoming,
        0.0 if estimate.speed_is_given else estimate.range_error,
        receding=0.0 if track.last.wall else track.receding,
    )
