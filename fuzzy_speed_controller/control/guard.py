"""The collision guard: a ceiling on the command that owes nothing to the learned rules.

It is the lower of two. The barrier keeps room for the worst that a leader could do, and the
need answers what the leader is seen to do. docs/safety.md gives the argument.
"""

import math
from typing import NamedTuple

from ..perception.encounter import DRIVING_SPEED
from ..perception.leaders import Leader
from ..perception.motion import Motion
from .braking import braking_to_avoid
from .comfort import FAST, limits_at
from .envelope import SURE_SHARE, Envelope

BARRIER_TIME = 1.5  # s in which spare room may be used up. Longer begins sooner and more softly.
RECOVERY_TIME = 0.3  # s in which lost room is won back. Longer is softer on noise, and less safe.
FALLING_BACK = 1.0  # m/s^2 of braking that wins it back after a cut-in. More is harsher.
MATCHING_TIME = 0.25  # s in which a newcomer's speed is to be matched. Longer is softer, and later.
FIRM_BRAKING = FAST.braking  # m/s^2 of need that is met in full: all that the rules may ask
ONSET = 4.0  # m/s^2 that the ceiling rises for each one of need below that. Less begins sooner.
UNDECIDED_TIME = 2.0  # s before a lane change ends, until which that is all. Less is late for it.
ON_SUSPICION = 2.5  # m/s^2 at most for what may be a ghost. More gains time, and jolts for ghosts.


class Ceilings(NamedTuple):
    """On the command, in m/s^2."""

    gentle: float = math.inf  # behind a newcomer: it cuts the throttle, and brakes in comfort
    firm: float = math.inf
    cause: Leader | None = None  # of the lower one


class Guard:
    def __init__(self) -> None:
        self._cleared: set[int] = set()  # the leaders behind which there has been room to spare

    def ceilings(
        self, leaders: list[Leader], motion: Motion, envelope: Envelope, dt: float
    ) -> Ceilings:
        gentle, firm, cause, cleared = math.inf, math.inf, None, set()
        speed, later_speed = max(motion.speed, 0.0), motion.later_speed
        enough = -later_speed / dt  # to stand by the end of this step
        for leader in leaders:
            lowest = min(gentle, firm)
            need = max(_need(leader, speed, later_speed, envelope), enough)
            if leader.enters_in > UNDECIDED_TIME and leader.speed > DRIVING_SPEED:
                need = max(need, -FIRM_BRAKING)
            suspected = leader.presence == "suspected"
            if leader.number in self._cleared or (
                not (suspected or leader.enters_in)
                and envelope.spare(leader.gap, speed, later_speed, leader.least_speed) > 0
            ):
                cleared.add(leader.number)
            cut_in = leader.number not in cleared
            ceiling = min(need, max(_barrier(leader, speed, later_speed, envelope, cut_in), enough))
            if suspected:
                gentle = min(gentle, max(ceiling, 0.0))
                if need < 0:
                    firm = min(firm, max(need, motion.pull - ON_SUSPICION))
            elif cut_in and -need < limits_at(speed).braking:
                gentle = min(gentle, ceiling)
                firm = min(firm, max(_matching(leader, motion, envelope), enough))
            else:
                firm = min(firm, ceiling)
            if min(gentle, firm) < lowest:
                cause = leader
        self._cleared = cleared
        return Ceilings(gentle - motion.pull, firm - motion.pull, cause)


def _matching(leader: Leader, motion: Motion, envelope: Envelope) -> float:
    """While we close on a newcomer with no room to spare, we brake promptly, within comfort."""
    closing = motion.speed - leader.speed + leader.braking * envelope.reaction
    lacking = -envelope.spare(leader.gap, motion.speed, motion.later_speed, leader.speed)
    if closing <= 0 or lacking <= 0 or leader.enters_in or leader.unseen > MATCHING_TIME:
        return math.inf
    comfort = FAST.braking - max(motion.pull, 0.0)
    return -min(closing / MATCHING_TIME, lacking / envelope.reaction**2, comfort)


def _barrier(
    leader: Leader, speed: float, later_speed: float, envelope: Envelope, cut_in: bool
) -> float:
    """A control barrier function (Ames et al., 2017): the highest a with dh/dt >= -h / T.

    The spare room h changes at u (1 - b / B_lead) - v (1 + a / B), where the leader goes at u and
    brakes at b, we go at v, and B is the most that either car can brake.
    """
    spare = envelope.spare(leader.gap, speed, later_speed, leader.speed)
    if later_speed == 0:
        return math.inf if spare > 0 else 0.0
    braking = envelope.sure_braking
    advance = leader.speed * (1 - leader.braking / envelope.lead_braking)  # of its stopping point
    keeping_the_room = braking * (advance / later_speed - 1)
    time = BARRIER_TIME if spare > 0 or cut_in else RECOVERY_TIME
    using_the_room = braking * spare / (time * later_speed)
    return keeping_the_room + (max(using_the_room, -FALLING_BACK) if cut_in else using_the_room)


def _need(leader: Leader, speed: float, later_speed: float, envelope: Envelope) -> float:
    """The ceiling for the steady braking that will be needed once we have reacted."""
    time = envelope.reaction
    moving_for = min(time, leader.speed / leader.braking) if leader.braking else time
    lead_speed = leader.speed - leader.braking * moving_for
    theirs, ours = (leader.speed + lead_speed) / 2 * moving_for, (speed + later_speed) / 2 * time
    room = leader.gap + theirs - ours - envelope.least_gap
    need = braking_to_avoid(room, later_speed, lead_speed, leader.braking)
    command = -need / SURE_SHARE  # the brakes may give less than is asked
    return command + ONSET * max(min(FIRM_BRAKING, envelope.sure_braking) - need, 0.0)


def sight_ceiling(motion: Motion, top_speed: float, envelope: Envelope) -> float:
    """A barrier on the speed, for what may stand just out of sight. It keeps to comfort."""
    ceiling = (top_speed - motion.later_speed) / envelope.reaction - motion.pull
    return max(ceiling, -limits_at(motion.speed).braking) if ceiling < 0 else ceiling
