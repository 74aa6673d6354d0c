"""How much room the car needs. The guard, the target gap and the top speed all come from here.

Every length is a full-size car's.
"""

import math
from typing import NamedTuple

from ..perception.beliefs import Setup
from ..perception.tracker import CONFIRMED_AFTER, Sight
from .settings import ControlSettings

USUAL_BRAKING = 8.0  # m/s^2, of either car
USUAL_RESPONSE = 0.5  # s, which the rules can cope with by themselves
_CLEARANCE = 0.5  # m that the guard keeps at any speed
_SHORT_OF_STANDSTILL, _REGAINED_FROM = 1.5, 20.0  # m at rest, which it works towards from this m/s
BAND_SHARE = 0.4  # of the target gap: the width of the band, for rules that speak of one
_SURE_SHARE = 7 / 8  # of our braking, which leaves enough for a 10% downhill at the usual 8
_FASTEST = 70.0  # m/s
_PLAY = 0.3  # m/s^2 that the rules may ask for at the target gap before the guard minds
_GENTLER = 0.4  # /s^2 of response time beyond the usual
_SLUGGISH = 0.8  # s more time gap for each second of response beyond the usual


def room_needed(
    speed: float, held: float, reaction: float, braking: float, lead_speed: float, of_leader: float
) -> float:
    """The most that the gap shrinks if we hold `held` for `reaction`, then brake to rest.

    The leader brakes at `of_leader` from now.
    """
    if (top := speed + held * reaction) < 0:
        top, held = 0.0, -speed / reaction
    ours = (speed + top) / 2 * reaction
    need = ours + top * top / (2 * braking) - lead_speed * abs(lead_speed) / (2 * of_leader)
    closing, gain = speed - lead_speed, held + of_leader
    if 0 < closing < -gain * reaction and lead_speed * -gain > of_leader * closing:
        return closing * closing / (-2 * gain)  # the speeds meet before we brake fully
    if of_leader < braking:  # or afterwards, while both cars still move
        lead_then = lead_speed - of_leader * reaction
        meeting = (top - lead_then) / (braking - of_leader)
        if meeting > 0 and lead_then > of_leader * meeting:
            need = ours - (lead_speed + lead_then) / 2 * reaction + (top - lead_then) * meeting / 2
    return need if need > 0 else 0.0


def ramp(speed: float) -> float:
    """The spare room over which the guard goes from nothing to full braking."""
    return 0.5 + 0.04 * speed


class Envelope(NamedTuple):
    full_braking: float  # m/s^2 that the guard commands
    sure_braking: float  # m/s^2 that this is taken to give
    lead_braking: float  # m/s^2
    reaction: float  # s until the next command has its full effect
    excess: float  # s of response time beyond the usual
    sight: float  # m
    last_clearance: float  # m
    standstill_gap: float  # m
    time_gap: float  # s

    @classmethod
    def of(cls, settings: ControlSettings, interval: float = 0.1, pull: float = 0.0) -> "Envelope":
        setup = setup_of(settings)
        full = _braking(settings.max_braking, settings.scale)
        return cls(
            full,
            max(min(full * _SURE_SHARE, full - pull), full / 5),
            setup.lead_braking,
            settings.response_time + interval,
            max(settings.response_time - USUAL_RESPONSE, 0.0),
            setup.sight.most,
            settings.standstill_gap - _SHORT_OF_STANDSTILL - _CLEARANCE,
            settings.standstill_gap,
            settings.time_gap,
        )

    @property
    def softening(self) -> float:
        """What the rules' answer is divided by in a slow car, whose forecast is rough."""
        return 1 + _GENTLER * self.excess**2

    def softened(self, answer: float) -> float:
        """Hard braking is left as it is."""
        return answer / (1 + (self.softening - 1) * min(max((answer + 3) / 2, 0.0), 1.0))

    def effect(self, command: float, pull: float) -> float:
        """The most acceleration that a command gives. Braking may fall as short as full does."""
        return max(command + pull, min(command + self.full_braking - self.sure_braking, 0.0))

    def spare(self, gap: float, speed: float, held: float, lead: float, braking: float) -> float:
        """The room that is left if the leader, at speed `lead`, brakes at `braking`."""
        need = room_needed(speed, held, self.reaction, self.sure_braking, lead, braking)
        return gap - _CLEARANCE - self.courtesy(speed) - need

    def courtesy(self, speed: float) -> float:
        """The part of the clearance that only keeps a stop from ending uncomfortably close."""
        return self.last_clearance * (1 - speed / _REGAINED_FROM) if speed < _REGAINED_FROM else 0.0

    def target_gap(self, speed: float) -> float:
        """What the user asks for, or more where the guard would not allow that."""
        guarded = ramp(speed) - self.spare(0.0, speed, _PLAY, speed, self.lead_braking)
        asked = self.standstill_gap + self.time_gap * speed
        return max(asked, guarded + _SLUGGISH * self.excess * speed)

    def horizon(self, speed: float) -> float:
        """How near an object that comes into sight now will be by the time that it is believed."""
        return self.sight - speed * (CONFIRMED_AFTER + 0.2)

    def top_speed(self) -> float:
        """The highest at which the car can stop within its sight, with room for the rules."""
        if self.sight == math.inf:
            return _FASTEST
        lost = self.sight - self.horizon(1.0) + self.reaction + ramp(1.0) - ramp(0.0) + 0.1
        lost, room = lost * self.sure_braking, max(self.spare(self.sight, 0, 0, 0, 1) - 1, 0.0)
        return min(math.sqrt(lost * lost + 2 * self.sure_braking * room) - lost, _FASTEST)


def _braking(given: float | None, scale: float) -> float:
    return given / scale if given else USUAL_BRAKING


def setup_of(settings: ControlSettings) -> Setup:
    scale = settings.scale
    sight = Sight((settings.min_range or 0.0) / scale, (settings.max_range or math.inf) / scale)
    lead_braking = _braking(settings.lead_braking, scale)
    return Setup(sight, lead_braking, settings.response_time, settings.timeout, scale)
