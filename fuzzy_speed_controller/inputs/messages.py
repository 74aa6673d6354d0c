"""What messages have in common, whether they come live or from a bag."""

from typing import Any

SECOND = 10**9  # ns
END_OF_TIME = 2**31 * SECOND - 1  # the last that a stamp can hold


def nanoseconds(stamp: Any) -> int:
    return min(int(stamp.sec * SECOND + stamp.nanosec), END_OF_TIME)


def stamp_of(message: Any) -> int:
    """That of its header in ns, or 0 if it has none."""
    return nanoseconds(message.header.stamp) if hasattr(message, "header") else 0


def set_stamp(stamp: Any, time: int) -> None:
    stamp.sec, stamp.nanosec = divmod(time, SECOND)
