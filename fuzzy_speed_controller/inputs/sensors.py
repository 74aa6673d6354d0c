"""The gap from any sensor's message, with the detections of a scan, a cloud or a list."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.arrays import Points
from ..base.errors import InputError
from ..control.watchdog import JUMP
from ..perception import ranging
from ..perception.detection import Frame, Sight
from ..perception.ground import Coordinates, Obstacles, obstacles
from ..perception.scanner import Geometry, Scanner
from ..perception.segments import CLOUD_BEAM, as_scan
from ..perception.synchronizer import WAITING
from ..perception.transforms import is_sound, matrix_of, on_the_plane
from .clouds import cloud_points, radar_points
from .fields import name_of, number_reader
from .messages import SECOND, stamp_of
from .object_lists import OBJECT_LISTS, RELATIVE, body_of
from .own_car import Mounting, OwnCar, frame_of, pose_in_odometry
from .paths import PathKeeper
from .settings import ControllerSettings, GapInput

_CORRIDOR = 2.0  # m wide, at full size
_LANE = 3.5  # m wide, at full size
_BODY_MARGIN = 0.05  # m before the bumper that count as our own, for the noise of returns from it
_USUAL_STEP = 0.1  # s
_BELOW_RANGE = "set gap.below_range:=clear if that is how this sensor says that it sees nothing"


class Unplaced(Exception):
    """A message cannot be put into the car's frame."""


def stated_sight(message: Any, settings: GapInput) -> Sight:
    """The gaps that a Range or a LaserScan says that it can see."""
    for names in (("min_range", "max_range"), ("range_min", "range_max")):
        least, most = (getattr(message, name, math.nan) * settings.scale for name in names)
        if 0 <= least <= most and most > 0:  # with equal limits it is a switch, for all up to there
            return Sight((least < most) * least - settings.offset, most - settings.offset)
    return Sight()


