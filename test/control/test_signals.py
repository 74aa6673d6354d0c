"""The inputs of the rules. One entry in SIGNALS is all that a new one needs."""

import pytest
import yaml
from helpers import ROOT

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.control.signals import SIGNALS, Signal, Situation
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.loop import beginning
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.study.chunks import run_chunk
from fuzzy_speed_controller.report.c_header import c_header


@pytest.mark.parametrize(
    ("name", "value"), [("braking_needed", 4), ("closing_for_time_gap", 2.5), ("closing_rate", 20)]
)
def test_stored_rules_read_the_same_finite_values_at_a_gap_of_zero(name, value):
    assert SIGNALS[name].of(Situation(0, 2, 0, 5.5, 2, 1.0)) == pytest.approx(value)


@pytest.fixture
def plan_with_a_new_signal(monkeypatch, tmp_path):
    """The new signal is a copy of an old one, so it must learn the same weights."""
    monkeypatch.setitem(SIGNALS, "mine", Signal("a copy", "", SIGNALS["band_offset"].of))
    rules = (ROOT / "config/rules/paper.yaml").read_text()
    assert "band_offset" in str(yaml.safe_load(rules))
    (tmp_path / "mine.yaml").write_text(rules.replace("band_offset", "mine"))
    return read_plan(TrainSettings(rules="mine.yaml", method="i", seed=0))


def test_a_study_works_it_out_although_the_compiled_engine_cannot(plan_with_a_new_signal):
    usual = run_chunk(read_plan(TrainSettings(method="i", seed=0)), range(1))
    new = run_chunk(plan_with_a_new_signal, range(1))
    assert new.solved[0] and new.theta == pytest.approx(usual.theta)


def test_the_c_header_names_a_signal_that_has_no_c_expression(plan_with_a_new_signal):
    with pytest.raises(InputError, match="'mine' has no C expression"):
        c_header(beginning(plan_with_a_new_signal).latest, 1.5)
