"""Which class reads which message. That follows from its full type."""

from typing import Any

from ..messages import ODOMETRY, type_of
from ..own_car import OwnCar
from ..paths import PathKeeper
from ..settings import GapInput
from .bare import LeadersOdometry, NumberSensor, RangeSensor
from .cloud import CloudSensor
from .listed import OBJECT_LISTS
from .objects import ObjectSensor
from .points import CLOUDS
from .scan import ScanSensor
from .sensor import Sensor

SENSORS: dict[str, type[Sensor]] = {
    "sensor_msgs/msg/Range": RangeSensor,
    "sensor_msgs/msg/LaserScan": ScanSensor,
    ODOMETRY: LeadersOdometry,
    **dict.fromkeys(CLOUDS, CloudSensor),
    **dict.fromkeys(OBJECT_LISTS, ObjectSensor),
}


def sensor_for(example: Any, gap: GapInput, car: OwnCar, paths: PathKeeper) -> Sensor:
    kind = NumberSensor if gap.field else SENSORS.get(type_of(example), NumberSensor)
    return kind(example, gap, car, paths)
