"""What the messages tell of our own car: how it moves, where it is, and where its sensor sits."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..perception.motion import ROLLING
from .frames import Chain, FrameTree, Link
from .messages import Unusable, frame_of, stamp_of
from .odometer import Odometer, Twist, confirms, legs_of
from .poses import FROM_OPTICAL, inverse, is_sound, planar, pose_in_odometry, pose_of
from .settings import ControllerSettings, GapInput
from .stream import Stream

LONGEST_VEHICLE = 20.0  # m at full size. A frame that is farther from us is not on the car.
# A pose is stuck if it stands while we drive this far, and for at least STUCK_TIME.
STUCK_DISTANCE = 3.0  # m at full size
STUCK_TIME = 0.25  # s
# If a sensor's mounting is corrected by more than this, the tracks start afresh.
MISALIGNED = 0.02  # rad
_BASE_FRAMES = ("base_link", "base_footprint")  # REP 105 and REP 120
_WORLD_FRAMES = ("map", "odom", "world", "earth")  # which are never guessed to be a sensor's


class Mounting(NamedTuple):
    transform: Array  # of a message's points, to the car's axes with the sensor as their origin
    position: complex = 0j  # m of the sensor from the car's origin: ahead, and to the left
    account: str = ""  # how this is known, for the log
    assumed: bool = False
    swivels: bool = False  # TF reports it over time, so that a change in it is a true motion

    def corrects(self, before: "Mounting") -> bool:
        """Whether the sensor has not turned, but was taken to point where it does not."""
        if self.swivels and before.swivels:
            return False
        return bool(np.abs(self.transform - before.transform).max() > MISALIGNED)


class OwnCar:
    def __init__(self, settings: ControllerSettings, interval: float = 0.0) -> None:
        self.settings = settings
        self.twists, self.yaw_rates = Stream[Twist](interval), Stream[float]()
        self.twist = Twist()  # as last checked
        self.commanded_curvature: float | None = None  # 1/m, if a planner's command gives it
        self.tree, self.odometer = FrameTree(), Odometer()
        self.odometry: Link | None = None
        self._worlds: set[str] = set()  # the frames that TF has shown not to move with us
        self._mounts: dict[str, Array] = {}  # as last known, by the sensor's frame
        self._stood: dict[str, tuple[Array, float, float]] = {}  # a pose; our travel and time then
        self._travelled = 0.0  # m

    @property
    def is_moving(self) -> bool:
        """Whether it drives or turns."""
        speed, _, yaw_rate = self.twist
        return abs(speed) + abs(yaw_rate) * self.settings.body_width > ROLLING * self.settings.scale

    def take_transforms(self, message: Any, now: float, static: bool) -> None:
        for each in message.transforms:
            pose = pose_of(each.transform.translation, each.transform.rotation)
            child = each.child_frame_id.lstrip("/")
            self.tree.add(frame_of(each), child, pose, stamp_of(each), now, static)

    def take_odometry(self, message: Any, now: float) -> None:
        frames = frame_of(message), message.child_frame_id.lstrip("/") or _BASE_FRAMES[0]
        if is_sound(pose := pose_in_odometry(message)):
            if not self.odometry or (self.odometry.parent, self.odometry.child) != frames:
                self.odometry = Link(*frames, static=False)
            self.odometry.add(pose, stamp_of(message), now)

    def take_speed_from_tf(self, now: float) -> None:
        if (links := self.carriers(now)) and (legs := legs_of(links, 1)):
            self.twists.add(links[-1].poses.stamp, legs[0].twist, now)

    @property
    def base_frames(self) -> list[str]:
        """The names that the car's own frame may have, likeliest first."""
        if given := self.settings.base_frame.lstrip("/"):
            return [given]
        return [self.odometry.child, *_BASE_FRAMES] if self.odometry else list(_BASE_FRAMES)

    def carriers(self, now: float) -> list[Link]:
        """The links from the car up to the one that moves with its travel; none if it is stale."""
        found: list[list[Link]] = [[self.odometry]] if self.odometry else []
        for base in self.base_frames:
            above = self.tree.above(base)
            moving = (n for n, link in enumerate(above) if self._may_carry_us(link))
            found += [above[: n + 1] for n in moving]
        fresh = [each for each in found if not each[-1].is_stale(now, self.settings.timeout)]
        return max(fresh, key=lambda each: each[-1].has_moved, default=[])

    def _may_carry_us(self, link: Link) -> bool:
        return not link.static and link.parent not in (*self.base_frames, *_BASE_FRAMES)

    def move_on(self, told: Twist, now: float, dt: float) -> None:
        """Take the twist that goes with the next reading."""
        links = self.carriers(now)
        links = links if links and links[-1].has_moved else []
        self.twist = self.odometer.checked(told, self.twists, links, self.settings.scale)
        if math.isfinite(self.twist.speed):
            self._travelled += abs(self.twist.speed) * dt

    def pose_confirms_speed(self, now: float) -> bool:
        links = self.carriers(now)
        moved = bool(links) and links[-1].has_moved
        return moved and confirms(links, self.twist.speed, self.settings.scale)

    def _chain(self, frame: str, now: float) -> Chain | None:
        """From a frame to the car's own. The Odometry fills in where TF is missing or stale."""
        stale = None
        for stand_in in (None, self.odometry) if self.odometry else (None,):
            for base in self.base_frames:
                if (chain := self.tree.chain(base, frame, stand_in)) is None:
                    continue
                if not any(link.is_stale(now, self.settings.timeout) for link in chain.links):
                    return chain
                stale = stale or chain
        return stale

    def is_world(self, frame: str, now: float) -> bool:
        """Whether a frame stays behind as we drive. Only where TF is silent does its name count."""
        if frame in self._worlds or not frame:
            return bool(frame)
        if (chain := self._chain(frame, now)) is None:
            return frame.rpartition("/")[2] in _WORLD_FRAMES
        if any(map(self._may_carry_us, chain.above_target)):
            self._worlds.add(frame)
            return True
        far = LONGEST_VEHICLE * max(self.settings.scale, 1.0)
        return frame not in self._mounts and math.hypot(*chain.transform(0)[:3, 3]) > far

    def from_world(self, frame: str, stamp: int, now: float) -> Array:
        """The transform into the car's frame. If either has no name, the Odometry's is meant."""
        chain, odometry = self._chain(frame, now), self.odometry
        if chain is None and odometry and not (frame and odometry.parent):
            chain = Chain([odometry], [])
        if chain is None:
            raise Unusable(
                f"neither TF nor an Odometry gives the pose of '{self.base_frames[0]}' in "
                f"'{frame}'; base_frame names the car's frame"
            )
        transform = self.placed(chain, stamp, now)
        if chain.above_target and self.is_world(frame, now):
            carriers = filter(self._may_carry_us, chain.above_target)
            heard = next((each.poses.heard for each in carriers), now)
            self._check_that_it_moves(frame, chain.transform(0), heard)
        return transform

    def placed(self, chain: Chain, stamp: int, now: float) -> Array:
        """Just past the last pose, our own twist bridges the time."""
        timeout = self.settings.timeout
        for link in chain.links:
            outside = abs(link.overshoot(stamp)) > link.poses.patience(timeout)
            if link.is_stale(now, timeout) or (outside and link.has_moved):
                raise Unusable(f"stale pose of '{link.child}' in '{link.parent}'")
        transform = chain.transform(stamp)
        moving = (
            each for each in chain.above_target if each.has_moved and self._may_carry_us(each)
        )
        if seconds := next((each.overshoot(stamp) for each in moving), 0.0):
            speed, sideways, yaw_rate = self.twist
            if math.isfinite(speed + sideways + yaw_rate):
                since = planar(complex(speed, sideways) * seconds, yaw_rate * seconds)
                transform = inverse(since) @ transform
        return transform

    def _check_that_it_moves(self, frame: str, transform: Array, heard: float) -> None:
        stood = self._stood.get(frame)
        if stood is None or (stood[0] != transform).any():
            self._stood[frame] = transform, self._travelled, heard
        elif (
            self._travelled - stood[1] > STUCK_DISTANCE * self.settings.scale
            and heard - stood[2] > STUCK_TIME
        ):
            raise Unusable(
                f"our pose in '{frame}' stands still, though the speed says that we move"
            )

    def mounting(self, frame: str, gap: GapInput, stamp: int, now: float) -> Mounting:
        """Where a sensor sits: by the user's settings, or else by TF, or else by REP 103."""
        chain = None if self.is_world(frame, now) else self._chain(frame, now)
        if chain:
            self._mounts[frame] = chain.transform(stamp)
        known, optical = self._mounts.get(frame), "optical" in frame.lower()
        transform = FROM_OPTICAL if optical else np.eye(4)
        position = 0j if known is None else complex(known[0, 3], known[1, 3])
        if gap.mount is not None:
            position = complex(gap.mount, position.imag)
        if gap.ahead is not None:
            account = f"the sensor's frame '{frame}' is turned as gap.ahead says"
            return Mounting(planar(0j, -gap.ahead) @ transform, position, account)
        if known is not None:
            transform = known.copy()
            transform[:3, 3] = 0.0
            how = "the car's own" if frame in self.base_frames else "placed by TF"
            account = f"the sensor's frame '{frame}' is {how}"
            swivels = chain is not None and not all(link.static for link in chain.links)
            return Mounting(transform, position, account, swivels=swivels)
        axes = "z points ahead and y down" if optical else "x points ahead and z up"
        account = (
            f"no TF leads from '{self.base_frames[0]}' to the sensor's frame '{frame}'; "
            f"assuming that {axes} (REP 103)"
        )
        return Mounting(transform, position, account, assumed=True)
