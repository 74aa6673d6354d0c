import re

import numpy as np
import pytest
import yaml
from helpers import random_weights

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.files.weights_file import read_weights, weights_text

WEIGHTS = random_weights(0)
TEXT = weights_text(WEIGHTS, {"settings": {"seed": 0}})


def test_weights_come_back_exactly_and_read_rule_by_rule(tmp_path):
    (tmp_path / "weights.yaml").write_text(TEXT)
    policy = read_weights(tmp_path).policy
    assert np.array_equal(policy.theta, WEIGHTS.policy.theta)
    assert (policy.rule_base, policy.constants) == (
        WEIGHTS.policy.rule_base,
        WEIGHTS.policy.constants,
    )
    assert "- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0." in TEXT
    assert yaml.safe_load(TEXT)["format_version"] == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version: 1", "format_version: 99", "format_version: 99 .* newer release"),
        (r"weight: [^}]*", "weight: .nan", r"rules\[1\].weight: expected a finite number"),
        (r"weight: [^}]*", "weight: -1", r"rules\[1\].weight: expected 0 to"),
        ("then: none", "then: nine", r"rules\[5\].then: unknown term 'nine'.*'none'"),
        ("smoothing:", "smoothng:", "constants: unknown key 'smoothng'.*'smoothing'"),
        ("signal: band_offset", "signal: colour", "inputs.gap.signal: unknown signal"),
        ("rule_count: 20", "rule_count: 27", "another rule base"),
        ("task: paper", "task: paper\ntask: paper", r"line \d+: 'task' given twice"),
        ("step: 0.1", "step: 0.00001", "output: the grid needs 2 to 2001 points"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_the_place_and_the_cause(tmp_path, old, new, message):
    path = tmp_path / "bad.yaml"
    path.write_text(re.sub(old, new, TEXT, count=1))
    with pytest.raises(InputError, match=f"bad.yaml: .*{message}"):
        Controller.load(path)


def test_letter_case_does_not_matter_in_a_file_or_in_a_shipped_name(tmp_path):
    (tmp_path / "loud.yaml").write_text(TEXT.upper().replace("VERSION: 1", "VERSION: 1.0"))
    loud = read_weights("loud.yaml").policy.rule_base  # The user's own names keep their case.
    assert repr(loud).lower() == repr(WEIGHTS.policy.rule_base).lower() and "GAP" in loud.inputs
    assert read_weights("Road").task == "road"
    (tmp_path / "Road").write_text(TEXT)
    assert read_weights("Road").task == "paper"


def test_a_file_cut_short_anywhere_is_refused(tmp_path):
    path = tmp_path / "cut.yaml"
    line_ends = [match.end() for match in re.finditer("\n", TEXT[:-1])]
    for length in [*line_ends, *range(0, len(TEXT) - 1, 37)]:
        path.write_text(TEXT[:length])
        with pytest.raises(InputError, match="cut.yaml"):
            read_weights(path)
