import json
import math
import re
import signal
import statistics
import sys
import time

import pytest
import yaml
from helpers import ROOT

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import AccelStamped, PoseStamped, Twist, TwistStamped
from nav_msgs.msg import Odometry, Path
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Joy, LaserScan, Range
from std_msgs.msg import Float32, Float64
from std_srvs.srv import SetBool
from visualization_msgs.msg import MarkerArray

from fuzzy_speed_controller.inputs.messages import set_stamp
from fuzzy_speed_controller.ros.launching.bringup import FOLLOW
from fuzzy_speed_controller.ros.views.diagnostics import STARTING_UP
from fuzzy_speed_controller.ros.views.viewers import viewers

GAZEBO = ("--params-file", ROOT / "config/sims/gazebo.yaml")


def launch(ros, plan):
    return [ros.start(each.executable, *each.arguments()[1:]) for each in plan]


class Gazebo:
    """A best-effort 5 Hz scan beside 250 Hz odometry, on a clock that the test moves."""

    def __init__(self, ros, prefix=""):
        self.ros, self.now = ros, 1000.0
        self.commands = ros.listen(Twist, f"{prefix}cmd_vel")
        self.diagnostics = ros.listen(DiagnosticArray, "/diagnostics")
        self.clock = ros.publisher(Clock, "/clock")
        self.odom = ros.publisher(Odometry, f"{prefix}odom", best_effort=True)
        self.scan = ros.publisher(LaserScan, f"{prefix}scan", best_effort=True)

    def advance(self, gap=math.inf, speed=10.0):
        odom, tick = Odometry(), Clock()
        odom.twist.twist.linear.x = speed
        for _ in range(50):
            self.now += 0.004
            self.odom.publish(odom)
        set_stamp(tick.clock, round(self.now * 1e9))
        self.clock.publish(tick)
        if gap is not None:
            scan = LaserScan(ranges=[gap], range_max=100.0)
            scan.header.stamp = tick.clock
            self.scan.publish(scan)

    def run_until(self, condition, what, **readings):
        due = [0.0]

        def step():
            if time.monotonic() > due[0]:  # five times real time
                due[0] = time.monotonic() + 0.04
                self.advance(**readings)
            return condition()

        self.ros.until(step, what)

    def states(self):
        return [each.status[0].message for each in self.diagnostics]

    def answers(self, count, **readings):
        goal = len(self.commands) + count
        self.run_until(lambda: len(self.commands) >= goal, "commands", **readings)


def test_a_clock_that_races_pauses_and_jumps_back_then_a_dead_scan(ros):
    ros.start("controller_node", "-r", "__ns:=/a/b", *GAZEBO, set_speed=20, max_braking=8)
    sim = Gazebo(ros, "/a/b/")
    sim.answers(15)
    assert ros.get("/a/b/controller_node", "set_speed") == 20.0
    sim.diagnostics.clear()
    ros.until(lambda: len(sim.diagnostics) >= 4, "two seconds of pause")
    sim.now = 5.0
    sim.answers(15)
    assert not any("stopping" in state for state in sim.states())
    assert all(10 < command.linear.x <= 14 for command in sim.commands[-25:])
    sim.run_until(lambda: "stopping: stale gap" in sim.states(), "the watchdog", gap=None)
    sim.run_until(lambda: sim.commands[-1].linear.x < 9, "braking", gap=None)
    sim.run_until(lambda: sim.states()[-1] == "cruising", "driving again")


def test_bad_weights_are_refused_and_the_car_drives_on(ros, tmp_path):
    ros.start("controller_node", *GAZEBO)
    sim, text = Gazebo(ros), (ROOT / "config/weights/road.yaml").read_text()
    sim.answers(3)
    for reason, bad in {
        "cut short": "".join(text.splitlines(keepends=True)[:-2]),
        "finite": re.sub(r"weight: [^}]*}\n$", "weight: .inf}", text),
        "newer release": text.replace("format_version: 1", "format_version: 2"),
        "unknown input": text.replace("when: {gap:", "when: {distance:"),
        "switch off the guard": (ROOT / "config/weights/paper-task.yaml").read_text(),
    }.items():
        (tmp_path / "bad.yaml").write_text(bad)
        result = ros.set("controller_node", weights=str(tmp_path / "bad.yaml"), time_gap=2)
        assert not result.successful and reason in result.reason
    assert [ros.get("controller_node", key) for key in ("weights", "time_gap")] == ["road", 1.5]
    sim.answers(3)
    assert sim.commands[-1].linear.x > 10


