"""Message definitions for bags that hold none, as those from before ROS 2 Iron do not."""

import os
from pathlib import Path

_HEADER = "std_msgs/Header header"
_STAMPS = "builtin_interfaces/Time stamp, builtin_interfaces/Time control_time"
_REPORT = (
    f"{_HEADER}, float32 longitudinal_velocity, float32 lateral_velocity, float32 heading_rate"
)
_UUID = "unique_identifier_msgs/UUID object_id"
_OBJECT = (
    "float32 existence_probability, ObjectClassification[] classification, "
    "{}ObjectKinematics kinematics, Shape shape"
)
_MOTION = (
    "geometry_msgs/PoseWithCovariance {0}pose_with_covariance, "
    "geometry_msgs/TwistWithCovariance {0}twist_with_covariance, "
    "geometry_msgs/AccelWithCovariance {0}acceleration_with_covariance"
)
# The fields of each type, in the order in which they are serialised.
_LAYOUTS = {
    "ackermann_msgs": {
        "AckermannDrive": (
            "float32 steering_angle, float32 steering_angle_velocity, float32 speed, "
            "float32 acceleration, float32 jerk"
        ),
        "AckermannDriveStamped": f"{_HEADER}, AckermannDrive drive",
    },
    "autoware_vehicle_msgs": {"VelocityReport": _REPORT},
    "autoware_auto_vehicle_msgs": {"VelocityReport": _REPORT},
    "autoware_control_msgs": {
        "Control": f"{_STAMPS}, Lateral lateral, Longitudinal longitudinal",
        "Lateral": (
            f"{_STAMPS}, float32 steering_tire_angle, float32 steering_tire_rotation_rate, "
            "bool is_defined_steering_tire_rotation_rate"
        ),
        "Longitudinal": (
            f"{_STAMPS}, float32 velocity, float32 acceleration, float32 jerk, "
            "bool is_defined_acceleration, bool is_defined_jerk"
        ),
    },
    "autoware_perception_msgs": {
        "PredictedObjects": f"{_HEADER}, PredictedObject[] objects",
        "PredictedObject": f"{_UUID}, {_OBJECT.format('Predicted')}",
        "PredictedObjectKinematics": (
            f"{_MOTION.format('initial_')}, PredictedPath[] predicted_paths"
        ),
        "PredictedPath": (
            "geometry_msgs/Pose[] path, builtin_interfaces/Duration time_step, float32 confidence"
        ),
        "TrackedObjects": f"{_HEADER}, TrackedObject[] objects",
        "TrackedObject": f"{_UUID}, {_OBJECT.format('Tracked')}",
        "TrackedObjectKinematics": (
            f"{_MOTION.format('')}, uint8 orientation_availability, bool is_stationary"
        ),
        "DetectedObjects": f"{_HEADER}, DetectedObject[] objects",
        "DetectedObject": _OBJECT.format("Detected"),
        "DetectedObjectKinematics": (
            "geometry_msgs/PoseWithCovariance pose_with_covariance, bool has_position_covariance, "
            "uint8 orientation_availability, geometry_msgs/TwistWithCovariance "
            "twist_with_covariance, bool has_twist, bool has_twist_covariance"
        ),
        "ObjectClassification": "uint8 label, float32 probability",
        "Shape": "uint8 type, geometry_msgs/Polygon footprint, geometry_msgs/Vector3 dimensions",
    },
    "autoware_planning_msgs": {
        "Trajectory": f"{_HEADER}, TrajectoryPoint[] points",
        "TrajectoryPoint": (
            "builtin_interfaces/Duration time_from_start, geometry_msgs/Pose pose, "
            "float32 longitudinal_velocity_mps, float32 lateral_velocity_mps, "
            "float32 acceleration_mps2, float32 heading_rate_rps, "
            "float32 front_wheel_angle_rad, float32 rear_wheel_angle_rad"
        ),
    },
}


def definition_of(type_name: str) -> str | None:
    """From a sourced ROS installation if it has the type, and else from the layouts above."""
    package, *_, name = type_name.split("/")
    if not (package.isidentifier() and name.isidentifier()):
        return None
    for prefix in filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)):
        if (path := Path(prefix, "share", package, "msg", f"{name}.msg")).is_file():
            return path.read_text(errors="replace")
    layout = _LAYOUTS.get(package, {}).get(name)
    return layout and layout.replace(", ", "\n")
