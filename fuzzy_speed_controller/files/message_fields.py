"""Where the usual ROS message types keep their quantities, live or in a bag."""

from typing import NamedTuple

NUMBERS = ("Float32", "Float64")  # which hold theirs in `data`


class Usual(NamedTuple):
    """The fields in which a type usually has each quantity."""

    speed: str = ""
    acceleration: str = ""
    steering: str = ""
    yaw_rate: str = ""
    sideways: str = ""  # speed


def _twist(at: str, command: bool = True) -> Usual:
    turn = f"{at}angular.z"
    return Usual(f"{at}linear.x", "", turn * command, turn, f"{at}linear.y")


USUAL = {
    "Twist": _twist(""),
    "TwistStamped": _twist("twist."),
    "Odometry": _twist("twist.twist.", command=False),
    "Imu": Usual(yaw_rate="angular_velocity.z"),
    "Accel": Usual(acceleration="linear.x"),
    "AccelStamped": Usual(acceleration="accel.linear.x"),
    "AckermannDrive": Usual("speed", "acceleration", "steering_angle"),
    "AckermannDriveStamped": Usual("drive.speed", "drive.acceleration", "drive.steering_angle"),
    "Control": Usual(
        "longitudinal.velocity", "longitudinal.acceleration", "lateral.steering_tire_angle"
    ),
    "VelocityReport": Usual("longitudinal_velocity", yaw_rate="heading_rate"),
    "CarlaEgoVehicleControl": Usual(steering="steer"),
}
