"""The collision guard: a ceiling on the command that owes nothing to the learned rules.

It is the lower of two. The barrier keeps room for the worst that a leader could do, and the
need answers what the leader is seen to do. docs/safety.md gives the argument.
"""

import math

from ..perception.leaders import Leader
from ..perception.motion import Motion
from .braking import braking_to_avoid
from .ceiling import FALLING_BACK, GUARD, NO_CEILING, Ceiling
from .comfort import FAST, limits_at
from .envelope import CLEARANCE, SURE_SHARE, Envelope

BARRIER_TIME = 1.5  # s in which spare room may be used up. Longer begins sooner and more softly.
RECOVERY_TIME = 0.3  # s in which lost room is won back. Longer is softer on noise, and less safe.
GENTLE_BRAKING = 1.0  # m/s^2 of braking that wins it back after a cut-in. More is harsher.
MATCHING_TIME = 0.25  # s in which a newcomer's speed is to be matched. Longer is softer, and later.
FIRM_BRAKING = FAST.braking  # m/s^2 of need that is met in full: all that the rules may ask
ONSET = 4.0  # m/s^2 that the ceiling rises for each one of need below that. Less begins sooner.
ON_SUSPICION = 2.5  # m/s^2 at most for what may be a ghost. More gains time, and jolts for ghosts.


class Guard:
    def __init__(self) -> None:
        self._cleared: set[int] = set()  # the leaders behind which there has been room to spare
        self._envelope: Envelope | None = None  # of the step before

    def ceilings(
        self, leaders: list[Leader], motion: Motion, envelope: Envelope, dt: float
    ) -> tuple[Ceiling, Ceiling]:
        """A gentle ceiling, which cuts the throttle and brakes in comfort, and a firm one."""
        gentle = firm = NO_CEILING
        cleared = set()
        speed, later_speed = max(motion.speed, 0.0), motion.later_speed
        enough = -later_speed / dt  # to stand by the end of this step
        for leader in leaders:
            if leader.presence == "left":
                continue
            it = leader._replace(gap=leader.stopping_gap) if leader.oncoming else leader
            need = max(_need(it, speed, later_speed, envelope), enough)
            suspected = it.presence == "suspected"
            if self._is_cleared(it, speed, later_speed, envelope):
                cleared.add(it.number)
            cut_in = it.number not in cleared
            ceiling = min(need, max(_barrier(it, speed, later_speed, envelope, cut_in), enough))
            if suspected:
                soft = max(ceiling, 0.0)
                hard = max(need, motion.pull - ON_SUSPICION) if need < 0 else math.inf
            elif cut_in and -need < limits_at(speed).braking:
                soft, hard = ceiling, max(_matching(it, motion, envelope), enough)
            else:
                soft, hard = math.inf, ceiling
            if soft - motion.pull < gentle.value:
                gentle = Ceiling(soft - motion.pull, FALLING_BACK, leader)
            if hard - motion.pull < firm.value:
                firm = Ceiling(hard - motion.pull, GUARD, leader)
        self._cleared, self._envelope = cleared, envelope
        return gentle, firm

    def _is_cleared(self, it: Leader, speed: float, later_speed: float, envelope: Envelope) -> bool:
        """Whether the barrier holds in full behind it, as it does once there has been spare room.

        If we then find that we need more room, as with a slow sensor, it counts as a newcomer.
        """
        state = it.gap, speed, later_speed, it.least_speed
        if it.number not in self._cleared:
            return it.presence != "suspected" and not it.enters_in and envelope.spare(*state) > 0
        if self._envelope is None or envelope is self._envelope:
            return True
        return envelope.spare(*state) > min(self._envelope.spare(*state) - CLEARANCE, 0.0)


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
    time = (
        BARRIER_TIME
        if spare > 0 or cut_in
        else max(RECOVERY_TIME, envelope.reaction - envelope.response)
    )
    using_the_room = braking * spare / (time * later_speed)
    return keeping_the_room + (max(using_the_room, -GENTLE_BRAKING) if cut_in else using_the_room)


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
