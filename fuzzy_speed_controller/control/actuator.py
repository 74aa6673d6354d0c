"""From a decision to what a simulator takes: an acceleration, a target speed or a pedal."""

import math
from typing import NamedTuple

from ..perception.motion import ROLLING
from .ceiling import URGENT
from .follower import STOP_BRAKING, Decision
from .pedals import Pedals
from .settings import ControlSettings
from .speed_loop import SpeedLoop

# While the car rolls, its target speed is at least this.
CREEP = 0.01  # m/s


class Command(NamedTuple):
    acceleration: float  # m/s^2
    speed: float  # m/s: its integral, for simulators that take a target speed
    pedal: float = 0.0  # -1 to 1


def target_speed(
    decision: Decision, loop: SpeedLoop, settings: ControlSettings, dt: float
) -> float:
    """The highest that the decision allows. A planner may ask for less."""
    if not math.isnan(decision.allowed_speed):
        return decision.allowed_speed
    speed, scale = decision.believed.speed, settings.scale
    loop.observe(speed, scale, dt)
    target = loop.target_for(decision.acceleration, dt, decision.status.limiter in URGENT)
    target = min(target, max(settings.cruising_speed, loop.target))
    # Some cars take a target of exactly 0 as an emergency stop.
    return max(target, CREEP * scale) if speed > ROLLING * scale else target


def last_command(settings: ControlSettings, pedals: Pedals | None) -> Command:
    """The stop that is sent last, for simulators that hold a command for ever."""
    braking = -STOP_BRAKING * settings.scale
    return Command(braking, 0.0, pedals.for_acceleration(braking) if pedals else 0.0)
