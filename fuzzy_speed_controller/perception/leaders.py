"""Which tracks are or will be in our way, and what is believed of each. All is pure."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from .detection import Footprint, Lane
from .encounter import DRIVING_SPEED, Approach, is_sure, time_to_enter
from .estimate import CONFIRMING_TIME
from .track import Track
from .way import arc_through

# suspected: it may be a ghost, the road, or beside our true way.
# hidden: it went into the blind zone.
# left: another track shows through it, so it has most likely changed lane.
Presence = Literal["suspected", "seen", "remembered", "hidden", "left"]

SUSPECTING_TIME = 0.19  # s until a new track is heeded. Shorter acts sooner, and on more ghosts.
SETTLING_TIME = 0.8  # s until its estimated speed counts in full. Shorter brakes for its noise.
DOUBT_SIGMAS = 1.5  # of a speed, which noise may explain. More is calmer, and later.
USUAL_DRIFT_NOISE = 0.3  # m/s of deviation that a settled track has. More trusts a young one.
TURNING_DRIFT = 2.1  # m/s across our way that no change of lane has. More loses a leader in a bend.
TURNING_TIME = 1.0  # s after leaving our corridor in which it must show that. Less does the same.
STRAIGHTENED = 0.03  # rad to our way, below which it shows none any more, with the same trade
STEERING = 0.004  # 1/m by which our curvature changes on a winding road. Less keeps one that left.
ONCOMING_TIME = 2.0  # s for which a leader that comes towards us is taken to go on doing so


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
    oncoming: float = 0.0  # m by which it is expected to come nearer
    noise: float = 0.0  # m of its ranges, if its speed comes from them; NaN until it is measured
    enters_in: float = 0.0  # s until it is in our corridor
    guides: bool = False  # it is beside our guessed way, and taken to show a bend
    receding: float = 0.0  # m/s at which it has surely moved away of late

    @property
    def stopping_gap(self) -> float:
        """The gap to where it is expected to stop, if it comes towards us."""
        return max(self.gap - self.oncoming, 0.0)


def choose_leaders(
    tracks: Iterable[Track], lane: Lane, own_speed: float, before: list[Leader]
) -> list[Leader]:
    """Nearest first. `before` are the leaders of the step before."""
    found: list[Leader] = []
    walls, walls_lane = [], lane
    for track in tracks:
        if not (track.confirmed or track.in_clutter or _is_suspected(track)):
            continue
        if track.across is None or track.in_blind_zone:
            found.append(_believed(track, track.estimate.distance - lane.bumper, own_speed))
            continue
        last = next((each for each in before if each.number == track.number), None)
        if track.driven_through or (track.unseen and not last):  # unseen, it cannot enter
            continue
        if track.last.wall:
            walls.append(track)
        elif leader := _by_its_place(track, lane, own_speed, last):
            found.append(leader)
            if leader.guides:
                walls_lane = lane._replace(way=arc_through(track.position))
    for wall in walls:
        if (entry := wall.footprint(walls_lane, anew=walls_lane is not lane).entry) < math.inf:
            found.append(_believed(wall, entry - lane.bumper, own_speed))
    return sorted(found)


def _is_suspected(track: Track) -> bool:
    return track.age >= SUSPECTING_TIME and not track.unseen


def _by_its_place(track: Track, lane: Lane, own_speed: float, last: Leader | None) -> Leader | None:
    assert track.across
    footprint, speed = track.footprint(lane), track.estimate.filter.speed
    drift_doubt = 2 * DOUBT_SIGMAS * max(track.across.deviation - USUAL_DRIFT_NOISE, 0.0)
    drift = _less(track.across.velocity, drift_doubt)
    leading = last is not None and not last.enters_in and last.presence != "suspected"
    if _shows_a_bend(track, footprint, drift, lane, last is not None and last.guides):
        guide = _believed(track, abs(track.position) - lane.bumper, own_speed)
        return guide._replace(speed=max(guide.speed, abs(track.velocity)), guides=True)
    approach = Approach(footprint, speed, _doubt(track), drift, leading)
    if (enters_in := time_to_enter(approach, lane, own_speed)) == math.inf:
        return None
    # What drives along our way is in it from where it enters, and what crosses it from its rear.
    along = min(footprint.rear, footprint.entry)
    if footprint.entry < math.inf and (abs(drift) < speed or footprint.rear <= 0):
        along = footprint.entry
    if not 0 < along < math.inf or (enters_in and (track.flickers or not track.confirmed)):
        return None
    leader = _believed(track, along - lane.bumper, own_speed)
    if enters_in:
        return leader._replace(enters_in=enters_in)
    return leader if is_sure(approach, lane) else leader._replace(presence="suspected")


def _shows_a_bend(track: Track, place: Footprint, drift: float, lane: Lane, guided: bool) -> bool:
    """With no path, a leader that leaves our corridor does so for as long as we follow its trail.

    It has changed lane instead if it went gently, or has straightened up, while we went straight.
    """
    if place.entry < math.inf or lane.sure == math.inf or not track.trail:
        return False
    if not (guided or track.age - track.led_at < TURNING_TIME):
        return False
    speed, outwards = track.estimate.filter.speed, drift if place.right + place.left > 0 else -drift
    if guided:
        turns = speed < DRIVING_SPEED or abs(drift) > STRAIGHTENED * speed
    else:
        turns = speed > DRIVING_SPEED and outwards > TURNING_DRIFT
    we_steer = lane.wobble > STEERING and (guided or speed > DRIVING_SPEED)
    return (turns or we_steer) and track.trail.is_followed(lane.width)


def _less(value: float, doubt: float) -> float:
    return math.copysign(max(abs(value) - doubt, 0.0), value)


def _doubt(track: Track) -> float:
    """The part of a track's speed that noise may explain."""
    estimate = track.estimate
    return 0.0 if estimate.speed_is_given else DOUBT_SIGMAS * estimate.filter.speed_deviation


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
    doubt, speed = _doubt(track), kalman.speed
    least_speed, seen_for = speed - doubt, track.age - track.unseen
    if track.in_clutter and not track.confirmed:  # something is there, and it may be standing
        speed = least_speed = 0.0
    elif seen_for < SUSPECTING_TIME and not estimate.speed_is_given:
        speed = least_speed = own_speed  # a drive is taken to begin in steady following
    elif seen_for < SETTLING_TIME:  # only what noise cannot explain counts as a difference
        slack = doubt * (1 - seen_for / SETTLING_TIME)
        speed = min(max(own_speed, speed - slack), speed + slack)
    oncoming = max(-speed - doubt - DRIVING_SPEED, 0.0) if track.unseen < CONFIRMING_TIME else 0.0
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
        ONCOMING_TIME * oncoming,
        0.0 if estimate.speed_is_given else estimate.range_error,
        receding=0.0 if track.last.wall else track.receding,
    )
