"""Messages as a bag gives them, bags of them, and the node's driver fed with them in process."""

import cmath
import math

import numpy as np
import pytest

pytest.importorskip("rosbags", reason="needs the 'bags' extra")

from rosbags.interfaces import Nodetype
from rosbags.rosbag2 import Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.driving.driver import Driver
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.inputs.settings import ControllerSettings

STORE = get_typestore(Stores.ROS2_JAZZY)
ROAD = read_weights("road")
HEADER = "std_msgs/Header header"
POSE = "geometry_msgs/Pose"
VECTOR = "geometry_msgs/Vector3"
STAMPS = "builtin_interfaces/Time stamp;builtin_interfaces/Time control_time"
UUID = "unique_identifier_msgs/UUID"
TWIST = "geometry_msgs/Twist"
ID = f"{UUID} object_id"
KINDS = "float32 existence_probability;ObjectClassification[] classification"
# Stand-ins for other projects' types, after their sources. The object lists have every field.
FOREIGN = {
    "ackermann_msgs/AckermannDrive": "float32 a;float32 b;float32 speed;float32 c;float32 d",
    "ackermann_msgs/AckermannDriveStamped": f"{HEADER};AckermannDrive drive",
    "autoware_vehicle_msgs/VelocityReport": (
        f"{HEADER};float32 longitudinal_velocity;float32 lateral_velocity;float32 heading_rate"
    ),
    "autoware_control_msgs/Lateral": f"{STAMPS};float32 a;float32 b;bool c",
    "autoware_control_msgs/Longitudinal": (
        f"{STAMPS};float32 velocity;float32 a;float32 b;bool c;bool d"
    ),
    "autoware_control_msgs/Control": f"{STAMPS};Lateral lateral;Longitudinal longitudinal",
    **{
        f"autoware_perception_msgs/{name}": fields
        for name, fields in {
            "ObjectClassification": "uint8 label;float32 probability",
            "Shape": f"uint8 type;geometry_msgs/Polygon footprint;{VECTOR} dimensions",
            "PredictedPath": f"{POSE}[] path;builtin_interfaces/Duration step;float32 sure",
            "PredictedObjectKinematics": (
                f"{POSE}WithCovariance initial_pose_with_covariance;"
                "geometry_msgs/TwistWithCovariance initial_twist_with_covariance;"
                "geometry_msgs/AccelWithCovariance a;PredictedPath[] paths"
            ),
            "TrackedObjectKinematics": (
                f"{POSE}WithCovariance pose_with_covariance;"
                "geometry_msgs/TwistWithCovariance twist_with_covariance;"
                "geometry_msgs/AccelWithCovariance a;uint8 b;bool c"
            ),
            "DetectedObjectKinematics": (
                f"{POSE}WithCovariance pose_with_covariance;bool a;uint8 b;"
                "geometry_msgs/TwistWithCovariance twist_with_covariance;bool has_twist;bool c"
            ),
            "PredictedObject": f"{ID};{KINDS};PredictedObjectKinematics kinematics;Shape shape",
            "TrackedObject": f"{ID};{KINDS};TrackedObjectKinematics kinematics;Shape shape",
            "DetectedObject": f"{KINDS};DetectedObjectKinematics kinematics;Shape shape",
            "PredictedObjects": f"{HEADER};PredictedObject[] objects",
            "TrackedObjects": f"{HEADER};TrackedObject[] objects",
            "DetectedObjects": f"{HEADER};DetectedObject[] objects",
        }.items()
    },
    "autoware_planning_msgs/TrajectoryPoint": (
        f"builtin_interfaces/Duration time_from_start;{POSE} pose;float32 longitudinal_velocity_mps"
    ),
    "autoware_planning_msgs/Trajectory": f"{HEADER};TrajectoryPoint[] points",
    "nav2_msgs/SpeedLimit": f"{HEADER};bool percentage;float64 speed_limit",
    "jsk_recognition_msgs/Object": "int32 id;string name",
    "jsk_recognition_msgs/ObjectArray": f"{HEADER};Object[] objects",
    "sick_scan/RadarScan": f"{HEADER};sensor_msgs/PointCloud2 targets",
    "derived_object_msgs/Object": (
        f"{HEADER};uint32 id;uint8 detection_level;bool object_classified;{POSE} pose;"
        f"{TWIST} twist;geometry_msgs/Accel accel;geometry_msgs/Polygon polygon;"
        "shape_msgs/SolidPrimitive shape;uint8 classification;uint8 classification_certainty;"
        "uint32 classification_age"
    ),
    "derived_object_msgs/ObjectArray": f"{HEADER};Object[] objects",
    "vision_msgs/BoundingBox3D": f"{POSE} center;{VECTOR} size",
    "vision_msgs/ObjectHypothesis": "string class_id;float64 score",
    "vision_msgs/ObjectHypothesisWithPose": (
        f"ObjectHypothesis hypothesis;{POSE}WithCovariance pose"
    ),
    "vision_msgs/Detection3D": (
        f"{HEADER};ObjectHypothesisWithPose[] results;BoundingBox3D bbox;string id"
    ),
    "vision_msgs/Detection3DArray": f"{HEADER};Detection3D[] detections",
    "radar_msgs/RadarTrack": (
        f"{UUID} uuid;geometry_msgs/Point position;{VECTOR} velocity;{VECTOR} acceleration;"
        f"{VECTOR} size;uint16 classification;float32[6] position_covariance;"
        "float32[6] velocity_covariance;float32[6] acceleration_covariance;"
        "float32[6] size_covariance"
    ),
    "radar_msgs/RadarTracks": f"{HEADER};RadarTrack[] tracks",
    "radar_msgs/RadarReturn": (
        "float32 range;float32 azimuth;float32 elevation;float32 doppler_velocity;float32 amplitude"
    ),
    "radar_msgs/RadarScan": f"{HEADER};RadarReturn[] returns",
}
for _name, _fields in FOREIGN.items():
    STORE.register(get_types_from_msg(_fields.replace(";", "\n"), _name.replace("/", "/msg/")))


