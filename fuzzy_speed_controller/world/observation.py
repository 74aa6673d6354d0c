"""What a world shows the follower at one instant."""

import struct
from typing import NamedTuple, Protocol

_FLOAT32 = struct.Struct("f")


class Observation(NamedTuple):
    gap: float  # m, bumper to bumper; negative after a collision, inf on a clear road
    speed: float  # m/s
    lead_speed: float  # m/s


class World(Protocol):
    """A simulation that advances by `dt` seconds for each command."""

    dt: float
    followers: int

    def observe(self, car: int = 0) -> Observation: ...

    def step(self, *commands: float) -> None:
        """One command for each follower."""


def as_range(gap: float) -> float:
    """The gap as a Range message carries it, so that ROS changes nothing that is learned."""
    return float(_FLOAT32.unpack(_FLOAT32.pack(gap))[0])
