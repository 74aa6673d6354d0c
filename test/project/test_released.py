"""What earlier releases offered and stored, in released/, must go on working."""

import json
import math
import shutil
import sys

import pytest
import yaml
from helpers import FUZZY_SPEED, ROOT, cli, trained
from public_names import public_names

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.files.weights_file import read_weights

pytestmark = pytest.mark.usefixtures("no_pictures")

RELEASED = ROOT / "test/released"
WITHOUT_THE_CARD = """
from fuzzy_speed_controller import training
from fuzzy_speed_controller.cli.main import main
training.report_card = lambda *_: None
raise SystemExit(main())
"""


def each(pattern):
    paths = sorted(RELEASED.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(RELEASED)))


@each("*/names.txt")
def test_no_public_name_has_gone(path):
    assert set(path.read_text().splitlines()) - set(public_names()) == set()


@each("*/*/weights.yaml")
def test_weights_open_whole(path):
    stored, policy = yaml.safe_load(path.read_text()), read_weights(path).policy
    assert policy.theta.tolist() == [rule["weight"] for rule in stored["rules"]]
    for name, variable in policy.rule_base.inputs.items():
        assert json.loads(json.dumps(variable.terms)) == stored["inputs"][name]["terms"]
    assert math.isfinite(Controller.load(path).step(30, 20, 19))


@each("*/*/checkpoint.json")
def test_a_stopped_training_goes_on(path, tmp_path):
    before = json.loads(path.with_name("history.json").read_text())["passes"]
    shutil.copytree(path.parent, tmp_path / "run")
    # The card that follows reads no stored file. The oldest rules, which differ most, get it.
    carded = path.parent == RELEASED / "0.1.1/road"
    program = FUZZY_SPEED if carded else [sys.executable, "-c", WITHOUT_THE_CARD]
    summary = cli("train", "--engine", "local", "--resume", "run", "--json", program=program).data
    assert summary["finished"] and ("card" in summary) == carded
    after = json.loads((tmp_path / "run/history.json").read_text())["passes"]
    assert len(after) > len(before) and after[: len(before)] == before


@each("*/study/state.json")
def test_a_study_goes_on(path, tmp_path):
    shutil.copytree(path.parent, tmp_path / "study")
    done = cli("study", "--method", "i", "--reward", "r2", "--runs", 4, "--out", "study", "--json")
    assert "Resuming: 3 of 4" in done.stderr and done.data["rows"][0]["runs"] == 4


@each("*/seed-4-*/weights.yaml")
def test_a_seed_gives_the_same_weights_on_the_papers_task(path):
    """Method plus now starts from wider sets, unless it is told to take the paper's."""
    method = path.parent.name.split("-")[-1]
    now = trained(method=method, seed=4, max_passes=3, rules="paper").best.policy
    assert now.theta == pytest.approx(read_weights(path).policy.theta, abs=1e-9)


@each("*/shipped-road/weights.yaml")
@pytest.mark.parametrize("sensor", ["", "rough"])
def test_earlier_road_weights_still_drive(path, sensor):
    done = cli("drive", "stop-and-go", "--weights", path, "--sensor", sensor, "--json")
    assert done.data["controllers"]["fuzzy"]["min_gap"] > 2.5


def test_a_status_still_unpacks_into_four():
    assert len(Controller.load("road").status) == 4
