import json
import os
import pty
import subprocess

import pytest
import yaml
from helpers import FUZZY_SPEED, cli, environment, without

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.world.problems import TRAINING_PROBLEMS

LOCAL = ("train", "--engine", "local")


def test_a_run_folder_is_complete_and_evaluates_as_its_summary_says(solved_run):
    folder, summary = solved_run
    assert summary["solved"]
    assert (folder / "training.png").read_bytes().startswith(b"\x89PNG")
    assert len(json.loads((folder / "history.json").read_text())["passes"]) == summary["passes"]
    stored = yaml.safe_load((folder / "weights.yaml").read_text())["training"]["settings"]
    assert (stored["method"], stored["seed"], stored["temperature"]) == ("i", 0, 0.04)
    scores = cli("evaluate", folder / "weights.yaml", "--json").data
    assert (scores["train"], scores["test"]) == (summary["train"], summary["test"])
    assert (scores["train"]["solved"], scores["test"]["problems"]) == (16, 697)


def test_the_python_interface_drives_as_the_evaluation_does(solved_run):
    problem = TRAINING_PROBLEMS[9]
    record = run_locally(read_weights(solved_run[0]), Episode(problem))
    controller = Controller.load(str(solved_run[0] / "weights.yaml"), band=problem.band)
    for _ in range(2):
        commands = [controller.step(*row[:3], dt=1.0) for row in record.table[:-1]]
        assert commands == record.command.tolist()
        controller.step(gap=5, speed=30, lead_speed=0, dt=1)
        controller.reset()
    with pytest.raises(InputError, match="l1 .* must be below l2"):
        Controller.load(solved_run[0], band=(45, 30))


def test_an_unsolved_run_says_so_keeps_its_weights_and_fails(tmp_path):
    done = cli(*LOCAL, "--max-passes", 2, "--set", "smooth_learning_rate=0")
    assert done.returncode == 1
    for words in (
        "Not solved after 2 passes",
        "of 697 pass",
        "rule  1: if gap is long",
        "--method plus",
    ):
        assert words in done.stdout
    assert done.stderr.splitlines()[1].startswith("pass 2/2")
    [folder] = (tmp_path / "runs").iterdir()
    assert read_weights(folder).policy.theta == pytest.approx([0.05] * 20)


def test_an_earlier_run_is_replaced_only_when_asked(tmp_path):
    (tmp_path / "weights.yaml").write_text("precious")
    done = cli(*LOCAL, "--out", tmp_path)
    assert (done.returncode, (tmp_path / "weights.yaml").read_text()) == (2, "precious")
    assert "--overwrite" in done.stderr
    cli(*LOCAL, "--out", tmp_path, "--overwrite", "--max-passes", 1)
    assert len(read_weights(tmp_path).policy.theta) == 20


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--method", "iv"), "method: expected one of i, ii, iii"),
        (("--seed", "-2"), "seed: expected -1 to"),
        (("--sead", "1"), "the nearest is '--seed'"),
        (("--set", "temprature=1"), "the nearest is 'temperature'"),
        (("--rules", "absent.yaml"), "absent.yaml: no such file"),
        (("--out", "/dev/null/run"), "/dev/null/run: cannot write"),
    ],
)
def test_bad_input_exits_2_before_anything_starts(words, message):
    done = cli("train", *words, "--json")
    assert done.returncode == 2
    assert message in done.stderr and message in done.data["error"]


@pytest.mark.slow
def test_without_a_seed_each_run_picks_its_own_and_says_which():
    words = (*LOCAL, "--max-passes", 1, "--json")
    first, second = cli(*words).data, cli(*words).data
    assert first["seed"] != second["seed"]
    assert cli(*words, "--seed", first["seed"]).data["strongest_rules"] == first["strongest_rules"]


def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    command = [*FUZZY_SPEED, *LOCAL, "--max-passes", "2", "--set", "smooth_learning_rate=0"]
    subprocess.run(command, stderr=theirs, stdout=subprocess.DEVNULL, env=environment())
    assert b"\r[##########..........] pass 1/2" in os.read(ours, 4096)


@pytest.mark.parametrize(("module", "extra"), [("matplotlib", "plot"), ("rclpy", "ros")])
def test_training_goes_on_without_an_extra_and_names_it(tmp_path, module, extra):
    done = cli("train", "--max-passes", 1, "--out", "run", env=without(module, tmp_path))
    assert f"the '{extra}' extra" in done.stderr
    assert (tmp_path / "run/weights.yaml").exists()
