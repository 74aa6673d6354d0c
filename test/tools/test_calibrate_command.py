"""From a bag to the preset, and from the preset to a training."""

from pathlib import Path

import pytest
from helpers import ROOT, cli, without
from measured_cars import Plant, accel_at, drive, misses, speed_at, steps
from messages import header, make, odometry, write_bag

from fuzzy_speed_controller.base.errors import InputError
from fuzzy_speed_controller.calibration.evidence import measure
from fuzzy_speed_controller.files.logs.recording import open_bag
from fuzzy_speed_controller.files.parameter_file import read_parameters
from fuzzy_speed_controller.files.preset_file import NODE, edited
from fuzzy_speed_controller.files.text import rewritten
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.learning.evaluation import road_trials
from fuzzy_speed_controller.learning.plus_learner import PlusLearner
from fuzzy_speed_controller.ros.launching import bringup
from fuzzy_speed_controller.tools.recorded_drive import chosen_topics, recorded
from fuzzy_speed_controller.training import RunSettings, check_run
from fuzzy_speed_controller.world.car import CarSettings
from fuzzy_speed_controller.world.road import RoadWorld

CAR = CarSettings(0.3, 0.4, 2.0, 5.0)
OWN = """# My van.
/**/controller_node:
  ros__parameters:
    weights: "road"  # for now
    max_braking: 8.0  # a guess
    output:
      topic: pedal
      type: std_msgs/msg/Float32
      throttle_field: data
      brake_field: data  # one pedal
    # gap.offset:   # How far is the bumper?
other_node:
  ros__parameters:
    max_braking: 1
"""


def rows(kind):
    log = drive(Plant(kind, CAR), steps(kind, 1), 60)
    return list(zip(log.times.tolist(), log.speeds.tolist(), log.commands.tolist(), strict=True))


def twist(speed):
    return make("geometry_msgs/Twist", linear={"x": speed})


def preset(**values):
    lines = "".join(f"    {name}: {value}\n" for name, value in values.items())
    Path("car.yaml").write_text(f"/**/controller_node:\n  ros__parameters:\n{lines}")
    return "car.yaml"


def test_a_twist_gives_a_new_preset_and_a_picture_with_no_ros(tmp_path):
    messages = [{"/odom": odometry(t, v), "/cmd_vel": twist(u)} for t, v, u in rows("speed")]
    write_bag(tmp_path / "bag", messages)
    data = cli("calibrate", "bag", "--json", env=without("rclpy", tmp_path)).data
    assert max(misses(CAR, data["car"]).values()) < 0.1 and data["kind"] == "speed"
    assert Path(data["picture"]).read_bytes().startswith(b"\x89PNG")
    [node] = bringup.CONTROLLER_ALONE.plan({"sim": "my_sim.yaml"})
    assert node.settings.output.topic == "/cmd_vel"
    assert node.settings.response_time == pytest.approx(0.7, abs=0.1)
    car = check_run(RunSettings(task="road", sim="my_sim.yaml"))[0].recipe.car
    assert {name: getattr(car, name) for name in data["car"]} == pytest.approx(data["car"])


def test_pedals_go_into_the_users_preset_which_keeps_all_else(tmp_path):
    pedals = [
        {"/speed": speed_at(t, v), "/pedal": make("std_msgs/Float32", data=u)}
        for t, v, u in rows("pedal")
    ]
    write_bag(tmp_path / "bag", pedals)
    (path := tmp_path / "van.yaml").write_bytes(
        OWN.replace("van", "bräck").replace("\n", "\r\n").encode("cp1252")
    )
    path.chmod(0o600)
    said = cli("calibrate", "bag", "--sim", path, "--no-picture").stdout
    assert "max_braking was 8.0, and is now" in said
    [node] = bringup.CONTROLLER_ALONE.plan({"sim": path})
    assert node.settings.output.brake_curve[-2:] == pytest.approx((1, 5), rel=0.05)
    assert path.stat().st_mode & 0o777 == 0o600
    first, *lines = path.read_bytes().decode("cp1252").split("\r\n")
    assert first == "# My bräck."
    assert [line for line in OWN.splitlines()[1:] if line not in lines] == [
        "    max_braking: 8.0  # a guess"
    ]
    assert b"# a guess" in path.read_bytes()


