"""What a researcher takes away: tables of every step and run, and pictures for print."""

import csv
import shutil

import numpy as np
import pytest
from helpers import ROOT, cli

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.files.weights_file import read_weights


def lines_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_drive_writes_every_step_and_the_rules_firing_explains_what_they_asked(tmp_path):
    words = ("hard-braking", "--sensor", "rough", "--csv", "out/steps.csv", "--no-picture")
    data, steps = cli("drive", *words, "--json").data, lines_of(tmp_path / "out/steps.csv")
    assert len(steps) == data["duration"] * 10 + 1 and float(steps[-1]["time"]) == data["duration"]
    ours = data["controllers"]["fuzzy"]
    assert min(float(each["command"]) for each in steps) == -ours["hardest_braking"]
    assert min(float(each["gap"]) for each in steps) == ours["min_gap"]
    assert {"guard", ""} <= {each["limiter"] for each in steps}
    assert "inf" in {each["read_gap"] for each in steps}
    policy = read_weights("road").policy
    firing = np.array([[float(each[f"rule_{n}"]) for n in range(1, 12)] for each in steps])
    support = (firing * policy.theta) @ policy.rule_base.consequents / policy.constants.temperature
    y_g = np.exp(support) @ policy.grid / np.exp(support).sum(axis=1)
    assert [float(each["asked"]) for each in steps] == pytest.approx(y_g, abs=0.1)


@pytest.mark.parametrize(("path", "cause"), [(".", "is a folder"), ("log.csv", "is the log")])
def test_the_table_does_not_take_the_place_of_a_folder_or_of_the_log(tmp_path, path, cause):
    (tmp_path / "log.csv").write_text(text := "time,speed m/s\n0,10\n1,11\n2,12\n")
    done = cli("drive", "log.csv", "--csv", path)
    assert done.returncode == 2 and cause in done.stderr
    assert (tmp_path / "log.csv").read_text() == text


def test_a_sweep_keeps_each_run_is_drawn_and_leaves_out_what_it_cannot_affect(tmp_path):
    words = ("study", "--reward", "r2", "--sweep", "lambda=0,0.2", "--out", "study", "--json")
    cli(*words, "--runs", 3)
    with (tmp_path / "study/runs.csv").open("a") as file:
        file.write("2,iii,r2,0.2,3,17,1,1,15.0,0,0,\n2,ii")  # as if it had been killed just then
    done = cli(*words, "--runs", 6, "--picture-format", "pdf")
    assert [row["label"] for row in done.data["rows"]] == [
        f"(iii) r2 smoothing={value}" for value in (0.0, 0.2)
    ]
    assert "Leaving out method i and ii" in done.stderr
    runs = lines_of(tmp_path / "study/runs.csv")
    for row in done.data["rows"]:
        own = [each for each in runs if float(each["smoothing"]) == row["swept"]["smoothing"]]
        assert [int(each["run"]) for each in own] == list(range(6))
        times = [float(each["mean_t_in"]) for each in own if each["smooth"] == "1"]
        assert (len(times), np.mean(times)) == (row["smooth"], pytest.approx(row["mean_t_in"]))
    assert (tmp_path / "study/sweep.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.usefixtures("no_pictures")
def test_each_method_is_swept_only_over_what_it_uses():
    sweeps = ("--sweep", "lambda=0,0.2", "--sweep", "learning_rate=0.005,0.01")
    rows = cli("study", "--reward", "r2", "--runs", 1, *sweeps, "--json").data["rows"]
    assert [(row["method"], *row["swept"]) for row in rows] == [
        *[("i", "learning_rate")] * 2,
        *[("iii", "smoothing")] * 2,
    ]


@pytest.mark.usefixtures("no_pictures")
def test_a_sweep_of_plus_that_release_0_4_1_began_goes_on_as_it_was(tmp_path):
    shutil.copytree(ROOT / "test/released/0.4.1/swept-study", tmp_path / "study")
    words = ("--method", "iii,plus", "--reward", "r2", "--sweep", "lambda=0,0.2")
    done = cli("study", *words, "--set", "max_passes=2", "--runs", 2, "--out", "study", "--json")
    assert "Resuming: 4 of 8" in done.stderr and "runs.csv lacks 4" in done.stderr
    assert [row["runs"] for row in done.data["rows"]] == [2] * 4


def test_a_picture_can_be_an_svg_and_says_that_its_curve_is_smoothed(tmp_path):
    words = ("--engine", "local", "--method", "plus", "--picture-format", "svg", "--out", "run")
    done = cli("train", *words, "--max-passes", 20)
    picture = (tmp_path / "run/training.svg").read_text()
    assert "(mean of 2 passes)" in picture and "trained in the built-in world" in picture
    assert "run/training.svg" in done.stdout and "t_in is the time until" in done.stdout


@pytest.mark.usefixtures("no_pictures")
def test_terms_keep_their_case_and_a_rule_may_write_them_in_any(tmp_path):
    (tmp_path / "rules.yaml").write_text("""
inputs:
  E: {signal: gap_error, terms: {NB: [[-20, 1], [0, 0]], PB: [[0, 0], [20, 1]]}}
output: {range: [-5, 5], step: 0.1, scale: 0.5, terms: {NB: [[-5, 1], [0, 0]], ZE: [[0, 1]]}}
rules: [{when: {E: NB}, then: NB}, {when: {e: pb}, then: ze}]
""")
    cli("train", "--engine", "local", "--rules", "rules.yaml", "--max-passes", 1, "--out", "run")
    texts = {rule["text"] for rule in cli("explain", "run", "--json").data["rules"]}
    assert texts == {"if E is NB, then NB", "if E is PB, then ZE"}
    assert Controller.load(tmp_path / "run").step(10, 10, 10) < 0
