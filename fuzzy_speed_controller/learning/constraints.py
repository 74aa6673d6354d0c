"""What road rules must do whatever the reward: the report card's criteria, for the car in hand.

The reward trades a driver's aims against each other, and these constraints bound that trade. Each
turns a criterion into the answers that the rules must give in a few situations.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..control.comfort import FAST
from ..control.envelope import BAND_SHARE, USUAL_RESPONSE, Envelope
from ..control.signals import Situation
from ..control.weights import Weights
from ..world.car import CarSettings
from ..world.scenario import Scenario
from ..world.slowing import pace
from .card import manoeuvres
from .card.trials import MOST_EXTRA_BRAKING, STOPS, approach, steady_braking
from .episode import cruise_settings
from .step_rewards import CRAWL
from .string_stability import PERIODS, StringStabilityModel

# The gain from the leader's speed to ours may be this at most, at any period.
HOLDING = 1.003
# Beyond the least time gap, it may be this at most at short periods.
FADING = 0.999
QUICK = 65.0  # s of period
# Our jerk may be this share of the linear ACC's at most. Stops and starts add about 4% to it.
SMOOTHER = 0.95
# That share is lower by this in a car with the usual response, in which the ACC overshoots.
RINGING = 0.03
# We aim at this share of what a criterion allows, since a few situations do not show everything.
AIM = 0.8
MILD = 2.0  # m/s^2 of a leader's braking that should never feel like an emergency
# Behind 0.25 m of noise, we answer such braking in full only after this time.
NOTICED_AFTER = 1.8  # s
# By then, an unlucky run of noise makes the filter overestimate it by this factor.
OVERSHOOT = 1.6
# This share of the spare headway is lost before the car has got going.
STARTING_UP = 0.5
# We must match this share of the leader's acceleration at low speed, and AT_SPEED at speed. Higher
# shares add jerk.
AT_FIRST = 0.8
AT_SPEED = 0.9
LAST_METRE = 1.0  # m of a stop, where it may end in a crawl
# The rules need close a gap with no shorter time constant than this, which would add jerk.
QUICKEST_CLOSING = 1.7  # s


class Demand(NamedTuple):
    situation: Situation
    least: float  # m/s^2 of acceleration
    most: float = math.inf


def _at(
    envelope: Envelope, gap: float, speed: float, lead_speed: float, trend: float = 0.0
) -> Situation:
    target = envelope.target_gap(speed)
    return Situation(gap, speed, lead_speed, target, target * BAND_SHARE, envelope.time_gap, trend)


def _standing_car(envelope: Envelope, car: CarSettings) -> Iterator[Demand]:
    """The required deceleration grows until the rules match it, and must stay in bounds."""
    for start in STOPS:
        speed, gap = approach(start, car, envelope.response)
        steady = steady_braking(speed, gap, envelope.response)
        hardest = steady + AIM * MOST_EXTRA_BRAKING
        if hardest < min(FAST.braking, envelope.full_braking):
            yield Demand(_needing(envelope, speed, steady), -hardest)
        matched = min(steady + MOST_EXTRA_BRAKING / 2, FAST.braking, envelope.full_braking)
        for now in (speed, speed / 2):
            situation = _needing(envelope, now, min(matched, envelope.sure_braking))
            yield Demand(situation, -math.inf, -matched)


def _needing(envelope: Envelope, speed: float, braking: float) -> Situation:
    return _at(envelope, envelope.standstill_gap + speed**2 / (2 * braking), speed, 0.0)


def _firm_stop(envelope: Envelope, car: CarSettings) -> Iterator[Demand]:
    """Behind a noisy sensor we begin late, and must catch up without braking much harder."""
    mild = MILD * pace(car)
    closing, lost = mild * NOTICED_AFTER, mild * NOTICED_AFTER**2 / 2
    hardest = mild + AIM * manoeuvres.limit("firm stop", car)
    for speed in manoeuvres.speeds("firm stop", car)[1:]:
        gap = envelope.target_gap(speed) - lost
        yield Demand(_at(envelope, gap, speed, speed - closing, -mild * OVERSHOOT), -hardest)


def _crawl(envelope: Envelope, car: CarSettings) -> Iterator[Demand]:
    """The last metre decays as exp(-t / T) or faster, from rest too."""
    time = AIM * manoeuvres.MANOEUVRES["crawl"].limit / math.log(CRAWL[1] / CRAWL[0])
    left = LAST_METRE * pace(car)
    gap = envelope.standstill_gap + left
    yield Demand(_at(envelope, gap, 0.0, 0.0), left / time**2)
    yield Demand(_at(envelope, gap, left / time, 0.0), -left / time**2)


def _closing_up(envelope: Envelope, car: CarSettings) -> Iterator[Demand]:
    """A gap that is too long decays as exp(-t / T) too. A rising target gap adds to T."""
    too_far = manoeuvres.TOO_FAR / 2 * pace(car)
    shrinking = math.log(manoeuvres.TOO_FAR / manoeuvres.NEAR_ENOUGH)
    for speed in manoeuvres.speeds("closing up", car):
        target = envelope.target_gap(speed)
        quickest = envelope.time_gap_at(speed) + QUICKEST_CLOSING
        time = max(AIM * manoeuvres.limit("closing up", car) / shrinking, quickest)
        situation = _at(envelope, target + too_far, speed + too_far / time, speed)
        yield Demand(situation, -too_far / time**2)


def _green_light(envelope: Envelope, car: CarSettings) -> Iterator[Demand]:
    """In a queue that moves off, we match the leader's acceleration within the headway allowed."""
    rate = manoeuvres.moving_off(car) * pace(car)
    passing = min(manoeuvres.speeds("green light", car))
    usual = (envelope.target_gap(passing) + manoeuvres.CAR_LENGTH) / passing
    spare_time = max(manoeuvres.limit("green light", car) - usual, 0.0) * (1 - STARTING_UP)
    for speed, share in ((passing / 3, AT_FIRST), (passing, AT_SPEED)):
        gap = envelope.target_gap(speed) + spare_time * speed
        lead_speed = speed + envelope.time_gap_at(speed) * rate
        yield Demand(_at(envelope, gap, speed, lead_speed, rate), share * rate)


