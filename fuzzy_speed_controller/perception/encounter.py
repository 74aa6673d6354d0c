"""The one question that chooses the leaders: will it be in our corridor when we get there?

An object goes on at its velocity. That is trusted as far as road users keep to it: one that crosses
goes all the way, and one that drives along the road may straighten up at any moment.
"""

import math
from typing import NamedTuple

from .detection import WOBBLE_SHARE, Footprint, Lane

DRIVING_SPEED = 2.0  # m/s from which a track is traffic, either way. Less is fooled by noise.
HORIZON = 4.0  # s that are looked ahead. Longer brakes sooner, and for more that never comes.
COMMITTING_TIME = 0.5  # s before a car is on our lane's line, from which it counts. Same trade.
LEAVING_TIME = 1.0  # s in which a leader must be out of our lane to be let go. Shorter is slower.
CROSSING_SPEED = 0.7  # m/s across our way, from which a thing crosses. Less is fooled by noise.
CROSSING_SLOPE = 0.5  # of its speed along our way, which adds to that. Less minds lane changes.
CROSSING_MARGIN = 1.0  # s that must lie between us and it. More is politer, and brakes more often.
OUR_LENGTH = 4.5  # m


class Approach(NamedTuple):
    """An object by our way."""

    footprint: Footprint
    speed: float  # m/s along our way
    doubt: float  # m/s of that which noise could explain
    drift: float  # m/s across it, to the left, less what noise could explain
    leading: bool  # it was surely in our corridor in the step before


def _clearance(footprint: Footprint, lane: Lane) -> float:
    """From the corridor; negative inside it."""
    return max(footprint.right, -footprint.left) - lane.corridor / 2


def _sweep(footprint: Footprint, lane: Lane) -> float:
    return lane.wobble and lane.uncertainty(footprint.rear)


def is_sure(it: Approach, lane: Lane) -> bool:
    """Whether it is deeper in our corridor than our own steering could make it seem."""
    return it.leading or _clearance(it.footprint, lane) + _sweep(it.footprint, lane) <= 0


def _could_meet_head_on(it: Approach, lane: Lane, own_speed: float) -> bool:
    """With no path, what comes towards us has a lane of its own, unless it is about to hit us."""
    if lane.sure == math.inf:
        return True
    rear, _, right, left, _ = it.footprint
    meets = (rear - lane.bumper) / (max(own_speed, 0.0) - it.speed)  # s
    aside = max(right + it.drift * meets, -left - it.drift * meets)  # m, by then
    return own_speed * meets < lane.sure and aside < lane.corridor / 2


def time_to_enter(it: Approach, lane: Lane, own_speed: float) -> float:
    """The seconds until it is in our corridor: 0 if it is now, and inf if we will not meet it."""
    rear, front, right, left, entry = it.footprint
    half, gap = lane.corridor / 2, min(rear, entry) - lane.bumper
    line = lane.width / 2 - half  # m from the corridor to our lane's line
    clearance = _clearance(it.footprint, lane)
    sweep = 0.0 if it.leading else _sweep(it.footprint, lane)
    inside = entry < math.inf and clearance + min(sweep, line) <= 0
    clearance += sweep / WOBBLE_SHARE  # what is only expected gets the benefit of all the doubt
    inwards = -it.drift if right + left > 0 else it.drift  # m/s
    if inwards > 0:
        inwards = max(inwards - lane.wobble * gap * abs(it.speed), 0.0)
    closing = own_speed - it.speed
    if it.speed + it.doubt < -DRIVING_SPEED and not _could_meet_head_on(it, lane, own_speed):
        return math.inf
    passed = (front - lane.bumper + OUR_LENGTH) / closing if closing > 0 else math.inf  # s
    if abs(it.drift) > CROSSING_SPEED + CROSSING_SLOPE * max(abs(it.speed) - it.doubt, 0.0):
        leaves = (half - right if it.drift > 0 else left + half) / abs(it.drift)  # s
        if leaves + CROSSING_MARGIN < gap / max(closing, DRIVING_SPEED):
            return math.inf
        passed += CROSSING_MARGIN
    elif not inside:
        stays_in_lane = clearance - min(inwards, 0.0) * LEAVING_TIME < line
        if it.leading and it.speed > DRIVING_SPEED and stays_in_lane:
            return 0.0
        if it.speed < DRIVING_SPEED or clearance - inwards * COMMITTING_TIME > line:
            return math.inf
    if inside:
        return 0.0
    enters = max(clearance, 0.0) / inwards if inwards > 0 and gap > 0 else math.inf
    return enters if enters < min(passed, HORIZON) else math.inf
