"""TF, large clouds and steering, with the real node over DDS."""

import math
import sys
import time
from importlib.util import find_spec

import numpy as np
import pytest
from helpers import FUZZY_SPEED, ROOT
from scenes import LIDARS, OWN_BODY, Box, Scene, cloud, ranges, rays

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped, Twist, TwistStamped
from nav_msgs.msg import Odometry, Path
from rclpy.qos import ReliabilityPolicy
from sensor_msgs.msg import LaserScan, PointCloud2, PointField
from visualization_msgs.msg import MarkerArray

GAZEBO = ("--params-file", ROOT / "config/sims/gazebo.yaml")
FIELDS = [PointField(name=n, offset=4 * i, datatype=7, count=1) for i, n in enumerate("xyz")]


class Robot:
    """It publishes its odometry and whatever else is in `messages`, ten times a second."""

    def __init__(self, ros, speed=0.0, **messages):
        self.ros, self._due, self._publishers = ros, 0.0, {}
        self.messages = {"odom": Odometry(child_frame_id="base_link"), **messages}
        self.messages["odom"].header.frame_id = "odom"
        self.messages["odom"].twist.twist.linear.x = speed
        self.commands = ros.listen(Twist, "cmd_vel")

    def until(self, condition, what):
        def step():
            if time.monotonic() > self._due:
                self._due = time.monotonic() + 0.1
                for topic, message in self.messages.items():
                    if topic not in self._publishers:
                        self._publishers[topic] = self.ros.publisher(type(message), topic)
                    self._publishers[topic].publish(message)
            return condition()

        return self.ros.until(step, what)