def test_wild_readings_never_give_a_wild_command(ros):
    node, sim = ros.start("controller_node", *GAZEBO), Gazebo(ros)
    for wild in (math.nan, math.inf, -math.inf, -7.0, 1e30):
        sim.answers(3, gap=wild)
        sim.answers(3, speed=wild)
    assert node.poll() is None and all(0 <= each.linear.x <= 30 for each in sim.commands)


def test_impossible_times_are_survived(ros):
    node, sim = ros.start("controller_node", *GAZEBO, sync="stamps"), Gazebo(ros)
    odom, scan = Odometry(), LaserScan(ranges=[50.0], range_max=100.0)
    for sec, nanosec in ((-5, 0), (2**31 - 1, 2**32 - 1), (7, 0)):
        odom.header.stamp = scan.header.stamp = Time(sec=sec, nanosec=nanosec)
        goal = len(sim.commands) + 10

        def answered(goal=goal):
            sim.clock.publish(Clock(clock=odom.header.stamp))
            sim.odom.publish(odom)
            sim.scan.publish(scan)
            return len(sim.commands) > goal and "ignoring an impossible /clock" in node.log()

        ros.until(answered, "commands", 30)
    assert node.poll() is None and all(0 <= each.linear.x <= 30 for each in sim.commands)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_it_sends_a_stop_when_disabled_and_before_it_exits(ros, ending):
    node, sim = ros.start("controller_node", *GAZEBO), Gazebo(ros)
    sim.answers(3)
    assert ros.call(SetBool, "controller_node/enable", data=False).success
    sim.run_until(lambda: sim.states().count("disabled") > 1, "the state 'disabled'")
    assert sim.commands[-1].linear.x == 0 < sim.commands[-2].linear.x
    assert ros.call(SetBool, "controller_node/enable", data=True).success
    sim.answers(3)
    node.send_signal(ending)
    ros.until(lambda: sim.commands[-1].linear.x == 0, "the last stop")
    assert node.wait(10) == 0


def test_it_says_what_it_is_waiting_for(ros):
    node = ros.start("controller_node", *GAZEBO)
    ros.publisher(Float32, "odom")
    ros.listen(Twist, "cmd_vel", QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL))
    for words in ("no publisher on /scan", "wrong type on /odom", "incompatible QoS", "no /clock"):
        ros.said(node, words)


@pytest.mark.slow
def test_nodes_that_start_10_s_apart_wait_and_say_for_what(ros):
    trainer = ros.start("trainer_node", max_passes=1, out="run")
    ros.said(trainer, "waiting for the service /world/reset")
    world = ros.start("world_node")
    # The world repeats itself every 10 s.
    ros.until(lambda: world.log().count("waiting for a command on /cmd_accel") > 1, "10 s")
    ros.said(trainer, "waiting for the service /controller_node")
    ros.start("controller_node")
    ros.said(trainer, "Strongest rules")


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"time_gapp": 2}, "the nearest is 'time_gap'"),
        ({"time_gap": -1}, "time_gap: expected 1 to 2.5 s"),
        ({"band": [10, 0]}, "l1 (10) must be below l2 (0)"),
        ({"output.speed_field": "accel.lineer.x"}, "the nearest is 'linear'"),
        ({"gap.topic": "no spaces"}, "topic name"),
    ],
)
def test_a_bad_parameter_stops_the_node_by_name(ros, parameters, message):
    node = ros.start("controller_node", **parameters)
    assert node.wait(60) == 2 and message in node.log()


