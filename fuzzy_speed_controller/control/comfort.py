"""Comfort limits after ISO 15622 (from secondary sources), blended between 5 and 20 m/s."""

from typing import NamedTuple

_STEADYING, _BAND, _MOST_DOUBT = 0.7, 0.7, 0.3  # s, m/s^2 for each m/s of doubt, m/s
_IN_EARNEST = 1.5  # m/s^2 of braking, which is never held back


class Limits(NamedTuple):
    acceleration: float  # m/s^2
    braking: float  # m/s^2
    jerk: float  # m/s^3


def limits_at(speed: float) -> Limits:
    fast = 0.0 if speed < 5 else 1.0 if speed > 20 else (speed - 5) / 15
    return Limits(4 - 2 * fast, 5 - 1.5 * fast, 5 - 2.5 * fast)


def steadied(wish: float, previous: float, doubt: float, dt: float) -> float:
    """Changes so small that doubt about the leader's speed could cause them are taken slowly."""
    change, band = wish - previous, _BAND * min(doubt, _MOST_DOUBT)
    if change < 0 and wish < -_IN_EARNEST:
        return wish
    time = _STEADYING * band * band / (band * band + change * change + 1e-12)
    return previous + change * dt / (dt + time)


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
