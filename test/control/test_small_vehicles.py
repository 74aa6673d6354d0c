"""A width and a top speed describe a small vehicle, in Python, in `connect` and in `replay`."""

import math
import os
import pty
import subprocess

import numpy as np
import pytest
import scenes
from helpers import FUZZY_SPEED, cli, environment
from messages import Rig, laser_scan, odometry, point_cloud, write_bag
from short_drive import drive, jerk, stopping

from fuzzy_speed_controller import Controller, Obstacle
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.cli.connect import _preset_text
from fuzzy_speed_controller.files.parameter_file import read_parameters
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.perception.detection import Sight
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER_ALONE
from fuzzy_speed_controller.tools import first_look
from fuzzy_speed_controller.tools.topic_guesses import Topic, candidates
from fuzzy_speed_controller.world.car import Car, CarSettings

BEAMS = np.exp(1j * np.radians(np.arange(-90, 90.1, 0.5)))
MODEL = {"scale": 0.1, "set_speed": 3.0}


def scan_of(time, posts, radius=0.06):
    ranges = np.full(len(BEAMS), math.inf)
    for post in posts:
        seen = post / BEAMS
        hit = (abs(seen.imag) < radius) & (seen.real > 0)
        depth = np.sqrt(np.maximum(radius**2 - seen.imag**2, 0))
        ranges = np.where(hit, np.minimum(ranges, seen.real - depth), ranges)
    return laser_scan(time, ranges, most=10.0)


@pytest.mark.parametrize(
    ("given", "scale", "corridor"),
    [
        ({}, 1, 2),
        ({"top_speed": 1}, 1, 2),
        ({"scale": 0.1}, 0.1, 0.2),
        ({"width": 0.36, "top_speed": 1}, 0.2, 0.66),
        ({"width": 0.36, "top_speed": 12}, 0.3, 0.66),
        ({"width": 0.36, "scale": 1}, 1, 0.66),
        ({"width": 2.5}, 1, 2.8),
    ],
)
def test_the_scale_and_the_corridor_follow_unless_they_are_set(given, scale, corridor):
    [process] = CONTROLLER_ALONE.plan(given)
    passed = dict(word.split(":=") for word in process.arguments()[4::2])
    settings = change(ControllerSettings(), {k: v for k, v in passed.items() if k in given})
    assert (settings.scale, settings.corridor) == pytest.approx((scale, corridor))


@pytest.mark.parametrize("by_scan", [True, False])
@pytest.mark.parametrize(("width", "top"), [(0.2, 0.3), (0.4, 1.0), (0.7, 2.0)])
@pytest.mark.parametrize(("beside", "stops"), [(0.18, True), (-0.18, True), (0.5, False)])
def test_it_stops_for_a_person_whom_it_would_brush(by_scan, width, top, beside, stops):
    """`beside` is from our side to their middle: 0.38 m aside for a robot 0.4 m wide."""
    size = {"width": width, "top_speed": top}
    controller, rig = Controller.load("road", **size), Rig(**size)
    car, x = Car(CarSettings(), 0.1, top, 0), 0.0
    person = complex(1 + 3 * top, beside + math.copysign(width / 2, beside))
    for _ in range(100):
        at = person - x
        if by_scan:  # which sees only the legs
            scan = scan_of(rig.time, [at + 0.1j, at - 0.1j])
            command = rig.step({"odom": odometry(rig.time, car.speed, x), "gap": scan})
        else:
            body = Obstacle(x=at.real, y=at.imag, length=0.3, width=0.5)
            command = controller.step_objects([body], car.speed, dt=0.1)
        x += car.advance(command)
    if stops:
        assert x < person.real - 0.3 and car.speed < 0.05
    else:
        assert car.speed == pytest.approx(top, rel=0.05)


@pytest.mark.parametrize(("engine", "seconds"), [(4.0, 4), (1.0, 5), (0.5, 7)])
def test_a_model_speeds_up_as_its_engine_and_comfort_allow(engine, seconds):
    controller = Controller.load("road", **MODEL)
    car, speeds, commands = Car(CarSettings(max_acceleration=engine), 0.1, 0, 0), [], [0.0]
    for _ in range(120):
        commands.append(controller.step(math.inf, car.speed, dt=0.1))
        car.advance(commands[-1])
        speeds.append(car.speed)
    assert speeds[10 * seconds] > 2.7 and max(speeds) < 3.05
    assert max(commands) <= 4 + 1e-9 and np.abs(np.diff(commands)).max() < 0.501


