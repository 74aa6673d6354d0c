"""Another node's ceiling on our speed: a planner's Twist, Nav2's SpeedLimit or any number."""

import math
from functools import partial

import numpy as np
import pytest
from helpers import ROOT, cli
from messages import Rig, distance, make, odometry, write_bag

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER_ALONE
from fuzzy_speed_controller.world.car import Car, CarSettings

ROBOT = {"width": 0.4, "top_speed": 1.0, "output.type": "geometry_msgs/msg/Twist"}


def twist(speed):
    return make("geometry_msgs/Twist", linear={"x": speed})


def number(value):
    return make("std_msgs/Float64", data=value)


def nav2(value, percent=False):
    return make("nav2_msgs/SpeedLimit", speed_limit=value, percentage=percent)


class Limited(Rig):
    """A robot's base takes the speed that it is sent, and a car the acceleration."""

    def __init__(self, speed=0.0, **parameters):
        super().__init__(**parameters, **{"speed_limit.topic": "limit"})
        self.car, self.x, self.gap = Car(CarSettings(), 0.1, speed, 0), 0.0, math.inf
        self._is_a_base = "output.type" in parameters

    def run(self, seconds, limit, once=False):
        """The speeds and the commands."""
        rows = []
        for step in range(round(10 * seconds)):
            sent = {"limit": limit} if limit and not (once and step) else {}
            speed = odometry(self.time, self.car.speed, self.x)
            command = self.step({"odom": speed, "gap": distance(self.time, self.gap), **sent})
            if self._is_a_base:
                self.car.speed = self.driver.command.speed
            way = self.car.speed * 0.1 if self._is_a_base else self.car.advance(command)
            self.x, self.gap = self.x + way, self.gap - way
            rows.append((self.car.speed, command))
        return np.array(rows).T


def test_a_planners_speed_is_passed_on_and_a_stop_is_obeyed_at_once():
    robot = Limited(**ROBOT)
    speeds, _ = robot.run(10, twist(0.4))
    assert speeds.max() <= 0.4 and speeds[15:] == pytest.approx(0.4)
    assert robot.decision.status.limiter == "speed limit" and not robot.complaints
    assert not robot.run(10, twist(0.0))[0].any()
    assert robot.decision.status[:3] == ("holding", "", "speed limit")
    assert robot.run(10, twist(5.0))[0][-1] == pytest.approx(1.0, abs=0.01)
    assert robot.decision.status.limiter == ""


def test_a_planner_cannot_drive_into_an_obstacle_but_can_back_away_from_it():
    robot = Limited(**ROBOT)
    robot.gap = 4.0
    assert robot.run(20, twist(1.0))[0][-1] == 0 and 0.05 < robot.gap < 0.15
    assert robot.run(3, twist(-0.3))[0] == pytest.approx(-0.3) and "reversing" in robot.complaints
    assert robot.run(0.5, twist(-9.0))[0].min() == -1.0
    speeds, _ = robot.run(20, twist(1.0))
    assert speeds.min() == 0 and 0.05 < robot.gap < 0.15


@pytest.mark.parametrize("speed", [0.5, -0.5])
def test_a_twist_that_goes_stale_stops_the_robot_until_it_comes_again(speed):
    robot = Limited(**ROBOT)
    for _ in range(3):  # however seldom it has come
        robot.run(3, twist(speed), once=True)
    robot.run(0.1, twist(speed))
    assert not robot.run(3, None)[0][6:].any() and "stale speed limit" in robot.complaints
    assert robot.run(3, twist(speed))[0][-1] == pytest.approx(speed)


def test_a_planner_that_falls_silent_after_a_stop_is_no_fault():
    robot = Limited(**ROBOT)
    robot.run(1, twist(0.5)), robot.run(0.1, twist(0.0)), robot.run(2, None)
    assert not robot.complaints and not robot.driver.is_idle(robot.time)
    robot.run(1, None)
    assert not robot.complaints and robot.driver.is_idle(robot.time)


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_a_twist_that_is_no_number_is_a_stop(bad):
    robot = Limited(**ROBOT)
    robot.run(3, twist(0.5))
    assert not robot.run(1, twist(bad))[0].any() and "invalid speed limit" in robot.complaints


@pytest.mark.parametrize("scale", [1, 0.1])
@pytest.mark.parametrize(("kind", "share"), [(number, 0.5), (number, 0), (twist, 0), (twist, -1)])
def test_a_car_comes_down_to_a_limit_and_back_within_comfort(scale, kind, share):
    top = 25 * scale
    car = Limited(top, scale=scale, set_speed=top, max_braking=8)
    car.run(1, kind(99.0))
    speeds, down = car.run(15, kind(share * top))
    limit = max(share * top, 0)
    assert (
        speeds[120:] == pytest.approx(limit, abs=0.02 * top) and speeds.min() > limit - 0.05 * top
    )
    speeds, up = car.run(25, kind(99.0))
    assert speeds[-1] == pytest.approx(top, rel=0.03)
    assert down.min() >= -5 and np.abs(np.diff([0, *down, *up])).max() < 0.501


