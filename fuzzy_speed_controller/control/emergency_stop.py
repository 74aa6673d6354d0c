"""The emergency stop: full braking at the last moment, for whatever our footprint would hit.

It does not use the tracker. Its one input is the clearance, which is how far our footprint can
move along the path before it touches a raw point or outline. The closing speed comes from how the
clearance changes, so it is right even if the speedometer is not.

Every length is a full-size car's.
"""

import math
from collections import deque
from itertools import pairwise

from ..perception.motion import Motion
from .braking import speed_to_stop_in
from .envelope import EMERGENCY_HORIZON, SAMPLES, SAMPLING_TIME, Envelope

# A wall may seem to move to and fro by this share of our travel. A scan's line on a hill moves
# more.
SWING_SHARE = 0.02


class EmergencyStop:
    def __init__(self) -> None:
        self._time = 0.0  # s
        self._travelled = 0.0  # m
        self._last = math.nan  # m: the last clearance
        self._places: deque[tuple[float, float]] = deque(maxlen=2 * SAMPLES)  # times and positions

    def ceiling(
        self,
        clearance: float,
        motion: Motion,
        envelope: Envelope,
        dt: float,
        like_the_road: bool = False,
    ) -> float:
        """In m/s^2. The clearance is inf if the path is free, and NaN if it is not known.

        It is `like_the_road` if it ends at a line such as a planar scan draws on a hill.
        """
        speed = max(motion.speed, 0.0)
        self._time += dt
        self._travelled += speed * dt
        if not clearance < math.inf:
            return math.inf
        self._record(clearance)
        room, fastest = clearance - envelope.margin, max(speed, motion.later_speed)
        if room > EMERGENCY_HORIZON * 2 * fastest:
            return math.inf
        closing = fastest - self._obstacle_speed(speed, envelope, like_the_road)
        if closing < 0 or room > EMERGENCY_HORIZON * closing:
            return math.inf
        spare = speed_to_stop_in(room, envelope.sure_braking, envelope.response + dt) - closing
        # Speed to spare is used up slowly, as the car answers late. An excess is shed at once.
        time = envelope.reaction if spare > 0 else dt
        return max(spare, -fastest) / time - motion.grade_acceleration

    def _record(self, clearance: float) -> None:
        """A clearance that is repeated exactly is no new sample."""
        places, is_new = self._places, clearance != self._last
        self._last = clearance
        if places and self._time - places[-1][0] > EMERGENCY_HORIZON:
            places.clear()
        if is_new and not (places and self._time - places[-1][0] < SAMPLING_TIME):
            places.append((self._time, self._travelled + clearance))

    def _obstacle_speed(self, own_speed: float, envelope: Envelope, like_the_road: bool) -> float:
        """Along our path, over the ground. It is inf while the clearances show no approach.

        Of the speeds between the samples, the highest counts, so that no single jump can alarm us.
        An approach at over twice our own speed is a run of jumps, as when a scan dips to the road.
        """
        recent = list(self._places)[-SAMPLES:]
        speeds = [(x1 - x0) / (t1 - t0) for (t0, x0), (t1, x1) in pairwise(recent)]
        is_confirmed = len(recent) == SAMPLES and min(speeds) > -own_speed
        if like_the_road:
            is_confirmed = is_confirmed and self._has_kept_its_place(own_speed, envelope)
        speed = max(speeds) if is_confirmed else math.inf
        # A stop that takes less time than confirming costs little, so the obstacle then stands.
        is_creeping = own_speed < envelope.sure_braking * (SAMPLES - 1) * SAMPLING_TIME
        return min(speed, 0.0) if is_creeping else speed

    def _has_kept_its_place(self, own_speed: float, envelope: Envelope) -> bool:
        """A wall stays, or drifts evenly if our odometry errs. A scan's line on a hill does not."""
        (began, first), (ended, last) = self._places[0], self._places[-1]
        drift = (last - first) / (ended - began)  # m/s
        strays = [position - drift * (time - began) for time, position in self._places]
        tolerance = envelope.margin + SWING_SHARE * own_speed * (ended - began)
        return max(strays) - min(strays) < tolerance
