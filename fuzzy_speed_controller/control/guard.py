"""The collision guard: a ceiling on the command that does not depend on the learned rules.

It is the lower of two. A control barrier function keeps room for the worst that a leader could do.
The required deceleration is what avoids the leader if that goes on as it is seen to. docs/safety.md
gives the argument.
"""

import math

from ..perception.leaders import Leader
from ..perception.motion import Motion
from .braking import braking_to_avoid
from .ceiling import FALLING_BACK, GUARD, NO_CEILING, Ceiling
from .comfort import FAST, limits_at
from .envelope import CLEARANCE, SURE_SHARE, Envelope

# Spare room may be used up with this time constant. A longer one brakes sooner and more softly.
BARRIER_TIME = 1.5  # s
# Lost room is won back with this one. A longer one is softer on noise, and less safe.
RECOVERY_TIME = 0.3  # s
# After a cut-in, the room is won back with no more braking than this.
GENTLE_BRAKING = 1.0  # m/s^2
# A newcomer's speed is matched with this time constant.
MATCHING_TIME = 0.25  # s
# From this required deceleration on, the guard commands all of it. The rules get no more.
FIRM_BRAKING = FAST.braking  # m/s^2
# Below that, the ceiling rises by this much for each m/s^2 less, so the guard fades in.
ONSET = 4.0
# We brake no harder than this for what may be a ghost.
ON_SUSPICION = 2.5  # m/s^2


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
            required = max(_required_deceleration_ceiling(it, speed, later_speed, envelope), enough)
            suspected = it.presence == "suspected"
            if self._is_cleared(it, speed, later_speed, envelope):
                cleared.add(it.number)
            cut_in = it.number not in cleared
            ceiling = min(required, max(_barrier(it, speed, later_speed, envelope, cut_in), enough))
            if suspected:
                soft = max(ceiling, 0.0)
                hard = (
                    max(required, motion.grade_acceleration - ON_SUSPICION)
                    if required < 0
                    else math.inf
                )
            elif cut_in and -required < limits_at(speed).braking:
                soft, hard = ceiling, max(_matching(it, motion, envelope), enough)
            else:
                soft, hard = math.inf, ceiling
            if soft - motion.grade_acceleration < gentle.value:
                gentle = Ceiling(soft - motion.grade_acceleration, FALLING_BACK, leader)
            if hard - motion.grade_acceleration < firm.value:
                firm = Ceiling(hard - motion.grade_acceleration, GUARD, leader)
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
    comfort = FAST.braking - max(motion.grade_acceleration, 0.0)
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


def _required_deceleration_ceiling(
    leader: Leader, speed: float, later_speed: float, envelope: Envelope
) -> float:
    """The ceiling for the steady braking that will be needed once we have reacted."""
    time = envelope.reaction
    moving_for = min(time, leader.speed / leader.braking) if leader.braking else time
    lead_speed = leader.speed - leader.braking * moving_for
    theirs, ours = (leader.speed + lead_speed) / 2 * moving_for, (speed + later_speed) / 2 * time
    room = leader.gap + theirs - ours - envelope.least_gap
    deceleration = braking_to_avoid(room, later_speed, lead_speed, leader.braking)
    command = -deceleration / SURE_SHARE  # the brakes may give less than is asked
    return command + ONSET * max(min(FIRM_BRAKING, envelope.sure_braking) - deceleration, 0.0)


def sight_ceiling(motion: Motion, top_speed: float, envelope: Envelope) -> float:
    """A barrier on the speed, for what may stand just out of sight. It keeps to comfort."""
    ceiling = (top_speed - motion.later_speed) / envelope.reaction - motion.grade_acceleration
    return max(ceiling, -limits_at(motion.speed).braking) if ceiling < 0 else ceiling
