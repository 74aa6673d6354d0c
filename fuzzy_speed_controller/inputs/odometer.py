"""Check our reported twist against how our pose moves, which is the more direct measurement."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

from ..perception.cross_check import RECOVERY
from .frames import Link, lifted
from .messages import SECOND
from .poses import on_the_plane
from .stream import Stream

# A velocity is taken from poses that are this far apart. Such a stretch is called a leg.
LEG = 0.15  # s
# This many legs in a row overrule a twist, so that one jump of the localisation does not.
LEGS = 3
# A twist may be from LEAST_SHARE to MOST_SHARE of the pose's velocity. The upper bound is wide,
# because a slow simulator may stamp by the wall clock.
LEAST_SHARE = 0.8
MOST_SHARE = 1.8
# These two tolerances are added for a noisy pose.
SPEED_TOLERANCE = 0.5  # m/s at full size
YAW_TOLERANCE = 0.05  # rad/s
# This share of the speed may go sideways without counting as an error.
SLIP = 0.05


class Twist(NamedTuple):
    speed: float = math.nan  # m/s
    sideways: float = 0.0  # m/s to the left
    yaw_rate: float = 0.0  # rad/s


class Leg(NamedTuple):
    middle: int  # ns
    twist: Twist


def legs_of(links: list[Link], count: int) -> list[Leg]:
    """The last ones, newest first. `links` lead from the car up to the link that carries it."""
    poses = links[-1].poses
    stamps = [poses.stamp]
    while len(stamps) <= count and poses.stamps[0] <= stamps[-1] - LEG * SECOND:
        wanted = stamps[-1] - round(LEG * SECOND)
        index = poses.nearest(wanted)
        stamps.append(poses.stamps[index - (poses.stamps[index] > wanted)])
    places = [(stamp, *on_the_plane(lifted(links, stamp))) for stamp in stamps]
    legs = []
    for (end, here, heading), (start, there, before) in pairwise(places):
        seconds, turn = (end - start) / SECOND, cmath.phase(heading / before)
        velocity = (here - there) / (before * cmath.rect(seconds, turn / 2))
        legs.append(Leg((start + end) // 2, Twist(velocity.real, velocity.imag, turn / seconds)))
    return legs


def _excess(told: Twist, measured: Twist, scale: float) -> list[float]:
    """For each part of a twist, by how much it lies outside of what the pose allows."""
    tolerance = SPEED_TOLERANCE * scale
    tolerances = (
        tolerance,
        tolerance + SLIP * abs(measured.speed) if told.sideways else math.inf,
        YAW_TOLERANCE,
    )
    found = []
    for said, seen, allowed in zip(told, measured, tolerances, strict=True):
        least, most = sorted((LEAST_SHARE * seen, MOST_SHARE * seen))
        found.append(said - min(max(said, least - allowed), most + allowed))
    return found


class Odometer:
    """A pose that stands still overrules nothing, as many bridges fill in only the twist."""

    def __init__(self) -> None:
        self._compared = 0  # ns
        self._overruled: dict[int, int] = {}  # when each part of the twist was last wrong, in ns

    @property
    def complaint(self) -> str:
        parts = " and ".join(Twist._fields[part] for part in sorted(self._overruled))
        return parts and f"the twist's {parts} disagrees with how the pose moves, which is used"

    def checked(self, told: Twist, twists: Stream[Twist], links: list[Link], scale: float) -> Twist:
        """The twist, with wrong parts replaced from the pose, or by NaN if there is no pose."""
        if links and abs(links[-1].poses.stamp - self._compared) >= LEG * SECOND:
            self._compared = links[-1].poses.stamp
            self._compare(twists, legs_of(links, LEGS), scale)
        if not self._overruled:
            return told
        legs = legs_of(links, 1) if links else []
        measured = legs[0].twist if legs else Twist()
        return Twist(*((measured if n in self._overruled else told)[n] for n in range(len(told))))

    def _compare(self, twists: Stream[Twist], legs: list[Leg], scale: float) -> None:
        if len(legs) < LEGS or not all(any(leg.twist) for leg in legs):
            return
        excesses = [_excess(twists.near(leg.middle), leg.twist, scale) for leg in legs]
        for part, excess in enumerate(zip(*excesses, strict=True)):
            lasting = min(excess) > 0 or max(excess) < 0
            if lasting or (part in self._overruled and any(excess)):
                self._overruled[part] = self._compared
            elif abs(self._compared - self._overruled.get(part, 0)) > RECOVERY * SECOND:
                self._overruled.pop(part, None)


def confirms(links: list[Link], speed: float, scale: float) -> bool:
    """Whether the pose has just moved at this speed."""
    legs = legs_of(links, 1) if links else []
    return bool(legs) and not _excess(Twist(speed), legs[0].twist, scale)[0]