@pytest.mark.parametrize("ends", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "utf-8", "utf-8-sig", "utf-16"])
def test_a_preset_keeps_its_encoding_and_line_ends(encoding, ends):
    text = OWN.replace("My van", "Фургон" if encoding == "cp1251" else "Größe … 5 €, “fürs” Büro")
    wanted = edited(text, {"max_braking": 4.5})
    data = text.replace("\n", ends).encode(encoding)
    new = rewritten(data, lambda read: edited(read, {"max_braking": 4.5}))
    assert new == wanted.replace("\n", ends).encode(encoding) != data


def test_a_standing_car_gives_nulls_and_leaves_the_preset_alone(tmp_path):
    still = [{"/speed": speed_at(n / 10, 0), "/cmd_accel": accel_at(n / 10, -1)} for n in range(99)]
    write_bag(tmp_path / "bag", still)
    before = Path(preset(max_braking=3)).read_text()
    data = cli("calibrate", "bag", "--out", "car.yaml", "--no-picture", "--json").data
    assert set(data["car"].values()) == {None} and "moved" in data["not_shown"]["lag"]
    assert Path("car.yaml").read_text() == before


def unstamped(time, speed, command):
    return {
        "/speed": make("std_msgs/Float32", data=speed),
        "/cmd_accel": make("geometry_msgs/Accel", linear={"x": command}),
    }


def on_two_clocks(time, speed, command):
    return {"/speed": speed_at(time, speed), "/cmd_accel": accel_at(time + 5000, command)}


def restarted(time, speed, command):
    return {"/speed": speed_at(time % 30, speed), "/cmd_accel": accel_at(time % 30, command)}


def with_a_gap(time, speed, command):
    both = {"/speed": speed_at(time, speed), "/cmd_accel": accel_at(time, command)}
    return {} if 25 < time < 32 else both


def with_a_slow_speed(time, speed, command):
    heard = {"/speed": speed_at(time, speed)} if round(time * 10) % 3 == 0 else {}
    return heard | {"/cmd_accel": accel_at(time, command)}


def with_late_speeds(time, speed, command):
    clock = make("rosgraph_msgs/Clock", clock=header(time + 0.2)["stamp"])
    return {"/clock": clock, "/speed": speed_at(time, speed), "/cmd_accel": accel_at(time, command)}


@pytest.mark.parametrize(
    "step", [unstamped, on_two_clocks, restarted, with_a_gap, with_a_slow_speed, with_late_speeds]
)
def test_awkward_clocks_and_rates_give_the_truth(tmp_path, step):
    settings, messages = ControllerSettings(), [step(*row) for row in rows("acceleration")]
    with open_bag(write_bag(tmp_path / "bag", messages)) as bag:
        chosen, _ = chosen_topics(bag, settings, set(), set())
        logs, latency = recorded(bag, settings, chosen).logs()
    assert max(misses(CAR, measure(logs).car).values()) < 0.05
    assert latency == pytest.approx(0.2 * (step is with_late_speeds))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bag"], "bag: no topic looks like the command; name one with --set output.topic=NAME"),
        ([], "give either a bag, or --drive"),
        (["bag", "--distance", 5], "--distance: is for --drive"),
    ],
)
def test_bad_input_is_named(tmp_path, words, message):
    write_bag(tmp_path / "bag", [{"/odom": odometry(0, 1.0)}])
    done = cli("calibrate", *words)
    assert done.returncode == 2 and message in done.stderr and not Path("my_sim.yaml").exists()


