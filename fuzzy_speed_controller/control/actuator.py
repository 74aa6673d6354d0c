"""From a decision to what a simulator takes: an acceleration, a target speed or a pedal."""

from typing import NamedTuple

from ..perception.motion import ROLLING
from .follower import STOP_BRAKING, Decision
from .pedals import Pedals
from .settings import ControlSettings

CREEP = 0.01  # m/s: the least target while rolling. More is slow to come to rest.


class Command(NamedTuple):
    acceleration: float  # m/s^2
    speed: float  # m/s: its integral, for simulators that take a target speed
    pedal: float = 0.0  # -1 to 1


def command_for(
    decision: Decision,
    last: Command | None,
    settings: ControlSettings,
    pedals: Pedals | None,
    dt: float,
) -> Command:
    acceleration, scale = decision.acceleration, settings.scale
    speed = decision.believed.speed if decision.believed.speed >= 0 else 0.0
    target = (last.speed if last else speed) + acceleration * min(dt, 1.0)
    # Stay within a second's worth of the real speed, in case the car cannot follow.
    slack = max(abs(acceleration), scale)
    target = min(max(target, speed - slack), speed + slack, max(settings.cruising_speed, speed))
    # Some cars take a target of exactly 0 as an emergency stop, and a negative one as reverse.
    least = CREEP * scale if speed > ROLLING * scale else 0.0
    pedal = pedals.press(decision, settings, dt) if pedals else 0.0
    return Command(acceleration, max(target, least), pedal)


def last_command(settings: ControlSettings, pedals: Pedals | None) -> Command:
    """The last word, for simulators that hold a command for ever."""
    braking = -STOP_BRAKING * settings.scale
    return Command(braking, 0.0, pedals.for_acceleration(braking) if pedals else 0.0)