def test_behind_a_leader_a_model_is_as_calm_as_a_car():
    def swinging(size):
        return lambda time: size * (15 + 4 * math.sin(time / 2))

    car = drive(60, 15, swinging(1))
    model = drive(60, 1.5, swinging(0.1), gap=car.gap[0] / 10, **MODEL)
    assert (
        jerk(model) < 1.02 * jerk(car) / 10 and np.ptp(model.speed) < 1.02 * np.ptp(car.speed) / 10
    )


@pytest.mark.parametrize("gap", [1, 4, 15])
def test_a_brisk_model_is_not_caught_out_by_a_leader_that_dashes_off_and_stops(gap):
    assert drive(25, 0, stopping(3, 0.8, at=2), gap=gap, **MODEL).gap.min() > 0.2


@pytest.fixture
def bag(tmp_path):
    steps = [
        {"/odom": odometry(t, 0.5, t / 2), "/scan": scan_of(t, [3 - t / 2 + 0.3j])}
        for t in np.arange(0, 1, 0.1)
    ]
    return write_bag(tmp_path / "bag", steps)


def test_replay_takes_the_size_or_says_what_it_assumed(bag):
    told = cli("replay", bag, "--width", 0.4, "--top-speed", 1, "--no-picture", "--json").data
    assert told["vehicle"]["assumed"] == [] and told["frames"][-1]["gap"] < 3
    untold = cli("replay", bag, "--set", "scale=0.1", "--no-picture")
    assert "Assumed: the vehicle is 0.18 m wide" in untold.stdout and "30 m/s" in untold.stdout


def test_a_terminal_is_asked_until_the_answer_is_a_number(bag):
    ours, theirs = pty.openpty()
    os.write(ours, b"wide\n0.36\n\n")
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    command = ["setsid", "--ctty", "--wait", *FUZZY_SPEED, "replay", bag, "--no-picture"]
    assert subprocess.run(command, env=environment(), timeout=60, **streams).returncode == 0
    said = ""
    while "Assumed" not in said:
        said += os.read(ours, 10_000).decode()
    os.close(ours), os.close(theirs)
    assert said.count("How wide") == 2 and "The scale is 0.2," in said


def heard(name, message):
    return Topic(name, message.__msgtype__, True, (), 1, 0, (1,), Sight(), ((0.0, message),))


@pytest.mark.parametrize(
    ("name", "beams", "preferred"),
    [("/points", scenes.LIDARS[32], True), ("/points", scenes.PLANE, False), ("/map", None, False)],
)
def test_a_sensor_that_sees_in_3d_is_preferred_to_a_scan(name, beams, preferred):
    beams = scenes.LIDARS[32] if beams is None else beams
    points = scenes.cloud(scenes.Scene((scenes.Box(2, top=3, width=99),)), beams)
    topics = [heard("/scan", scan_of(0, [])), heard(name, point_cloud(0, points))]
    assert candidates(topics)["gap"][0].name == (name if preferred else "/scan")


@pytest.mark.parametrize(
    ("post", "offset", "advice"), [(0.25, 0, "0.26"), (0.25, 0.26, ""), (1.0, 0, "")]
)
def test_a_near_return_is_probably_our_own_body(monkeypatch, post, offset, advice):
    messages = {"odom": odometry(0, 0.0), "scan": scan_of(0, [post + 0.1j], 0.03)}
    monkeypatch.setattr(first_look, "installed_example", lambda t, _: messages.get(t, 0))
    named = {"speed.topic": "odom", "gap.topic": "scan", "lead_speed.topic": ""}
    settings = change(ControllerSettings(), named | {"width": 0.4, "gap.offset": offset})
    topics = [heard("/" + name, message) for name, message in messages.items()]
    look = first_look.first_look(topics, settings, {"width"})
    notes = [each for each in look.notes if "our own body" in each]
    assert [advice in each for each in notes] == [True] * bool(advice)
    assert "top_speed" in look.questions and "width" not in look.questions


def test_an_open_question_is_a_line_that_can_be_filled_in(tmp_path):
    text = _preset_text({"sync": "latest"}, {"width": "How wide?", "gap.offset": "How far?"})
    (path := tmp_path / "my_sim.yaml").write_text(text.replace("# gap.offset:", "gap.offset: 0.2"))
    assert read_parameters(path, "controller_node") == {"sync": "latest", "gap.offset": 0.2}