class RangeFinder:
    """One sensor. `read` gives the gap from the bumper, and keeps the frame that goes with it."""

    def __init__(
        self,
        example: Any,
        gap: GapInput,
        settings: ControllerSettings,
        car: OwnCar,
        paths: PathKeeper,
    ) -> None:
        self.gap, self.settings, self._car, self._paths = gap, settings, car, paths
        self.scanner = Scanner()
        self._frames: deque[tuple[int, Frame]] = deque(maxlen=WAITING)  # by stamp, newest first
        self._time = math.nan  # s
        self.complaint = ""  # why the last message gave no gap
        self.account = ""  # of where the sensor is taken to be
        self.cloud: Obstacles | None = None  # what the last one held, at full size
        readers: dict[str, Callable[[Any, float], tuple[Frame, float]]] = {
            "LaserScan": self._from_scan,
            "PointCloud2": lambda m, now: self._from_points(cloud_points(m), m, now),
            "RadarScan": lambda m, now: self._from_points(radar_points(m), m, now),
            **dict.fromkeys(OBJECT_LISTS, self._from_objects),
        }
        bare = {"Range": self._from_range, "Odometry": self._from_odometry}
        kind = "" if gap.field else name_of(example)
        self.is_spatial = kind in readers  # it gives more than a gap
        self.uses_frames = self.is_spatial or kind == "Odometry"
        self._read, self._number = readers.get(kind, self._from_number), bare.get(kind)
        if kind not in (*readers, *bare):
            number = number_reader(example, gap, "")
            self._number = lambda message, _: number(message)
        if kind == "Odometry" and not settings.speed.type.endswith("Odometry"):
            raise InputError("the leader's Odometry gives a gap only if speed.type is Odometry too")

    def read(self, message: Any, now: float) -> float:
        self.complaint = ""
        try:
            with np.errstate(all="ignore"):  # any number may come, and NaN then says so
                frame, distance = self._read(message, now)
        except Unplaced as cause:
            self.complaint = str(cause)
            return math.nan
        self._frames.appendleft((stamp_of(message), frame))
        return distance - self.gap.offset

    def frame_at(self, stamp: int) -> Frame | None:
        """That of the newest message with this stamp."""
        return next((frame for each, frame in self._frames if each == stamp), None)

    def outlines(self) -> Points:
        """The points of all detections in the newest message, at full size."""
        detections = (self._frames[0][1].detections if self._frames else None) or ()
        outlines = [each.outline for each in detections if each.outline is not None]
        return np.concatenate([np.zeros(0, complex), *outlines])

    def geometry(self, aside: float = 0.0) -> Geometry:
        gap, scale = self.gap, self.settings.scale
        corridor = gap.corridor or _CORRIDOR * scale
        return Geometry(
            corridor, max(gap.lane or _LANE * scale, corridor), gap.offset, scale, aside
        )

    def _mounting(self, message: Any, now: float) -> Mounting:
        """What is given on the map is measured from the car's origin."""
        frame, stamp = frame_of(message), stamp_of(message)
        if not self._car.is_world(frame) or name_of(message) == "LaserScan":
            mounting = self._car.mounting(frame, self.gap, stamp, now)
        elif (transform := self._car.from_world(frame, stamp, now)) is not None:
            mounting = Mounting(transform, 0j, f"what is in '{frame}' is placed by our pose there")
        else:
            raise Unplaced(
                f"neither TF nor an Odometry gives the pose of '{self._car.base_frames[0]}' in "
                f"'{frame}', the frame of {self.gap.topic}; base_frame names the car's frame"
            )
        self.account = mounting.account
        return mounting

    def _look_ahead(self, frame: str, mounting: Mounting, stamp: int, now: float) -> complex:
        """Move the scanner on to this message. Returns the sensor's velocity."""
        time = stamp / SECOND or now
        dt, self._time = time - self._time, time
        if not 0 <= dt < JUMP:
            self.scanner, dt = Scanner(), _USUAL_STEP
        yaw_rate = self._car.yaw_rate.get(now, self.settings.timeout, otherwise=0.0)
        velocity = complex(self._car.speed, self._car.sideways + yaw_rate * mounting.position.real)
        if not abs(velocity.real) + abs(velocity.imag) + abs(yaw_rate) < ranging.FARTHEST:
            velocity, yaw_rate = 0j, 0.0
        geometry = self.geometry(mounting.position.imag)
        path = self._paths.ahead((frame, mounting), geometry, self.settings, stamp, now)
        self.scanner.move(velocity, yaw_rate, path, geometry, dt)
        return velocity

    def _place(self, message: Any, now: float) -> tuple[Mounting, complex]:
        mounting = self._mounting(message, now)
        return mounting, self._look_ahead(frame_of(message), mounting, stamp_of(message), now)

    @property
    def _body(self) -> float:
        """How far ahead of the sensor our own car reaches."""
        return self.gap.offset and self.gap.offset + _BODY_MARGIN * self.settings.scale

    def _from_number(self, message: Any, now: float) -> tuple[Frame, float]:
        assert self._number
        mounting = Mounting(np.eye(4), complex(self.gap.mount or 0.0), "")
        self._look_ahead("", mounting, stamp_of(message), now)
        return self.scanner.bare_frame(), self._number(message, now)

    def _from_range(self, message: Any, _now: float) -> float:
        value, least, most = message.range, message.min_range, message.max_range
        if -math.inf < value < least < most and self.gap.below_range == "clear":
            return math.inf
        if math.isnan(gap := ranging.from_range(value, least, most)) and value < least:
            self.complaint = f"the range is below its min_range; {_BELOW_RANGE}"
        elif math.isnan(gap) and value > most:
            self.complaint = (
                "the range is above its max_range; set gap.field:=range if that is how this "
                "sensor says that it sees nothing"
            )
        return gap * self.gap.scale

    def _from_odometry(self, leader: Any, now: float) -> float:
        ours, pose = self._car.odometry, pose_in_odometry(leader)
        if ours is None or not (is_sound(pose) and is_sound(pose_in_odometry(ours))):
            return math.nan
        theirs, frames = matrix_of(pose), (frame_of(ours), frame_of(leader))
        if all(frames):
            between = self._car.tree.lookup(*frames, stamp_of(leader) / SECOND, now)
            if between is None:
                raise Unplaced(
                    f"our Odometry is in the frame '{frames[0]}' and the leader's in "
                    f"'{frames[1]}', and no TF leads from one to the other"
                )
            theirs = between @ theirs
        own = on_the_plane(matrix_of(pose_in_odometry(ours)))
        return ranging.from_poses(*own, on_the_plane(theirs)[0]) * self.gap.scale

    def _from_scan(self, message: Any, now: float) -> tuple[Frame, float]:
        (transform, *_), _ = self._place(message, now)
        unit, ranges = self.gap.scale, np.asarray(message.ranges, dtype=float)
        short = (ranges > -math.inf) & ((ranges < message.range_min) | (ranges <= 0))
        if self.gap.below_range == "clear":
            ranges = np.where(short, math.inf, ranges)
        angles = message.angle_min + message.angle_increment * np.arange(len(ranges))
        ahead, left = transform[:2, :2] @ [np.cos(angles), np.sin(angles)]
        limits, corridor = (message.range_min * unit, message.range_max * unit), self.geometry()[0]
        points, otherwise = ranging.from_scan(
            ranges * unit, ahead + 1j * left, *limits, corridor, self._body
        )
        frame, found = self.scanner.frame(points, abs(message.angle_increment), self.settings.scale)
        distance = otherwise if found == math.inf or otherwise == -math.inf else found
        if math.isnan(distance) and short.any() and self.gap.below_range != "clear":
            self.complaint = f"the beams ahead read below range_min; {_BELOW_RANGE}"
        elif math.isnan(distance):
            self.complaint = "no beam ahead gives a range beyond our own bumper (gap.offset)"
        return frame, distance

    def _from_points(
        self, points: Coordinates | None, message: Any, now: float
    ) -> tuple[Frame, float]:
        if points is None:
            raise Unplaced("the cloud is malformed, or none of its points has an x, y and z")
        (transform, *_), _ = self._place(message, now)
        gap, scale = self.gap, self.settings.scale
        full_size = (transform[:3] / scale).astype(np.float32)
        points = np.einsum("ij,jn->in", full_size[:, :3] * np.float32(gap.scale), points)
        points += full_size[:, 3:]
        self.cloud = obstacles(points, self._body / scale, gap.floor * gap.scale / scale)
        return self.scanner.frame(
            as_scan(self.cloud.points) * scale, CLOUD_BEAM, scale, planar=False
        )

    def _from_objects(self, message: Any, now: float) -> tuple[Frame, float]:
        (transform, *_), velocity = self._place(message, now)
        kind = name_of(message)
        own = velocity if kind in RELATIVE else 0j
        bodies = (body_of(each, transform, own) for each in OBJECT_LISTS[kind](message))
        return self.scanner.frame_of_bodies(filter(None, bodies), self.settings.scale)