def make(name, /, **given):
    """Any message, with nested dicts for its parts. What is not given is 0 or empty."""
    name = name if "/msg/" in name else name.replace("/", "/msg/")

    def value(field, asked):
        kind, about = field
        if kind == Nodetype.BASE:
            return asked if asked is not None else "" if about[0] == "string" else 0
        if kind == Nodetype.NAME:
            return make(about, **(asked or {}))
        (inner, element), count = about
        if inner == Nodetype.NAME:
            return [make(element, **each) for each in asked or ()]
        zeros = [0] * count * (kind == Nodetype.ARRAY)
        return np.asarray(zeros if asked is None else asked, element[0])

    fields = dict(STORE.fielddefs[name][1])
    assert set(given) <= set(fields)
    return STORE.types[name](**{key: value(each, given.get(key)) for key, each in fields.items()})


def header(time, frame=""):
    sec, nanosec = divmod(round((100 + time) * 1e9), 10**9)
    return {"stamp": {"sec": sec, "nanosec": nanosec}, "frame_id": frame}


def xyz(at, z=0.0):
    return {"x": at.real, "y": at.imag, "z": z}


def turned(yaw):
    half = cmath.rect(1, yaw / 2)
    return {"z": half.imag, "w": half.real}


def pose(at=0j, yaw=0.0):
    return {"position": xyz(at), "orientation": turned(yaw)}


def odometry(time, speed, at=0j, yaw=0.0, yaw_rate=0.0, frame="odom"):
    return make(
        "nav_msgs/Odometry",
        header=header(time, frame),
        child_frame_id="base_link",
        pose={"pose": pose(at, yaw)},
        twist={"twist": {"linear": {"x": speed}, "angular": {"z": yaw_rate}}},
    )


def transform(parent, child, at=0j, rotation=None, time=0.0):
    placed = {"translation": xyz(at), "rotation": rotation or turned(0)}
    link = {"header": header(time, parent), "child_frame_id": child, "transform": placed}
    return make("tf2_msgs/TFMessage", transforms=[link])


def point_cloud(time, points, frame="lidar"):
    count, data = points.shape[1], np.ascontiguousarray(points.T, np.float32).view(np.uint8).ravel()
    fields = [{"name": n, "offset": 4 * i, "datatype": 7, "count": 1} for i, n in enumerate("xyz")]
    layout = {"height": 1, "width": count, "point_step": 12, "row_step": 12 * count}
    return make(
        "sensor_msgs/PointCloud2", header=header(time, frame), fields=fields, data=data, **layout
    )


def laser_scan(time, ranges, first=-90.0, step=0.5, frame="laser", least=0.1, most=100.0):
    angles = {"angle_min": math.radians(first), "angle_increment": math.radians(step)}
    limits = {"range_min": least, "range_max": most}
    return make(
        "sensor_msgs/LaserScan", header=header(time, frame), ranges=ranges, **angles, **limits
    )


def distance(time, value, least=0.0, most=200.0):
    return make(
        "sensor_msgs/Range", header=header(time), range=value, min_range=least, max_range=most
    )


def path(time, points, frame="odom"):
    poses = [{"pose": pose(each)} for each in points]
    return make("nav_msgs/Path", header=header(time, frame), poses=poses)


def write_bag(folder, steps):
    """`steps` are ten a second, each a dict of messages by topic."""
    with Writer(folder, version=9) as bag:
        connections = {}
        for number, step in enumerate(steps):
            for topic, message in step.items():
                name = message.__msgtype__
                if topic not in connections:
                    connections[topic] = bag.add_connection(topic, name, typestore=STORE)
                data = STORE.serialize_cdr(message, name)
                bag.write(connections[topic], 10**18 + number * 10**8, data)
    return folder


class Rig:
    """The speed is on `odom` and the gap on `gap`. The first step's messages give the types."""

    def __init__(self, weights=ROAD, **parameters):
        self._weights, self._parameters, self.driver, self.time = weights, parameters, None, 0.0

    def start(self, messages):
        def example(topic, _):
            if topic not in messages:
                raise InputError("absent")
            return messages[topic][0] if isinstance(messages[topic], list) else messages[topic]

        usual = {"speed.topic": "odom", "speed.type": "nav_msgs/Odometry", "gap.topic": "gap"}
        usual |= {
            "lead_speed.topic": "",
            "sync": "latest",
            "path.topic": "path" * ("path" in messages),
        }
        settings = change(ControllerSettings(), usual | self._parameters)
        self.driver = Driver(settings, self._weights, example)

    def step(self, messages, dt=0.1):
        """The commanded acceleration. A topic may have a list of messages."""
        if not self.driver:
            self.start(messages)
        sources, command = {source.topic: source for source in self.driver.inputs.sources}, None
        for topic in sorted(messages, key=lambda topic: topic == "gap"):
            sent = messages[topic]
            for message in sent if isinstance(sent, list) else [sent]:
                command = self.driver.take(sources[topic], message, self.time)
        command = self.driver.watch(self.time) or command
        self.time += dt
        return command and command.acceleration

    @property
    def decision(self):
        return self.driver.follower.decision

    @property
    def seen(self):
        return self.driver.latest.reading.gap

    @property
    def complaints(self):
        return "; ".join(self.driver.complaints(self.time - 0.1))