def test_nav2s_limit_holds_until_the_next_may_be_in_percent_and_is_lifted_by_0():
    robot = Limited(**ROBOT)
    for limit, speed in [(nav2(0.3), 0.3), (nav2(60.0, True), 0.6), (nav2(math.nan), 0.6)]:
        assert robot.run(10, limit, once=True)[0][-1] == pytest.approx(speed, abs=0.01)
    assert "it is ignored" in robot.complaints
    assert robot.run(10, nav2(0.0, True), once=True)[0][-1] == pytest.approx(1.0, abs=0.01)


def test_our_own_command_cannot_be_the_limit():
    with pytest.raises(InputError, match="speed_limit: topic: must differ"):
        Limited(**{"output.topic": "/limit"}).run(1, twist(1.0))


def test_replay_says_when_the_limit_binds_and_when_it_is_stale(tmp_path):
    steps = [
        {"/odom": odometry(t, 0.3, 0.3 * t), "/range": distance(t, math.inf)}
        | ({"/cmd_vel_in": twist(0.3)} if 0.5 < t < 3 else {})
        for t in np.arange(0, 4, 0.1)
    ]
    bag = write_bag(tmp_path / "bag", steps)
    frames = cli("replay", bag, "--sim", "nav2", "--no-picture", "--json").data["frames"]
    assert "no speed limit yet" in frames[2]["reason"] and "stale speed" in frames[-1]["reason"]
    assert (frames[28]["limiter"], frames[28]["reason"]) == ("speed limit", "")


@pytest.mark.parametrize("planner", ["Twist", "TwistStamped"], ids=["jazzy", "kilted"])
def test_the_node_sits_behind_an_unchanged_nav2_and_stamps_for_the_base(ros, planner):
    from geometry_msgs import msg
    from nav_msgs.msg import Odometry
    from sensor_msgs.msg import LaserScan

    chain = {"speed_limit.topic": "cmd_vel", "speed_limit.type": f"geometry_msgs/msg/{planner}"}
    chain |= {"output.topic": "cmd_vel_safe", "output.type": "geometry_msgs/msg/TwistStamped"}
    [process] = CONTROLLER_ALONE.plan({"sim": "nav2", **chain})
    node = ros.start("controller_node", *process.arguments()[1:])
    order, heard = getattr(msg, planner)(), ros.listen(msg.TwistStamped, "cmd_vel_safe")
    getattr(order, "twist", order).angular.z = 0.7
    scan = LaserScan(angle_min=-0.2, angle_increment=0.02, range_max=8.0, ranges=[3.0] * 21)
    for topic, message in {"odom": Odometry(), "scan": scan, "cmd_vel": order}.items():
        ros.node.create_timer(0.05, partial(ros.publisher(type(message), topic).publish, message))
    ros.until(lambda: sum(each.twist.angular.z == 0.7 for each in heard) > 170, "a long turn")
    assert heard[-1].header.stamp.sec > 0 and "not moving" not in node.log()


def test_the_nav2_preset_sits_between_a_planner_and_the_base(ros):
    from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
    from geometry_msgs.msg import Twist, Vector3
    from nav_msgs.msg import Odometry
    from sensor_msgs.msg import LaserScan

    preset = "--params-file", ROOT / "config/sims/nav2.yaml"
    node = ros.start("controller_node", *preset, "-p", "controller_node:gap.offset:=0.05")
    heard, odom = ros.listen(Twist, "cmd_vel"), Odometry()
    scan = LaserScan(angle_min=-0.2, angle_increment=0.02, range_min=0.02, range_max=8.0)
    topics = {"odom": Odometry, "scan": LaserScan, "cmd_vel_in": Twist}
    odoms, scans, orders = (ros.publisher(kind, name) for name, kind in topics.items())
    now = {}

    def tick():
        odom.twist.twist.linear.x = heard[-1].linear.x if heard else 0.0
        scan.ranges = [now["gap"]] * 21
        odoms.publish(odom), scans.publish(scan)
        if order := now["order"]:
            orders.publish(Twist(linear=Vector3(x=order[0]), angular=Vector3(z=order[1])))

    def expect(order, sent, gap=math.inf):
        now.update(order=order, gap=gap)
        count = len(heard) + 6

        def last():
            return [(each.linear.x, each.angular.z) for each in heard[count:][-3:]]

        ros.until(lambda: last() == [pytest.approx(sent, abs=0.01)] * 3, f"{sent} for {order}", 30)

    ros.node.create_timer(0.05, tick)
    expect((0.1, 0.2), (0.1, 0.2))
    expect((0.0, 0.0), (0.0, 0.0))
    expect((-0.2, 0.4), (-0.2, 0.4))
    expect((-1.0, 0.4), (-0.5, 0.2))  # held to the top speed, on the same curve
    expect((0.0, 1.0), (0.0, 1.0))
    expect((0.5, 0.5), (0.0, 0.0), gap=0.105)
    expect((0.05, 1.0), (0.0, 1.0), gap=0.105)  # it may turn away
    expect(None, (0.0, 0.0), gap=0.105)
    ros.said(node, "stale speed limit on cmd_vel_in")

    diagnoses = ros.listen(DiagnosticArray, "/diagnostics")

    def idle():
        return [each for each in diagnoses if each.status[0].message == "waiting"]

    ros.until(idle, "the node to fall silent", 30)
    sent = len(heard)
    ros.until(lambda: len(idle()) > 3, "a second more", 30)
    assert len(heard) <= sent + 1 and idle()[-1].status[0].level == DiagnosticStatus.OK
    expect((0.1, 0.2), (0.1, 0.2))