def point_cloud(points, point_step=12):
    data = np.pad(points.T, ((0, 0), (0, point_step // 4 - 3))).astype(np.float32).tobytes()
    message = PointCloud2(height=1, width=points.shape[1], fields=FIELDS, point_step=point_step)
    message.data.frombytes(data)
    return message


def start(ros, **parameters):
    return ros.start("controller_node", *GAZEBO, use_sim_time="false", **parameters)


def test_tf_places_a_turned_scan_and_a_plan_on_the_map(ros):
    if not find_spec("tf2_msgs"):
        ros.install("tf2_msgs")
    ros.said(ros.spawn([sys.executable, ROOT / "test/support/tf_publisher.py"]), "latched")
    found = ranges(Scene((Box(2),)), rays([0], range(90, 450)), height=0.5)
    scan = LaserScan(ranges=found.tolist(), angle_increment=math.radians(1), range_max=30.0)
    plan = Path(poses=[PoseStamped(), PoseStamped()])
    scan.header.frame_id, plan.header.frame_id = "laser", "map"
    plan.poses[0].pose.position.x, plan.poses[1].pose.position.x = 90.0, 150.0
    robot, node = Robot(ros, scan=scan, path=plan), start(ros)
    states = ros.listen(DiagnosticArray, "/diagnostics")
    markers = ros.listen(MarkerArray, "markers")
    robot.until(lambda: "'laser' is placed by TF" in node.log(), "the mounting")
    robot.until(lambda: "not moving: something is 2.00 m ahead" in node.log(), "the reason")
    assert "[WARN]" in next(line for line in node.log().splitlines() if "not moving" in line)
    robot.until(lambda: states[-1].status[0].message == "holding", "no complaint of the path")
    scene = {marker.ns: marker for marker in markers[-1].markers}
    assert [point.x for point in scene["tracks"].points] == pytest.approx([2], abs=0.05)
    assert len(scene["detections"].points) > 20


def test_the_frame_of_the_markers_is_put_into_tf_for_rviz(ros):
    if not find_spec("tf2_msgs"):
        ros.install("tf2_msgs")
    scan = LaserScan(ranges=[5.0] * 360, angle_increment=math.radians(1), range_max=30.0)
    robot, _ = Robot(ros, scan=scan), start(ros)

    def links():
        publishers = ros.node.get_publishers_info_by_topic("/tf_static")
        return [each.qos_profile.durability.name for each in publishers]

    markers = ros.listen(MarkerArray, "markers")
    robot.until(lambda: markers and links() == ["TRANSIENT_LOCAL"], "a latched link")


def test_a_robot_in_a_namespace_is_placed_by_its_own_tf(ros):
    if not find_spec("tf2_msgs"):
        ros.install("tf2_msgs")
    own = ["--ros-args", "-r", "/tf:=/robot1/tf", "-r", "/tf_static:=/robot1/tf_static"]
    ros.said(ros.spawn([sys.executable, ROOT / "test/support/tf_publisher.py", *own]), "latched")
    scan = LaserScan(ranges=[5.0] * 360, angle_increment=math.radians(1), range_max=30.0)
    scan.header.frame_id = "laser"
    robot = Robot(ros, **{"robot1/scan": scan})
    robot.messages["robot1/odom"] = robot.messages.pop("odom")
    preset = "--params-file", ROOT / "config/sims/nav2.yaml"
    node = ros.start("controller_node", *preset, "-r", "__ns:=/robot1")
    commands = ros.listen(Twist, "robot1/cmd_vel")
    robot.until(lambda: "'laser' is placed by TF" in node.log(), "the mounting")
    assert not commands and "speed limit" not in node.log()  # There is no goal yet.


def test_both_clouds_of_one_reading_get_through_to_the_node(ros):
    robot, clouds = Robot(ros), ros.publisher(PointCloud2, "scan")
    node = start(ros, **{"gap.type": "sensor_msgs/msg/PointCloud2"})

    def send():
        stamp = ros.node.get_clock().now().to_msg()
        for x in (50.0, 2.0, 60.0):
            message = point_cloud(np.array([[x], [0.0], [0.0]]))
            message.header.stamp = stamp
            clouds.publish(message)

    ros.node.create_timer(0.1, send)
    robot.until(lambda: "not moving: something is 2.00 m ahead" in node.log(), "the nearer part")


def test_every_large_cloud_from_a_reliable_publisher_is_answered(ros):
    message = point_cloud(np.tile(cloud(Scene((Box(30),)), LIDARS[16]), 3), point_step=48)
    assert len(message.data) > 4e6
    robot, clouds = Robot(ros), ros.publisher(PointCloud2, "scan")
    node = start(ros, timeout=10, **{"gap.type": "sensor_msgs/msg/PointCloud2"})

    def reliable(wanted):
        peers = ros.node.get_subscriptions_info_by_topic("/scan")
        kinds = [each.qos_profile.reliability == ReliabilityPolicy.RELIABLE for each in peers]
        return kinds == [wanted] and clouds.get_subscription_count()

    robot.until(lambda: reliable(True), "a reliable subscription")
    small = point_cloud(np.zeros((3, 0)))
    robot.until(lambda: robot.commands or clouds.publish(small), "a first answer")
    for _ in range(20):
        before = len(robot.commands)
        clouds.publish(message)
        robot.until(lambda n=before: len(robot.commands) > n, "an answer")
    assert "stale gap" not in node.log()  # the watchdog would have answered for a lost one
    ros.publisher(PointCloud2, "scan", best_effort=True)
    robot.until(lambda: reliable(False), "a subscription that hears both")


def test_a_slowed_twist_keeps_its_curvature_and_silent_steering_ends(ros):
    steering = Twist()
    steering.linear.x, steering.angular.z = 8.0, 0.4
    robot = Robot(ros, 2.0, scan=LaserScan(ranges=[math.inf], range_max=100.0), steering=steering)
    node = start(ros, set_speed=2)
    robot.until(lambda: robot.commands and robot.commands[-1].angular.z, "steering")
    last = robot.commands[-1]
    assert last.linear.x < 3 and last.angular.z / last.linear.x == pytest.approx(0.4 / 8)
    del robot.messages["steering"]
    robot.until(lambda: robot.commands[-1].angular.z == 0, "the steering to end")
    robot.until(lambda: "stale steering on steering" in node.log(), "the complaint")


def joystick(turn):
    order = Twist()
    order.linear.x, order.angular.z = 0.5, turn
    return order


def test_a_turn_that_a_presets_steering_topic_leaves_out_is_named(ros):
    scan = LaserScan(ranges=[math.inf], range_max=100.0)
    robot = Robot(ros, 0.5, scan=scan, joy=joystick(0.0))
    node = start(ros, **{"speed_limit.topic": "joy"})
    states = ros.listen(DiagnosticArray, "/diagnostics")
    robot.until(lambda: states and states[-1].status[0].message == "cruising", "no complaint")
    robot.messages["joy"] = joystick(0.4)
    robot.until(lambda: "set steering.topic to joy" in node.log(), "the advice")
    assert robot.commands[-1].angular.z == 0
    robot.messages["steering"] = joystick(0.1)
    robot.until(lambda: robot.commands[-1].angular.z, "steering")
    robot.until(lambda: states[-1].status[0].message == "cruising", "the complaint to end")


def test_steering_on_the_planners_topic_has_the_planners_type(ros):
    scan = LaserScan(ranges=[math.inf], range_max=100.0)
    robot = Robot(ros, 0.5, scan=scan, joy=joystick(0.4))
    stamped = {"output.type": "geometry_msgs/msg/TwistStamped", "output.topic": "stamped"}
    commands = ros.listen(TwistStamped, "stamped")
    start(ros, **{"speed_limit.topic": "joy", "steering.topic": "joy"}, **stamped)
    robot.until(lambda: commands and commands[-1].twist.linear.x > 0.1, "driving")
    last = commands[-1].twist
    assert last.angular.z / last.linear.x == pytest.approx(0.4 / 0.5)


def test_connect_says_what_it_sees_in_a_cloud_and_asks_for_its_range(ros):
    robot = Robot(ros, points=point_cloud(cloud(Scene((OWN_BODY, Box(26.35))), LIDARS[32])))
    connect = ros.spawn([*FUZZY_SPEED, "connect", "--set", "gap.offset=2.3"])
    robot.until(lambda: connect.poll() is not None, "connect")
    assert "It sees a leader 24 m ahead; the ground 1.8 m below." in connect.log()
    assert "max_range: How far" in connect.log() and "gap.offset: How" not in connect.log()