class Constraints:
    """`excess` takes the rules' answers to `x`, so its gradient follows from theirs."""

    def __init__(self, weights: Weights, case: Scenario) -> None:
        envelope = Envelope.of(cruise_settings(case))
        self._string_stability = StringStabilityModel(weights, case)
        self._scale = weights.policy.rule_base.output.scale / envelope.softening
        demands: list[Demand] = []
        for criterion in (_standing_car, _firm_stop, _crawl, _closing_up, _green_light):
            demands += criterion(envelope, case.car)
        situations, least, most = zip(*demands, strict=True)
        self._least, self._most = np.array(least), np.array(most)
        # At the least time gap no oscillation may grow. At longer ones, the quick ones must fade.
        longer = np.array(self._string_stability.time_gaps) > self._string_stability.time_gaps[0]
        self._most_gains = np.where(np.outer(longer, PERIODS < QUICK), FADING, HOLDING)
        self._most_jerk = SMOOTHER - RINGING * min(envelope.response / USUAL_RESPONSE, 1.0)
        self.x = np.vstack(
            [[weights.inputs(each) for each in situations], self._string_stability.x]
        )

    def excess(self, y: Array) -> Array:
        """Positive for each constraint that is broken."""
        answers, probes = np.split(y, [len(self._least)])
        slopes = self._string_stability.slopes(probes)
        usual = self._string_stability.gains(slopes) - self._most_gains
        gains = np.vstack([usual, self._string_stability.gains_at_a_long_gap(slopes) - HOLDING])
        ride = np.array(self._string_stability.jerk_ratios(slopes)) - self._most_jerk
        asked = answers * self._scale
        beyond = np.concatenate([self._least - asked, asked - self._most, gains.ravel(), ride])
        return np.asarray(beyond[np.isfinite(beyond)])
