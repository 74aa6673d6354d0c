"""Training and judging in worlds that are not ours, over real DDS."""

import json
import sys

import pytest
from helpers import FUZZY_SPEED, ROOT, cli

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from geometry_msgs.msg import Twist
from worlds import SCAN_PRESET

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.ros.launching.bringup import TRAIN

EXTERNAL = ("--world", "external")
PLUS = ("train", *EXTERNAL, "--method", "plus", "--seed", 1, "--out", "run")


def start(ros, variant="", *words, **parameters):
    script = (
        [ROOT / "test/support/worlds.py", variant] if variant else [ROOT / "examples/my_world.py"]
    )
    pairs = [word for key, value in parameters.items() for word in ("-p", f"{key}:={value}")]
    return ros.spawn([sys.executable, *script, "--ros-args", *words, *pairs])


def preset(tmp_path):
    (tmp_path / "scan.yaml").write_text(SCAN_PRESET)
    return "--sim", "scan.yaml"


@pytest.mark.parametrize(
    ("variant", "pace"),
    [
        pytest.param("", 0.01, id="range-runs freely"),
        pytest.param("Scanning", 0.0, id="scan and twist-waits"),
        pytest.param("", 0.0, id="range-waits", marks=pytest.mark.slow),
        pytest.param("Scanning", 0.01, id="scan and twist-runs freely", marks=pytest.mark.slow),
    ],
)
@pytest.mark.usefixtures("no_pictures", "ahead_of_other_tests")
def test_the_example_world_trains_the_papers_task(ros, tmp_path, variant, pace):
    start(ros, variant, dt=1.0, pace=pace)
    sim = preset(tmp_path) if variant else ()
    done = cli(*PLUS, *sim, "--json", env=ros.env)
    assert (done.data["world"], done.data["train"]["solved"]) == ("external", 16), done.stderr
    assert done.data["steps"] <= 12_000 and "warning" not in done.stderr


@pytest.mark.usefixtures("ahead_of_other_tests")
def test_an_episode_in_which_the_world_ran_away_is_played_again(ros, tmp_path):
    """Five steps with the early throttle held would end in a collision."""
    start(ros, "Stumbling", dt=1.0, pace=0.02)
    problem = "{gap: 50, speed: 8, lead_speed: 10, band: [10, 15]}"
    (tmp_path / "two.yaml").write_text(f"problems: [{problem}, {problem}]")
    words = ("evaluate", "paper-task", "--problems", "two.yaml", "--json")
    theirs = cli(*words, *EXTERNAL, "--minutes", 4, env=ros.env).data["train"]
    assert (
        theirs["solved"] == 2 and theirs["mean_t_in"] < cli(*words).data["train"]["mean_t_in"] + 3
    )


@pytest.mark.parametrize("variant", ["Tripping", "Unsteady"])
@pytest.mark.usefixtures("ahead_of_other_tests")
def test_a_collision_after_one_late_command_does_not_count(ros, tmp_path, variant):
    """The car brakes at the last moment here, so one more second of throttle is a collision."""
    world = start(ros, variant, dt=1.0, pace=0.04)
    problem = "{gap: 50, speed: 11, lead_speed: 6, band: [10, 15]}"
    (tmp_path / "one.yaml").write_text(f"problems: [{problem}]")
    words = ("evaluate", "paper-task", "--problems", "one.yaml", "--minutes", 2, "--json")
    assert cli(*words, *EXTERNAL, env=ros.env).data["train"]["solved"] == 1
    assert "tripping" in world.log()


@pytest.mark.slow
def test_a_run_says_which_world_each_score_is_from_and_goes_on_only_there(ros, tmp_path):
    world = start(ros, "Sluggish", dt=1.0)
    words = (*PLUS, "--max-passes", 6, "--picture-format", "svg")
    training = ros.spawn([*FUZZY_SPEED, *words])
    ros.said(training, "pass 2/")
    world.kill()
    assert training.wait(30) == 1 and "--resume run --world external" in training.log()
    for elsewhere in (("--engine", "local"), (), ("--world", "builtin")):
        refused = cli("train", "--resume", "run", *elsewhere)
        assert refused.returncode == 2 and "began in the external world" in refused.stderr
    start(ros, "Sluggish", dt=1.0)
    done = cli("train", "--resume", "run", *EXTERNAL, "--picture-format", "svg", env=ros.env)
    assert "Training problems, in the external world" in done.stdout
    assert "Test problems, in the built-in world and not in yours" in done.stdout
    assert "at work in the external world" in (tmp_path / "run/training.svg").read_text()


