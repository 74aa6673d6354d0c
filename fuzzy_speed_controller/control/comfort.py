"""Comfort limits after ISO 15622 (from secondary sources), blended between 5 and 20 m/s."""

from typing import NamedTuple


class Limits(NamedTuple):
    acceleration: float  # m/s^2
    braking: float  # m/s^2
    jerk: float  # m/s^3


def limits_at(speed: float) -> Limits:
    fast = min(max((speed - 5) / 15, 0.0), 1.0)
    return Limits(4 - 2 * fast, 5 - 1.5 * fast, 5 - 2.5 * fast)


def comfortable(wish: float, previous: float, speed: float, dt: float) -> tuple[float, str]:
    """The nearest command within the limits, and the limit that bound it, if any."""
    # Upwards, the limits are those of the speed that the car has once it has answered.
    most, least, jerk = limits_at(speed + max(previous, 0.0))
    command = min(max(wish, previous - jerk * dt), previous + jerk * dt)
    if command > most:
        return most, "acceleration"
    if command < -least:
        return -least, "braking"
    return command, "" if command == wish else "jerk"