@pytest.mark.parametrize(
    "path", sorted((ROOT / "config/sims").glob("*.yaml")), ids=lambda p: p.stem
)
def test_editing_a_shipped_preset_keeps_its_comments(path):
    text, changes = path.read_text(), {"max_braking": 4.5, "output.brake_curve": [0.2, 3, 1, 4.5]}
    Path("new.yaml").write_text(new := edited(text, changes))
    assert read_parameters(Path("new.yaml"), NODE) == read_parameters(path, NODE) | changes
    assert all(line.partition("#")[2] in new for line in text.splitlines())


def test_a_question_that_connect_left_is_answered_in_its_place():
    lines = edited(OWN, {"gap.offset": 2.3}).splitlines()
    [line] = [" ".join(each.split()) for each in lines if "gap.offset" in each]
    assert line == "gap.offset: 2.3 # How far is the bumper?"


def test_a_section_that_other_nodes_read_is_left_as_it_is():
    text = "/**:\n  ros__parameters:\n    max_braking: 8\n"
    assert edited(text, {"max_braking": 4}).startswith(text + "/**/controller_node:")


def test_a_model_is_trained_at_full_size_and_what_is_untold_stays_the_recipes():
    usual = check_run(RunSettings(task="road"))[0].recipe
    sim = preset(scale=0.1, response_time=0.3, delay=0.1, max_braking=0.6, max_range=8)
    recipe = check_run(RunSettings(task="road", sim=sim))[0].recipe
    assert (recipe.car.delay, recipe.car.lag) == (0.1, 0.2)
    assert (recipe.car.max_braking, recipe.sensor.range) == pytest.approx((6, 80))
    assert recipe.car.max_acceleration == usual.car.max_acceleration


@pytest.mark.parametrize(
    ("values", "top_speed"),
    [
        ({"top_speed": 0.5}, 0.5),
        ({"top_speed": 1, "scale": 0.1}, 10),
        ({"max_range": 10, "max_braking": 1}, 2.8),
    ],
)
def test_a_slow_or_short_sighted_car_trains_at_speeds_that_it_can_reach(values, top_speed):
    plan = check_run(RunSettings(task="road", sim=preset(**values)))[0]
    assert plan.recipe.car.top_speed == pytest.approx(top_speed, rel=0.03)
    roads = [PlusLearner(plan, plan.recipe).scenario(key, key) for key in range(36)]
    roads += [each.scenario for each in road_trials(plan.recipe.case)]
    fastest = max(max(RoadWorld(each).truth()[1:]) for each in roads)
    assert 0.6 * top_speed < fastest < top_speed


@pytest.mark.slow
def test_the_card_judges_gazebos_stock_car_at_its_own_speeds(no_pictures):
    sim = preset(top_speed=0.5, max_range=9.5, max_braking=1, response_time=0.05, width=1.8)
    card = cli("evaluate", "road", "--sim", sim, "--json").data["card"]
    speeds = [speed for each in card["manoeuvres"].values() for speed in each["speeds"]]
    assert max(*speeds, *(each["speed"] for each in card["stops"])) < 0.5
    assert all(passed for name, passed in card["marks"].items() if name != "ride"), card["marks"]


def test_a_vehicle_needs_the_road_task_and_sound_figures():
    with pytest.raises(InputError, match="sim: is for the road task"):
        check_run(RunSettings(sim="mujoco"))
    with pytest.raises(InputError, match=r"car\.yaml: max_braking"):
        check_run(RunSettings(task="road", sim=preset(max_braking=-1)))


def test_a_launched_training_takes_the_vehicle_and_not_the_simulators_topics():
    planned = {
        each.node: each.settings for each in bringup.TRAIN.plan({"task": "road", "sim": "gazebo"})
    }
    assert check_run(planned["trainer_node"])[0].recipe.car.max_braking == 1
    assert planned["controller_node"].output.topic == "cmd_accel"
