"""What earlier releases offered and stored, in released/, must go on working."""

import json
import math
import shutil

import pytest
import yaml
from helpers import ROOT, cli
from public_names import public_names

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.files.weights_file import read_weights

RELEASED = ROOT / "test/released"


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
    assert cli("train", "--engine", "local", "--resume", "run", "--json").data["finished"]
    after = json.loads((tmp_path / "run/history.json").read_text())["passes"]
    assert len(after) > len(before) and after[: len(before)] == before


@each("*/study/state.json")
def test_a_study_goes_on(path, tmp_path):
    shutil.copytree(path.parent, tmp_path / "study")
    done = cli("study", "--method", "i", "--reward", "r2", "--runs", 4, "--out", "study", "--json")
    assert "Resuming: 3 of 4" in done.stderr and done.data["rows"][0]["runs"] == 4