def test_evaluate_judges_in_the_world_that_is_named(ros):
    start(ros, "Sluggish", "-r", "__ns:=/lab", dt=1.0)
    words = ("evaluate", "paper-task", "--json")
    theirs = cli(*words, *EXTERNAL, "--namespace", "lab", "--minutes", 40, env=ros.env).data
    ours = cli(*words).data
    assert (theirs["world"], ours["world"]) == ("external", "builtin")
    assert theirs["test"]["problems"] == 5 and theirs["train"]["solved"] < ours["train"]["solved"]


@pytest.mark.usefixtures("no_pictures")
@pytest.mark.slow
def test_nodes_started_by_hand_train_at_10_hz_in_a_world_with_only_a_reset(ros, tmp_path):
    start(ros, "Bare", dt=0.1)
    (tmp_path / "one.yaml").write_text(
        "problems: [{gap: 1, speed: 1, lead_speed: 1, band: [30, 45]}]"
    )
    ros.start("controller_node")
    given = {"method": "plus", "max_passes": 2, "problems": "one.yaml", "seed": 0, "out": "run"}
    trainer = ros.start("trainer_node", reset_service="start_again", json=True, **given)
    trainer.wait(120)
    summary = json.loads(trainer.log().splitlines()[-1])
    assert summary["world"] == "external" and summary["finished"]
    assert "has no parameter gap, speed, lead_speed, seed" in trainer.log()
    assert read_weights(tmp_path / "run").policy.theta.std() > 1e-3


def test_road_rules_are_judged_through_a_scan_and_the_car_is_left_standing(ros, tmp_path):
    start(ros, "Scanning", dt=0.1)
    commands = ros.listen(Twist, "cmd_vel", 5)
    words = ["evaluate", "road", *EXTERNAL, *preset(tmp_path), "--minutes", 1, "--json"]
    judging = ros.spawn([*FUZZY_SPEED, *words])
    ros.until(lambda: judging.poll() is not None, "the evaluation")
    ros.until(lambda: commands[-1].linear.x == 0, "the stop")
    verdict = json.loads(judging.log().splitlines()[-1])
    assert verdict["train"]["smooth"] == 1 and -0.1 < verdict["mean_reward"] < 0
    assert max(each.linear.x for each in commands) > 5


@pytest.mark.parametrize(
    ("variant", "words", "cause"),
    [
        ("Deaf", (), "nobody subscribes to /cmd_accel"),
        ("Unstamped", (), "the stamps on distance do not advance"),
        ("Refusing", (), "the world refused to reset: the map is not loaded"),
        ("Switched", (), "/world/reset is a std_srvs/srv/SetBool"),
        ("", ("-r", "distance:=gap"), "no publisher on /distance"),
    ],
)
def test_a_world_that_breaks_the_contract_gets_one_line_that_says_how(ros, variant, words, cause):
    start(ros, variant, *words)
    done = cli(*PLUS, env=ros.env)
    [line] = [each for each in done.stderr.splitlines() if "error:" in each]
    assert done.returncode == 1 and cause in line


def test_a_world_that_dies_between_two_episodes_is_asked_only_once(ros):
    """A request waits for 5 s, and only the first of a run is worth repeating."""
    world = start(ros, "Dying", dt=1.0)
    training = ros.spawn([*FUZZY_SPEED, *PLUS])
    ros.said(world, "dying")
    assert training.wait(12) == 1
    assert "no answer from /my_world/set_parameters_atomically" in training.log()


def test_the_launch_file_leaves_its_own_world_out_and_gives_the_controller_the_preset(tmp_path):
    given = {"world": "external", "sim": preset(tmp_path)[1], "namespace": "only_here"}
    controller, trainer = TRAIN.plan(given)
    assert (controller.settings.gap.topic, trainer.namespace) == ("scan", "only_here")
    with pytest.raises(InputError, match="another training already runs in /only_here"):
        TRAIN.plan(given)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((*EXTERNAL, "--engine", "local"), "needs the ros engine"),
        ((*EXTERNAL, "--sumo"), "contradicts world"),
        (("--reset-service", "again"), "is for an external world"),
        (("--world", "mars"), "expected one of"),
    ],
)
def test_flags_that_do_not_go_together_are_refused(words, cause):
    done = cli("train", *words)
    assert done.returncode == 2 and cause in done.stderr
