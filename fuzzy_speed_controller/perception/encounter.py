"""The one question that chooses the leaders: will it be in our corridor when we get there?

An object goes on at its velocity. That is trusted as far as road users keep to it: one that crosses
goes all the way, and one that drives along the road may straighten up at any moment.
"""

import math
from typing import NamedTuple

from .detection import PATH_ERROR_SHARE, Footprint, Lane

# A track that is faster than this, in either direction, is traffic.
DRIVING_SPEED = 2.0  # m/s
# Our odometry may be wrong by this share of our speed.
ODOMETRY_ERROR = 0.1
# We look this far ahead. A longer horizon brakes sooner, and for more that never comes.
HORIZON = 4.0  # s
# A car counts as cutting in from this long before it reaches our lane's line.
COMMITTING_TIME = 0.5  # s
# A leader is let go once it will be out of our lane within this time.
LEAVING_TIME = 1.0  # s
# An object is crossing if its lateral speed exceeds this plus CROSSING_SLOPE times its speed along
# our path. A change of lane stays below that.
CROSSING_SPEED = 0.7  # m/s
CROSSING_SLOPE = 0.5
# We keep this much time between us and a crossing object.
CROSSING_MARGIN = 1.0  # s
# A settled track's lateral velocity has this deviation.
USUAL_LATERAL_NOISE = 0.3  # m/s
OUR_LENGTH = 4.5  # m


class OwnMotion(NamedTuple):
    """Our speed, and how soon we can lose it."""

    speed: float  # m/s
    braking: float  # m/s^2 at most
    response_time: float  # s

    def distance_to_shed(self, closing: float) -> float:
        """How much nearer we come before full braking has ended an approach at this speed."""
        return closing * self.response_time + closing**2 / (2 * self.braking)


class Approach(NamedTuple):
    """An object's position and velocity, relative to our path."""

    footprint: Footprint
    speed: float  # m/s along our path
    uncertainty: float  # m/s of that which noise could explain
    lateral_velocity: float  # m/s across it, to the left, less what noise could explain
    lateral_error: float  # m of its place across our path that noise could explain
    leading: bool  # it was surely in our corridor in the step before


def _clearance(footprint: Footprint, lane: Lane) -> float:
    """The lateral distance from our corridor, which is negative inside it."""
    return max(footprint.right, -footprint.left) - lane.corridor / 2


def _path_error(footprint: Footprint, lane: Lane) -> float:
    return lane.curvature_uncertainty and lane.uncertainty(footprint.rear)


def is_sure(it: Approach, lane: Lane) -> bool:
    """Whether it is deeper in our corridor than our own steering could make it seem."""
    return it.leading or _clearance(it.footprint, lane) + _path_error(it.footprint, lane) <= 0


def _could_meet_head_on(it: Approach, lane: Lane, own_speed: float) -> bool:
    """On a guessed path, an oncoming car is taken to keep its lane unless a hit is imminent."""
    if lane.sure == math.inf:
        return True
    rear, _, right, left, _ = it.footprint
    meets = (rear - lane.bumper) / (max(own_speed, 0.0) - it.speed)  # s
    drift = it.lateral_velocity * meets  # m
    aside = max(right + drift, -left - drift)  # m, by then
    return own_speed * meets < lane.sure and aside < lane.corridor / 2


def _crossing_speed(it: Approach) -> float:
    """The part of its lateral speed that no change of lane would explain."""
    along = max(abs(it.speed) - it.uncertainty, 0.0)
    return abs(it.lateral_velocity) - CROSSING_SLOPE * along


def _is_crossing(it: Approach) -> bool:
    return _crossing_speed(it) > CROSSING_SPEED


def _crosses_before_us(it: Approach, lane: Lane, gap: float, closing: float) -> bool:
    """One that is too slow to be surely crossing counts at the least speed that noise allows."""
    speed = abs(it.lateral_velocity)
    if not _is_crossing(it):
        speed = _crossing_speed(it) - USUAL_LATERAL_NOISE
    if speed <= 0:
        return False
    half = lane.corridor / 2
    goes_left = it.lateral_velocity > 0
    left_to_cross = half - it.footprint.right if goes_left else it.footprint.left + half  # m
    leaves_in = left_to_cross / speed
    we_arrive_in = gap / max(closing, DRIVING_SPEED)
    return leaves_in + CROSSING_MARGIN < we_arrive_in


def _inward_speed(it: Approach, lane: Lane, gap: float) -> float:
    """Its speed towards our corridor, less what an error in our path's curvature could explain."""
    is_on_the_left = it.footprint.right + it.footprint.left > 0
    inwards = -it.lateral_velocity if is_on_the_left else it.lateral_velocity
    if inwards > 0:
        return max(inwards - lane.curvature_uncertainty * gap * abs(it.speed), 0.0)
    return inwards


def _may_be_standing(it: Approach, inwards: float, own_speed: float) -> bool:
    """If our speedometer errs, a parked car seems to drive along the road."""
    seeming_speed = min(CROSSING_SPEED + ODOMETRY_ERROR * abs(own_speed), DRIVING_SPEED)
    return it.speed < seeming_speed and inwards < CROSSING_SPEED


def _time_to_pass(it: Approach, lane: Lane, closing: float) -> float:
    """The seconds until our rear is ahead of its front."""
    distance = it.footprint.front - lane.bumper + OUR_LENGTH
    return distance / closing if closing > 0 else math.inf


def time_to_enter(it: Approach, lane: Lane, own: OwnMotion) -> float:
    """The seconds until it is in our corridor: 0 if it is now, and inf if we will not meet it."""
    is_oncoming = it.speed + it.uncertainty < -DRIVING_SPEED
    if is_oncoming and not _could_meet_head_on(it, lane, own.speed):
        return math.inf

    gap = min(it.footprint.rear, it.footprint.entry) - lane.bumper
    closing = own.speed - it.speed
    if _crosses_before_us(it, lane, gap, closing):
        return math.inf

    lane_line = lane.width / 2 - lane.corridor / 2  # m outside the corridor
    clearance = _clearance(it.footprint, lane)
    path_error = 0.0 if it.leading else _path_error(it.footprint, lane)
    if it.footprint.entry < math.inf and clearance + min(path_error, lane_line) <= 0:
        return 0.0

    # An entry that is only predicted must hold even if our path is as wrong as it could be.
    clearance += path_error / PATH_ERROR_SHARE
    inwards = _inward_speed(it, lane, gap)
    is_crossing = _is_crossing(it)
    if not is_crossing:
        stays_in_lane = clearance - min(inwards, 0.0) * LEAVING_TIME < lane_line
        if it.leading and it.speed > DRIVING_SPEED and stays_in_lane:
            return 0.0
        keeps_out_of_our_lane = clearance + it.lateral_error - inwards * COMMITTING_TIME > lane_line
        if is_oncoming or _may_be_standing(it, inwards, own.speed) or keeps_out_of_our_lane:
            return math.inf

    enters_in = max(clearance, 0.0) / inwards if inwards > 0 and gap > 0 else math.inf
    passed_in = _time_to_pass(it, lane, closing)
    can_give_way = own.distance_to_shed(closing) < gap
    if is_crossing and can_give_way:
        passed_in += CROSSING_MARGIN
    return enters_in if enters_in < min(passed_in, HORIZON) else math.inf
