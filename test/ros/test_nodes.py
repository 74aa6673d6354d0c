import json
import time

import pytest

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from geometry_msgs.msg import AccelStamped, TwistStamped
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range
from std_srvs.srv import Trigger

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.inputs.messages import SECOND, nanoseconds, set_stamp


def stamps(messages):
    return [nanoseconds(message.header.stamp) for message in messages]


def test_the_world_steps_once_for_each_current_command(ros):
    ros.start("world_node")
    gaps, commands = ros.listen(Range, "distance"), ros.publisher(AccelStamped, "cmd_accel")
    assert ros.set("world_node", gap=80, speed=10, lead_speed=12.0).successful
    start = json.loads(ros.call(Trigger, "world/reset").message)["start"]
    ros.until(lambda: start in stamps(gaps) and commands.get_subscription_count(), "the reset")
    for stamp, value in ((start - SECOND, -2.0), (start, 1.0), (start, -2.0), (0, 0.0)):
        command = AccelStamped()
        set_stamp(command.header.stamp, stamp)
        command.accel.linear.x = value
        commands.publish(command)
    ros.until(lambda: stamps(gaps).count(start + 2 * SECOND) > 1, "a repeated observation")
    after = dict(zip(stamps(gaps), [gap.range for gap in gaps], strict=True))
    assert [gap for stamp, gap in after.items() if stamp >= start] == [80, 81, 82]


def test_in_real_time_the_world_never_outruns_its_pace(ros):
    began = time.monotonic()
    ros.start("world_node", mode="realtime", speed_factor=20)
    ticks = ros.listen(Clock, "/clock")
    ros.until(lambda: len(ticks) > 40, "forty steps without any command")
    assert ticks[-1].clock.sec - ticks[0].clock.sec <= 20 * (time.monotonic() - began)


def test_the_controller_follows_into_the_band_in_a_namespace(ros, solved_run):
    gaps = ros.listen(Range, "/car/distance")
    ros.start("world_node", "-r", "__ns:=/car")
    node = ros.start("controller_node", "-r", "__ns:=/car", weights=solved_run[0], band=[10, 15])
    ros.until(lambda: gaps and gaps[-1].header.stamp.sec > 150, "150 simulated seconds")
    assert 10 <= gaps[-1].range <= 15 and "frozen" not in node.log()


class Sensors:
    def __init__(self, ros):
        self.ros, self.commands = ros, ros.listen(AccelStamped, "cmd_accel")
        kinds = {"distance": Range, "speed": TwistStamped, "lead_speed": TwistStamped}
        self.publishers = {topic: ros.publisher(kind, topic) for topic, kind in kinds.items()}

    def are_heard_reliably(self):
        """The node subscribes anew once it knows the publishers, and may lose a message then."""
        for topic, publisher in self.publishers.items():
            listeners = self.ros.node.get_subscriptions_info_by_topic(f"/{topic}")
            kinds = [each.qos_profile.reliability.name for each in listeners]
            if kinds != ["RELIABLE"] or publisher.get_subscription_count() != 1:
                return False
        return True

    def send(self, second, **values):
        for topic, value in values.items():
            message = self.publishers[topic].msg_type()
            set_stamp(message.header.stamp, round(second * SECOND))
            if topic == "distance":
                message.range, message.max_range = float(value), 500.0
            else:
                message.twist.linear.x = float(value)
            self.publishers[topic].publish(message)

    def answer(self, second, **values):
        def answered():
            self.send(second, **values)
            found = dict(zip(stamps(self.commands), self.commands, strict=True))
            return found.get(round(second * SECOND))

        return self.ros.until(answered, "a command").accel.linear.x


def test_only_readings_with_one_stamp_make_an_observation(ros, solved_run):
    ros.start("controller_node", weights=solved_run[0])
    sensors, twin = Sensors(ros), Controller.load(solved_run[0])
    ros.until(sensors.are_heard_reliably, "reliable subscriptions")
    assert sensors.answer(1, distance=50, speed=9, lead_speed=10) == twin.step(50, 9, 10, 1)
    sensors.send(2, distance=5)
    sensors.send(3, speed=30, lead_speed=0)
    sensors.send(4, speed=10)
    assert sensors.answer(4, distance=40, lead_speed=12) == twin.step(40, 10, 12, 3)
    assert set(stamps(sensors.commands)) == {SECOND, 4 * SECOND}


def test_settings_change_all_or_nothing(ros, solved_run, tmp_path):
    ros.start("controller_node", weights=solved_run[0])
    sensors, seen = Sensors(ros), {"distance": 25, "speed": 10, "lead_speed": 10}
    before = sensors.answer(1, **seen)
    cut = tmp_path / "cut.yaml"
    cut.write_text((solved_run[0] / "weights.yaml").read_text()[:-200])
    for bad, reason in (
        ({"band": [10, 15], "weights": str(cut)}, "cut.yaml"),
        ({"band": [10, 15], "wieghts": "x"}, "the nearest is 'weights'"),
        ({"band": [15, 10]}, "must be below l2"),
    ):
        result = ros.set("controller_node", **bad)
        assert not result.successful and reason in result.reason
    assert list(ros.get("controller_node", "band")) == [30, 45]
    assert sensors.answer(2, **seen) == before < 0
    assert ros.set("controller_node", band=[10, 15]).successful
    assert sensors.answer(3, **seen) > 0