def test_two_controllers_in_two_namespaces_drive_a_platoon(ros, tmp_path):
    (tmp_path / "two.yaml").write_text("{followers: 2, gap: 70, sensor: {gap_noise: 0.05}}")
    (tmp_path / "p.yaml").write_text("/**: {ros__parameters: {mode: lockstep, time_gap: 2}}")
    plan = FOLLOW.plan({"scenario": "two.yaml", "params_file": "p.yaml", "namespace": "row"})
    assert [each.namespace for each in plan] == ["row", "row", "row/car2"]
    gaps = [ros.listen(Range, topic, 1) for topic in ("/row/distance", "/row/car2/distance")]
    launch(ros, plan)
    ros.until(lambda: all(each and each[-1].header.stamp.sec > 80 for each in gaps), "70 s")
    assert [each[-1].range for each in gaps] == pytest.approx([43.5, 43.5], abs=0.5)


def test_the_world_survives_wild_commands(ros):
    world = ros.start("world_node", scenario="stop-and-go")
    speeds, commands = ros.listen(TwistStamped, "speed"), ros.publisher(AccelStamped, "cmd_accel")
    ros.until(lambda: speeds and commands.get_subscription_count(), "the world")
    for wild in (math.nan, math.inf, 1e300, -1e300, 0.0, 0.0, 0.0):
        command = AccelStamped()
        command.accel.linear.x = wild
        commands.publish(command)
    ros.until(lambda: speeds[-1].header.stamp.nanosec == 700_000_000, "seven steps")
    assert world.poll() is None and all(13 < each.twist.linear.x < 15 for each in speeds)


def test_all_that_the_rviz_and_rqt_files_name_is_published(ros):
    given = {"weights": "road", "namespace": "car", "rviz": "true", "plot": "true"}
    rviz_file, rqt_file = (
        command[-1] for _, command in viewers(given, FOLLOW.plan(given)[1].settings)
    )
    with open(rviz_file) as rviz, open(rqt_file) as rqt:
        manager, perspective = yaml.safe_load(rviz)["Visualization Manager"], json.load(rqt)
    [display] = manager["Displays"]
    markers = ros.listen(MarkerArray, f"/car/{display['Topic']['Value']}")
    paths = re.findall(r"'(/[\w/]+)/(\w+)'", json.dumps(perspective))
    assert len(paths) == 5
    plots = [
        (ros.listen(Float64, t), field) for t, field in [*paths, ("/car/plot/rule_11", "data")]
    ]
    launch(ros, FOLLOW.plan(given))
    ros.until(lambda: markers and all(heard for heard, _ in plots), "every topic")
    assert all(math.isfinite(getattr(heard[0], field)) for heard, field in plots)
    scene = {marker.ns: marker for marker in markers[0].markers}
    assert {each.header.frame_id for each in scene.values()} == {
        manager["Global Options"]["Fixed Frame"]
    }
    assert scene["leader"].pose.position.x == pytest.approx(24.5 + 2.25, abs=3)
    assert scene["speed"].text.endswith("m/s")
    assert scene["gap"].text.startswith("gap 2")
    assert len(set(re.findall(r"dock_widget_title.*?'.*? \((.*?)\)'", json.dumps(perspective)))) > 1
    assert scene["strongest rule"].text == "steady at the target gap"
    assert all(marker.lifetime.sec == 1 for marker in scene.values())


def test_rqt_is_held_back_until_its_topics_are_discovered(ros):
    code = "from fuzzy_speed_controller.ros.views.rqt import wait_for_plots as wait; "
    code += "print(wait().get_topic_names_and_types())"
    waiter = ros.spawn([sys.executable, "-uc", code, "--ros-args", "-r", "__ns:=/car"])
    ros.said(waiter, "waiting for /car/plot/gap")
    ros.start("controller_node", "-r", "__ns:=/car")
    ros.said(waiter, "/rosout")
    assert all(f"'/car/plot/{name}'" in waiter.log() for name in ("gap", "speed", "command"))


def lockstep(ros, tmp_path, scenario, **given):
    (tmp_path / "s.yaml").write_text(scenario)
    (tmp_path / "p.yaml").write_text("/**: {ros__parameters: {mode: lockstep}}")
    heard = ros.listen(Range, "distance", 5000), ros.listen(DiagnosticArray, "/diagnostics")
    world, controller = FOLLOW.plan({"scenario": "s.yaml", "params_file": "p.yaml", **given})
    launch(ros, [controller])
    ros.until(lambda: heard[1], "diagnostics")  # the whole drive may be over within a second
    launch(ros, [world])
    return heard


