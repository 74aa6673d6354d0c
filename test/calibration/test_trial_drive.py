"""The test drive of `calibrate --drive`, in process and over DDS."""

import json
import math
import random
import signal
from pathlib import Path

import pytest
from helpers import FUZZY_SPEED
from measured_cars import Plant, misses, random_car, trial_drive

from fuzzy_speed_controller.calibration.evidence import measure
from fuzzy_speed_controller.calibration.trial import NO_ANSWER, OBSTACLE, Trial
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.world.car import CarSettings

CAR = CarSettings(0.3, 0.5, 2.0, 6.0)
SETTINGS = ControlSettings()
each_kind = pytest.mark.parametrize("kind", ["acceleration", "speed", "pedal"])


@each_kind
def test_it_shows_the_whole_car(kind):
    _, log = trial_drive(Plant(kind, CAR), SETTINGS, 200, noise=0.03)
    assert max(misses(CAR, measure([log]).car).values()) < 0.05


@each_kind
def test_any_car_stands_within_the_distance_and_short_of_an_obstacle(kind):
    for seed in range(20):
        draws = random.Random(seed)
        grade, distance = draws.uniform(-0.08, 0.02), draws.choice([8, 30, 200])
        obstacle = draws.choice([math.inf, draws.uniform(4, 60)])
        plant = Plant(kind, random_car(draws), grade=lambda _, grade=grade: grade)
        trial, _ = trial_drive(plant, SETTINGS, distance, obstacle, 0.02, seed)
        assert plant.speed < 0.2 and plant.position < min(distance, obstacle - 2)
        assert trial.ended_by == OBSTACLE or obstacle > distance


@each_kind
def test_a_speed_that_stays_at_zero_ends_it_within_the_distance(kind):
    trial, plant = Trial(SETTINGS, 200, [kind]), Plant(kind, CarSettings())
    for _ in range(400):
        plant.advance(getattr(trial.step(0.0, math.inf, math.inf, 0.1), kind), 0.1)
    assert trial.over and trial.ended_by == NO_ANSWER and plant.speed < 0.1
    assert plant.position < 200


def test_a_throttle_with_slack_is_pressed_deeper():
    plant = Plant("pedal", CAR, curve=lambda u: max(u - 0.3, 0) / 0.7 * 2 if u > 0 else 6 * u)
    found = measure([trial_drive(plant, SETTINGS, 200, noise=0.02)[1]])
    assert max(misses(CAR, found.car).values()) < 0.05


def world(ros, gap, lead_speed, **parameters):
    """Returns the messages of its speed and its gap."""
    from geometry_msgs.msg import TwistStamped
    from sensor_msgs.msg import Range

    scenario = {"duration": 600, "speed": 0, "gap": gap, "leader": {"speed": lead_speed}}
    Path("road.yaml").write_text(json.dumps(scenario | {"car": vars(CAR)}))
    heard = ros.listen(TwistStamped, "speed"), ros.listen(Range, "distance")
    ros.start("world_node", scenario="road.yaml", **parameters)
    ros.until(lambda: all(heard), "the world")
    return heard


def calibrate(ros, *words):
    return ros.spawn([*FUZZY_SPEED, "calibrate", "--drive", "--no-picture", "--json", *words])


def ended(ros, process):
    ros.until(lambda: process.poll() is not None, "the test drive's end")
    return process.returncode


def test_over_ros_it_measures_the_car_and_stops_for_an_obstacle(ros):
    speeds, gaps = world(ros, gap=110, lead_speed=0)
    assert ended(ros, process := calibrate(ros)) == 0
    data = json.loads(process.log()[process.log().index("{") :])
    assert max(misses(CAR, data["car"]).values()) < 0.05 and data["drive"]["ended_by"] == OBSTACLE
    assert speeds[-1].twist.linear.x == 0 and min(gap.range for gap in gaps) > 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_ctrl_c_or_a_closed_terminal_brings_the_car_to_rest_and_writes_nothing(ros, number):
    from geometry_msgs.msg import AccelStamped

    speeds, _ = world(ros, gap=150, lead_speed=20, mode="realtime", speed_factor=3.0)
    _silent_bridge = ros.publisher(AccelStamped, "cmd_accel")
    process, terminal = ros.spawn_on_a_terminal([*FUZZY_SPEED, "calibrate", "--drive"])
    ros.until(lambda: speeds[-1].twist.linear.x > 2, "the car to move")
    if number == signal.SIGHUP:
        terminal.close()
    else:
        process.send_signal(number)
    assert ended(ros, process) == 128 + number and not Path("my_sim.yaml").exists()
    assert speeds[-1].twist.linear.x < 0.2


def test_it_does_not_drive_beside_another_controller(ros):
    from geometry_msgs.msg import AccelStamped

    commands, theirs = ros.listen(AccelStamped, "cmd_accel"), AccelStamped()
    theirs.accel.linear.x = -0.123
    rival = ros.publisher(AccelStamped, "cmd_accel")
    ros.node.create_timer(0.1, lambda: rival.publish(theirs))
    assert ended(ros, process := calibrate(ros)) == 1
    assert "another node publishes on /cmd_accel" in process.log()
    assert commands and all(each == theirs for each in commands)
