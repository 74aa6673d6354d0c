"""The controller node's parameters: what it listens to, and what it sends."""

from dataclasses import dataclass
from typing import Literal

from ..base.errors import InputError, inside
from ..base.schema import setting
from ..control.pedals import PedalCurve
from ..control.settings import ControlSettings

_TWIST = "geometry_msgs/msg/TwistStamped"


@dataclass(frozen=True)
class Input:
    topic: str = setting("", "Where to listen. Empty: not given.")
    type: str = setting(_TWIST, "Any message type.")
    field: str = setting(
        "", "A numeric field, such as twist.linear.x. Empty: the type's usual one."
    )
    scale: float = setting(1.0, "The field times this is SI.", "", -1e6, 1e6)


@dataclass(frozen=True)
class GapInput(Input):
    offset: float = setting(
        0.0, "Taken off the reading, to get from bumper to bumper.", "m", -1e3, 1e3
    )
    corridor: float | None = setting(
        None,
        "Width of the strip ahead that is searched. Unset: by `width`, or else 2 times `scale`.",
        "m",
        0.001,
        100,
    )
    lane: float | None = setting(
        None,
        "A leader is kept while it is in a lane this wide. Unset: 3.5 times `scale`.",
        "m",
        0.001,
        100,
    )
    mount: float | None = setting(
        None, "How far the sensor is ahead of the car's origin. Unset: by TF.", "m", -100, 100
    )
    ahead: float | None = setting(
        None, "The angle in a scan or cloud that points forwards. Unset: by TF.", "rad", -7, 7
    )
    floor: float = setting(
        -1000.0, "Points of a cloud below this height are road in any case.", "m", -1e3, 1e3
    )
    below_range: Literal["invalid", "clear"] = setting(
        "invalid", "What a reading below the sensor's least range means. clear: nothing is seen."
    )
    not_a_number: Literal["invalid", "clear"] = setting(
        "invalid", "What a reading of NaN means. clear: nothing is seen."
    )


@dataclass(frozen=True)
class LimitInput(Input):
    timeout: float | None = setting(
        None, "How long a Twist holds without another. Unset: `timeout`.", "s", 0.01, 1e9
    )


@dataclass(frozen=True)
class ObjectsInput:
    topic: str = setting(
        "", "An object list that gives the gap until `gap.topic` is heard. Empty: none."
    )
    type: str = setting("autoware_perception_msgs/msg/PredictedObjects", "Any list of objects.")
    offset: float = setting(0.0, "As `gap.offset`, for this list.", "m", -1e3, 1e3)


@dataclass(frozen=True)
class Output:
    topic: str = setting("cmd_accel", "Where commands go.")
    type: str = setting("geometry_msgs/msg/AccelStamped", "Any message type.")
    acceleration_field: str = setting(
        "", "Gets the acceleration. With no field named: the type's usual."
    )
    speed_field: str = setting("", "Gets the target speed.")
    steering_field: str = setting("", "Gets the steering. Empty: the type's usual one.")
    speed_scale: float = setting(
        1.0, "m/s times this is what is sent: 3.6 for km/h.", "", -1e6, 1e6
    )
    throttle_field: str = setting("", "Gets the throttle, from 0 to 1.")
    brake_field: str = setting("", "Gets the brake, from 0 to 1; negative if it is the same field.")
    throttle_gain: float = setting(3.0, "About what the full throttle gives.", "m/s^2", 0.001, 100)
    brake_gain: float = setting(8.0, "About what the full brake gives.", "m/s^2", 0.001, 100)
    throttle_curve: tuple[float, ...] | None = setting(
        None, "Pedals and the m/s^2 that they give, by turns. Unset: a straight line.", "", 0, 100
    )
    brake_curve: tuple[float, ...] | None = setting(None, "The same for the brake.", "", 0, 100)

    def __post_init__(self) -> None:
        for name in ("throttle_curve", "brake_curve"):
            with inside(name):
                PedalCurve(getattr(self, name) or (), 1.0)
        if bool(self.throttle_field) != bool(self.brake_field):
            raise InputError("name both throttle_field and brake_field; they may be the same")


@dataclass(frozen=True)
class PathInput:
    topic: str = setting("", "A path for the corridor to follow. Empty: none.")
    type: str = setting("nav_msgs/msg/Path", "That, or autoware_planning_msgs/msg/Trajectory.")
    timeout: float | None = setting(
        None, "An older path is ignored. Unset: by how often it comes.", "s", 0.01, 1e9
    )


@dataclass(frozen=True)
class TfInput:
    topic: str = setting("/tf", "Of the moving transforms, as a namespace has it. Empty: none.")
    static_topic: str = setting("/tf_static", "Of the fixed ones. Empty: none.")


@dataclass(frozen=True)
class ControllerSettings(ControlSettings):
    weights: str = setting("paper-task", "A shipped name, a path, or a weights document as JSON.")
    enabled: bool = setting(True, "Whether to send commands; ~/enable sets it too.")
    sync: Literal["stamps", "latest"] = setting(
        "stamps",
        "stamps: act on readings with one stamp. latest: on each gap, with the newest speeds.",
    )
    frame_id: str = setting("map", "Of the markers: rviz's fixed frame.")
    base_frame: str = setting(
        "", "The car's frame in TF. Empty: the Odometry's child frame, or else base_link."
    )
    episode: str = setting("", "For the trainer's own use. Leave it empty.")
    gap: GapInput = GapInput("distance", "sensor_msgs/msg/Range")
    objects: ObjectsInput = ObjectsInput()
    speed: Input = Input("speed")
    lead_speed: Input = Input("lead_speed")
    yaw_rate: Input = Input(type="sensor_msgs/msg/Imu")
    path: PathInput = PathInput()
    tf: TfInput = TfInput()
    steering: Input = Input(type="")
    speed_limit: LimitInput = LimitInput(type="geometry_msgs/msg/Twist")
    output: Output = Output()

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("gap", "speed", "output"):
            if not getattr(self, name).topic:
                raise InputError(f"{name}.topic: must not be empty")
