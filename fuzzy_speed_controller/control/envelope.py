"""How much room the car needs. The guard, the target gap and the top speed all come from here.

Every length is a full-size car's.
"""

import math
from typing import NamedTuple

from ..perception.beliefs import Setup
from ..perception.detection import Sight
from .braking import speed_to_stop_in
from .settings import ControlSettings

USUAL_BRAKING = 8.0  # m/s^2 of either car, unless it is set
# The rules cope with this response time by themselves. A slower car needs a prediction.
USUAL_RESPONSE = 0.5  # s
# For rules that speak of a band, its width is this share of the target gap.
BAND_SHARE = 0.4
FASTEST = 70.0  # m/s: the highest set speed, and top speed
# We count on this share of our braking, which leaves enough for a 10% downhill.
SURE_SHARE = 0.875
# We count on at least this share on any slope, which keeps the stopping distance finite.
LEAST_SHARE = 0.2
# This gap is left after the worst case.
CLEARANCE = 1.0  # m
# A stop may end this much nearer than the standstill gap before the guard steps in.
STOPPING_TOLERANCE = 1.5  # m
# This much time passes between first seeing an object and commanding full braking.
SIGHTING_TIME = 0.6  # s
# This softens the rules' answer by the square of the response time beyond the usual.
SOFTENING = 0.4  # 1/s^2
# A leader's braking shows once it has changed the range by this much of the noise.
NOTICING_SIGMAS = 4.0  # standard deviations
# Each second of response time beyond the usual adds this many seconds to the time gap.
EXTRA_TIME_GAP = 0.8
# The emergency stop acts only within this time to collision.
EMERGENCY_HORIZON = 1.5  # s
# This many samples of the clearance confirm an approach. With fewer, we would brake for ghosts.
SAMPLES = 4
# Those samples are at least this far apart, which keeps noise out of their differences.
SAMPLING_TIME = 0.09  # s
# The emergency stop aims this far short of an obstacle.
MARGIN = 0.08  # m, at any scale


class Envelope(NamedTuple):
    full_braking: float  # m/s^2 that the guard may want
    sure_braking: float  # m/s^2 that this is taken to give
    lead_braking: float  # m/s^2 that a leader may brake at
    response: float  # s
    reaction: float  # s: the response, one step to notice a change, and one to answer it
    excess: float  # s of response time beyond the usual
    sight: Sight
    margin: float  # m that the emergency stop aims at
    is_small: bool  # the vehicle is smaller than a car
    least_gap: float  # m that the guard aims at when it must brake
    standstill_gap: float  # m
    time_gap: float  # s
    noise: float = 0.0  # m in the ranges, if the leader's speed comes from them

    @classmethod
    def of(
        cls,
        settings: ControlSettings,
        interval: float = 0.1,
        grade_acceleration: float = 0.0,
        brakes: float = 1.0,
        noise: float = 0.0,
    ) -> "Envelope":
        """`brakes` is the share of what is asked that they give."""
        full = _braking(settings.max_braking, settings.scale) * brakes
        sure = max(min(full * SURE_SHARE, full - grade_acceleration), full * LEAST_SHARE)
        return cls(
            full_braking=full,
            sure_braking=sure,
            # If we outbraked the leader, the least gap could come before both cars stand.
            lead_braking=max(_braking(settings.lead_braking, settings.scale), sure),
            response=settings.response_time,
            reaction=settings.response_time + 2 * interval,
            excess=max(settings.response_time - USUAL_RESPONSE, 0.0),
            sight=setup_of(settings).sight,
            margin=MARGIN / settings.scale,
            is_small=settings.scale < 1,
            least_gap=settings.standstill_gap - STOPPING_TOLERANCE,
            standstill_gap=settings.standstill_gap,
            time_gap=settings.time_gap,
            noise=noise,
        )

    @property
    def softening(self) -> float:
        """What the rules' answer is divided by in a slow car, whose forecast is rough."""
        return 1 + SOFTENING * self.excess**2

    def spare(self, gap: float, speed: float, later_speed: float, lead_speed: float) -> float:
        """The room that is left if both cars brake fully: the leader now, and we after reacting.

        `later_speed` is ours once the commands that are on their way have acted.
        """
        reacting = (speed + later_speed) / 2 * self.reaction
        ours = later_speed * later_speed / (2 * self.sure_braking)
        theirs = lead_speed * lead_speed / (2 * self.lead_braking)
        return gap + theirs - reacting - ours - CLEARANCE

    def target_gap(self, speed: float) -> float:
        """What the user asks for, or more where the guard would not allow that."""
        guarded = STOPPING_TOLERANCE - self.spare(0.0, speed, speed, speed)
        noticing = math.sqrt(2 * NOTICING_SIGMAS * self.noise / self.lead_braking)  # s
        asked = self.standstill_gap + self.time_gap * speed
        return max(asked, guarded + (EXTRA_TIME_GAP * self.excess + noticing) * speed)

    def time_gap_at(self, speed: float) -> float:
        """The slope of the target gap."""
        return self.target_gap(speed + 1) - self.target_gap(speed)

    def top_speed(self) -> float:
        """The speed from which we can stop for what stands at the edge of sight.

        A small vehicle's sensor sees little, but its stops are short enough for the emergency stop,
        which answers sooner than the guard.
        """
        sight, braking, reaction = self.sight.most, self.sure_braking, self.reaction
        by_the_guard = speed_to_stop_in(sight - self.least_gap, braking, reaction + SIGHTING_TIME)
        if not (self.is_small and by_the_guard):
            return min(by_the_guard, FASTEST)
        confirming = (SAMPLES - 1) * max((reaction - self.response) / 2, SAMPLING_TIME)
        in_an_emergency = min(
            speed_to_stop_in(sight - self.margin, braking, reaction + confirming),
            2 * braking * (EMERGENCY_HORIZON - reaction),
        )
        return min(max(by_the_guard, in_an_emergency), FASTEST)


def _braking(given: float | None, scale: float) -> float:
    return given / scale if given else USUAL_BRAKING


def setup_of(settings: ControlSettings) -> Setup:
    scale = settings.scale
    sight = Sight((settings.min_range or 0.0) / scale, (settings.max_range or math.inf) / scale)
    braking = _braking(settings.max_braking, scale)
    return Setup(sight, braking, settings.response_time, settings.timeout, scale)
