"""Comfort limits after ISO 15622 (from secondary sources), blended between two speeds."""

from typing import NamedTuple


class Limits(NamedTuple):
    acceleration: float  # m/s^2
    braking: float  # m/s^2
    jerk: float  # m/s^3


SLOW_SPEED = 5.0  # m/s, up to which the standard gives these:
SLOW = Limits(acceleration=4.0, braking=5.0, jerk=5.0)
FAST_SPEED = 20.0  # m/s, from which it gives these:
FAST = Limits(acceleration=2.0, braking=3.5, jerk=2.5)


def limits_at(speed: float) -> Limits:
    if not SLOW_SPEED < speed < FAST_SPEED:
        return FAST if speed >= FAST_SPEED else SLOW
    share = (speed - SLOW_SPEED) / (FAST_SPEED - SLOW_SPEED)
    return Limits(
        SLOW.acceleration + share * (FAST.acceleration - SLOW.acceleration),
        SLOW.braking + share * (FAST.braking - SLOW.braking),
        SLOW.jerk + share * (FAST.jerk - SLOW.jerk),
    )


def comfortable(
    requested: float, previous: float, speed: float, dt: float, scale: float = 1.0
) -> tuple[float, str]:
    """The nearest command within the limits, and the limit that bound it, if any.

    All is at full size. Where a small vehicle speeds up more briskly than a model of a car could,
    the limits hold in real units.
    """
    # Upwards, the limits are those of the speed that the car has once it has answered.
    later_speed = speed + max(previous, 0.0)
    most, least, jerk = limits_at(later_speed)
    lowest, highest = previous - jerk * dt, previous + jerk * dt
    if scale < 1 and max(requested, previous) > most:
        real = limits_at(later_speed * scale)
        step = real.jerk / scale * dt
        lowest = min(lowest, max(previous - step, most))
        highest = previous + step if previous >= 0 else highest
        most = real.acceleration / scale
    command = min(max(requested, lowest), highest)
    if command > most:
        return most, "acceleration"
    if command < -least:
        return -least, "braking"
    return command, "" if command == requested else "jerk"
