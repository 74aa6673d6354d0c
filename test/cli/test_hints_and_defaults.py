"""What a newcomer meets: no lottery, no argument ignored in silence, and useful hints."""

import re
from dataclasses import replace

import pytest
from helpers import ROOT, cli, trained

from fuzzy_speed_controller import training
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning import restarts
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.step_rewards import Term

ONE_PASS = ("train", "--engine", "local", "--max-passes", 1)


def test_without_a_seed_a_slow_one_is_given_up_and_the_last_gives_the_same_weights(monkeypatch):
    monkeypatch.setattr(restarts, "PATIENCE", 1)
    monkeypatch.setattr(training.secrets, "randbelow", lambda _: 1)
    settings = training.RunSettings(max_passes=3, out="run")
    run = training.Training(settings)
    run.run(run_locally)
    assert (run.plan.spent, len(run.progress.history)) == (2, 1) and run.plan.settings.seed != 1
    alone = trained(seed=run.plan.settings.seed, max_passes=1).best.policy.theta
    assert read_weights("run").policy.theta.tolist() == alone.tolist()
    assert training.check_run(replace(settings, resume=True))[0] == run.plan


@pytest.mark.parametrize("changes", [{"seed": 4}, {"method": "i"}, {"temperature": 0.1}])
def test_a_given_seed_and_other_settings_never_start_afresh(changes):
    assert training.check_run(training.RunSettings(**changes))[0].spent is None


@pytest.mark.parametrize(
    ("words", "ignored"),
    [
        (("explain", "road", "--band", 10, 20), "--band"),
        (("drive", "cut-in", "--no-picture", "--speed-unit", "kph"), "--speed-unit"),
        (("drive", "cut-in", "--no-picture", "--seed", 3), "--seed"),
        (("drive", ROOT / "test/files/logs/feet.csv", "--no-picture", "--topic", "a"), "topic"),
        ((*ONE_PASS, "--namespace", "a"), "--namespace"),
        ((*ONE_PASS, "--set", "learning_rate=0.1"), "learning_rate"),
    ],
)
def test_an_argument_without_a_use_gets_a_warning_and_no_error(words, ignored):
    done = cli(*words)
    assert done.returncode != 2 and re.findall("warning: (.*) is ignored", done.stderr) == [ignored]


def test_the_version_is_the_packages():
    version = re.search("<version>(.*)<", (ROOT / "package.xml").read_text())[1]
    assert cli("--version").stdout == f"fuzzy-speed {version}\n"


def test_a_name_is_suggested_only_if_it_is_near():
    assert "the nearest is 'lambda'" in cli("train", "--set", "lamda=1").stderr
    assert "nearest" not in cli("train", "--set", "colour=1").stderr


def test_a_quantity_may_be_in_capitals():
    assert Term("GAP", 1).of == "gap"


@pytest.mark.filterwarnings("error:Glyph")
def test_odd_term_names_are_drawn(tmp_path):
    from fuzzy_speed_controller.report.figures import rendered
    from fuzzy_speed_controller.report.rule_pictures import sets_picture

    text = (ROOT / "config/weights/paper-task.yaml").read_text()
    (tmp_path / "w.yaml").write_text(text.replace("long", "_long").replace("short", "近い"))
    figure = sets_picture(read_weights("w.yaml"))
    assert rendered(figure) and len(figure.axes[0].get_legend().get_texts()) == 2
