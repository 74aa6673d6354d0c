"""What all sensors share. A reading is something seen, a road seen to be clear, or unusable."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Array, Points
from ...control.size import DOOR_MARGIN
from ...perception.detection import Frame, Sight
from ...perception.ground import Obstacles
from ...perception.motion import ROLLING
from ...perception.ranging import FARTHEST
from ...perception.scanner import LANE, Geometry, Scanner, outlines_of
from ..messages import Misdirected, Unusable, frame_of, stamp_of
from ..own_car import Mounting, OwnCar
from ..paths import PathKeeper
from ..settings import ControllerSettings, GapInput
from ..stream import Stream
from .stuck_check import StuckSensorCheck, is_featureless

BODY_MARGIN = 0.05  # m before the bumper that count as our own, for the noise of returns from it
WAITING = 16  # messages that may wait for the other inputs
RADAR_ANGLE = 1.05  # rad by which a radar may be turned aside, and still see ahead
REMOUNTED = "the sensor's mounting has changed, so what it showed before is forgotten"
_FROZEN = (
    "it repeats one reading as we drive. If it is sound, call ~/enable with false and then true"
)
_IF_CLEAR = "if that is how this sensor says that it sees nothing"
BELOW_RANGE = f"set gap.below_range:=clear {_IF_CLEAR}"
NOT_A_NUMBER = f"set gap.not_a_number:=clear {_IF_CLEAR}"


class Look(NamedTuple):
    """What one message shows."""

    frame: Frame
    distance: float  # m from the sensor; inf for a clear road
    numbers: Array  # of the message, which change while the sensor lives
    step: float = 0.0  # by which they may last change before they come to rest
    points: Points = np.zeros(0, complex)  # of its obstacles, from right to left


def stated_sight(message: Any, settings: GapInput) -> Sight:
    """The gaps that a Range or a LaserScan says that it can see."""
    for names in (("min_range", "max_range"), ("range_min", "range_max")):
        least, most = (getattr(message, name, math.nan) * settings.scale for name in names)
        if 0 <= least <= most and most > 0:  # with equal limits it is a switch, for all up to there
            return Sight((least < most) * least - settings.offset, most - settings.offset)
    return Sight()


class Sensor:
    is_spatial = True  # it gives more than a gap
    uses_frames = True

    def __init__(self, example: Any, gap: GapInput, car: OwnCar, paths: PathKeeper) -> None:
        self.gap, self._car, self._paths = gap, car, paths
        self.messages = Stream[Any](car.twists.interval, WAITING)
        self.scanner, self._stuck_check = Scanner(), StuckSensorCheck()
        self.frame: Frame | None = None  # of the last reading
        self.cloud: Obstacles | None = None  # what that held, at full size
        self.fault: Unusable | None = None  # why it gave no gap
        self.assumptions: list[str] = []  # what had to be assumed for it
        self.account = ""  # of where the sensor is taken to be
        self.remounted = False  # the last reading has shown that the ones before were misplaced
        self._mounted: tuple[str, Mounting] | None = None  # by the last message's frame

    @property
    def settings(self) -> ControllerSettings:
        return self._car.settings

    @property
    def complaints(self) -> list[str]:
        return [str(self.fault)] if self.fault else self.assumptions

    def take(self, message: Any, now: float) -> None:
        self.messages.add(stamp_of(message), message, now)

    def restart(self) -> None:
        """Drop any suspicion that it is frozen."""
        self._stuck_check = StuckSensorCheck()

    def read(self, message: Any, now: float, dt: float) -> float:
        """The gap from the bumper, `dt` after the last reading. NaN if the message is unusable."""
        self.frame, self.fault, self.assumptions, self.remounted = None, None, [], False
        driving = abs(self._car.twist.speed) > ROLLING * self.settings.scale
        try:
            with np.errstate(all="ignore"):  # any number may come, and NaN then says so
                look = self._look(message, now, dt)
                frozen = self._stuck_check.is_frozen(look.numbers, look.step, dt * driving)
            if frozen and not is_featureless(look.points):
                raise Unusable(f"{self.gap.topic} is frozen: {_FROZEN}")
        except Unusable as cause:
            self.fault = cause.with_traceback(None)
            return math.nan
        if look.distance <= 0:
            self.assumptions.append("something is too close to measure")
        self.frame = look.frame
        return look.distance - self.gap.offset

    def _look(self, message: Any, now: float, dt: float) -> Look:
        raise NotImplementedError

    def outlines(self) -> Points:
        """The points of all detections in the last reading, at full size."""
        return outlines_of((self.frame and self.frame.detections) or ())

    def _geometry(self, mount: complex = 0j) -> Geometry:
        gap, settings = self.gap, self.settings
        corridor = gap.corridor or settings.corridor
        if settings.width and self._car.commanded_curvature is not None:
            corridor = gap.corridor or settings.width + 2 * DOOR_MARGIN
        lane = max(gap.lane or LANE * settings.scale, corridor)
        body = min(settings.body_width, corridor)
        return Geometry(corridor, lane, gap.offset, settings.scale, mount, body)

    @property
    def _body(self) -> float:
        """How far ahead of the sensor our own car reaches."""
        return max(self.gap.offset and self.gap.offset + BODY_MARGIN * self.settings.scale, 0.0)

    def _on_the_car(self, message: Any, now: float) -> Mounting:
        frame = frame_of(message)
        mounting = self._car.mounting(frame, self.gap, stamp_of(message), now)
        self.account = mounting.account
        if mounting.assumed and self._car.tree.links and frame:
            self.assumptions.append(mounting.account)  # there is TF, so it should have known
        if self._mounted and self._mounted[0] == frame and mounting.corrects(self._mounted[1]):
            self.remounted = True
            self.assumptions.append(REMOUNTED)
        self._mounted = frame, mounting
        return mounting

    def _anywhere(self, message: Any, now: float) -> Mounting:
        """What is given on the map is measured from the car's origin."""
        if not self._car.is_world(frame := frame_of(message), now):
            return self._on_the_car(message, now)
        self.account = f"what is in '{frame}' is placed by our pose there"
        return Mounting(self._car.from_world(frame, stamp_of(message), now), 0j, self.account)

    def _check_facing(self, mounting: Mounting, widest: float) -> None:
        """For a sensor that looks along its x axis. `widest` is in rad."""
        if (angle := math.acos(min(max(mounting.transform[0, 0], -1.0), 1.0))) > widest:
            raise Misdirected(
                f"{self.gap.topic} does not face forwards: it is turned by "
                f"{math.degrees(angle):.0f} degrees"
            )

    def _look_ahead(self, message: Any, mounting: Mounting, now: float, dt: float) -> complex:
        """Move the scanner on to this message. Returns the sensor's velocity."""
        speed, sideways, yaw_rate = self._car.twist
        velocity = complex(speed, sideways + yaw_rate * mounting.position.real)
        if not abs(velocity.real) + abs(velocity.imag) + abs(yaw_rate) < FARTHEST:
            velocity, yaw_rate = 0j, 0.0
        geometry = self._geometry(mounting.position)
        frame = frame_of(message) if self.is_spatial else ""
        path = self._paths.ahead((frame, mounting), geometry, stamp_of(message), now)
        self.scanner.move(velocity, yaw_rate, path, geometry, dt, self._car.commanded_curvature)
        return velocity