def test_a_rough_sensor_does_not_hide_a_braking_leader(ros, tmp_path):
    scenario = "leader: {events: [{at: 5, do: speed, speed: 0, rate: 3}]}"
    gaps, diagnostics = lockstep(ros, tmp_path, scenario, sensor="rough")
    ros.until(lambda: gaps and gaps[-1].header.stamp.sec > 60, "50 s")
    assert 2 < statistics.median(each.range for each in gaps[-50:]) < 5
    ros.until(lambda: any("remembered, not seen" in d.status[0].message for d in diagnostics), "it")


def test_the_ranges_that_a_message_states_are_heeded(ros, tmp_path):
    scenario = "{speed: 15, gap: 900, leader: {speed: 0}, sensor: {range: 60, min_range: 5}}"
    _, diagnostics = lockstep(ros, tmp_path, scenario)

    def said(words):
        return lambda: diagnostics and words in diagnostics[-1].status[0].message

    ros.until(said("holding: leader remembered in the blind zone"), "the hold")
    assert "sight" in {pair.value for each in diagnostics for pair in each.status[0].values}
    for enabled in (False, True):  # which releases the hold
        assert ros.call(SetBool, "controller_node/enable", data=enabled).success
    ros.until(said("cruising"), "driving on")


def test_it_warns_when_nobody_hears_the_command_and_when_another_publishes_it(ros):
    node = ros.start("controller_node", *GAZEBO)
    ros.said(node, "nobody subscribes to /cmd_vel")
    rival = ros.publisher(Twist, "cmd_vel")
    ros.node.create_timer(0.1, lambda: rival.publish(Twist()))
    ros.said(node, "probe also publishes /cmd_vel")


def test_a_bridge_that_carries_the_command_both_ways_is_no_rival(ros):
    _silent_bridge = ros.publisher(Twist, "cmd_vel")
    node, sim = ros.start("controller_node", *GAZEBO), Gazebo(ros)
    sim.run_until(lambda: ros.node.count_subscribers("cmd_vel") == 2, "it to listen for a rival")
    sim.answers(100)
    assert "also publishes" not in node.log()


def test_a_path_that_was_latched_earlier_is_heard_and_its_frame_checked(ros):
    latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    path = Path(poses=[PoseStamped(), PoseStamped()])
    path.header.frame_id, path.poses[1].pose.position.y = "map", 50.0
    ros.node.create_publisher(Path, "path", latched).publish(path)
    node, sim = ros.start("controller_node", *GAZEBO), Gazebo(ros)
    # The double's pose never moves, which at any other speed would be the complaint.
    sim.run_until(lambda: "ignoring the path: we are not on it" in node.log(), "that", speed=0.0)


def test_two_pedals_in_the_elements_of_a_list(ros):
    fields = {"output.throttle_field": '"axes[0]"', "output.brake_field": '"axes[2]"'}
    output = {"output.topic": "joy", "output.type": "sensor_msgs/msg/Joy", **fields}
    output["steering.topic"] = '""'
    ros.start("controller_node", *GAZEBO, **output)
    sim, heard = Gazebo(ros), ros.listen(Joy, "joy")
    sim.run_until(
        lambda: heard and heard[-1].axes[0] > 0 == heard[-1].axes[2], "throttle", speed=1.0
    )
    sim.run_until(lambda: list(heard[-1].axes) == [0, 0, 1], "the full brake", gap=3.0, speed=9.0)


def test_a_node_that_is_enabled_late_gets_time_for_its_first_reading_before_it_warns(ros):
    node = ros.start("controller_node", weights="road", enabled=False)
    beats = ros.listen(DiagnosticArray, "/diagnostics")  # two a second
    ros.until(lambda: len(beats) > 2 * STARTING_UP + 1, "the end of the start-up")
    assert ros.call(SetBool, "controller_node/enable", data=True).success
    ros.said(node, "[WARN]")
    first, *_, last = (line for line in node.log().splitlines() if "waiting" in line)
    assert "[INFO]" in first and "[WARN]" in last
