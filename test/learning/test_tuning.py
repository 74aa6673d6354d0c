"""Going on from earlier weights, within so many minutes of driving."""

import json

import numpy as np
import pytest
from helpers import cli

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.checkpoint import checkpoint_text, read_checkpoint
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.episode import Episode, Record
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.starts import start_of
from fuzzy_speed_controller.world.problems import Problem
from fuzzy_speed_controller.world.traffic import generate

pytestmark = pytest.mark.usefixtures("no_pictures")


@pytest.mark.parametrize(
    ("source", "method"), [("road", "iii"), ("paper-task", "plus"), ("paper-task", "iii")]
)
def test_a_training_begins_with_the_answers_of_the_weights_that_it_goes_on_from(source, method):
    earlier = read_weights(source)
    first = beginning(read_plan(TrainSettings(method=method, start_from=source))).latest
    x = np.random.default_rng(0).uniform(-5, 20, (50, len(earlier.policy.rule_base.inputs)))
    assert first.task == earlier.task
    assert first.policy.y_g(x) == pytest.approx(earlier.policy.y_g(x), abs=1e-9)


@pytest.mark.parametrize(
    ("given", "minutes"),
    [
        *(({"start_from": "road"}, each) for each in (1.5, 5, 30, 100)),
        *(({"task": "road"}, each) for each in (2, 45)),
        *(({"method": "plus"}, each) for each in (30, 60, 199, 200)),
        *(({"method": "plus", "rules": "paper"}, each) for each in (31, 300)),
        *(({"method": "iii"}, each) for each in (59, 240)),
    ],
)
def test_the_minutes_are_used_and_never_exceeded(given, minutes):
    plan, driven = read_plan(TrainSettings(minutes=minutes, **given)), []

    def to_the_end(weights, episode):
        """A world in which no episode is aborted, and nothing is solved."""
        driven.append(episode.steps * weights.period)
        table = np.ones((episode.steps + 1, 9 + len(weights.policy.rule_base.inputs)))
        return Record(table, weights.period)

    *_, progress = train(plan, to_the_end, beginning(plan))
    assert progress.best_score and 0.85 * minutes <= sum(driven) / 60 <= minutes + 1e-9


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"minutes": 30}, "minutes: one pass and its evaluation take 59"),
        ({"minutes": 0.5, "start_from": "road"}, "minutes: one pass and its evaluation take 2"),
        (
            {"start_from": "paper-task", "task": "road"},
            "start_from: these weights are for the paper",
        ),
        ({"start_from": "road", "rules": "road"}, "start_from: the weights bring their own rules"),
        ({"start_from": "nowhere.yaml"}, "start_from: .*nowhere.yaml"),
    ],
)
def test_what_cannot_be_done_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        read_plan(TrainSettings(**given))


def test_a_checkpoint_keeps_the_start_even_if_its_file_has_gone(tmp_path):
    plan = read_plan(TrainSettings(start_from="road", minutes=3))
    passes = list(train(plan, run_locally, beginning(plan)))
    (tmp_path / "stored.json").write_text(checkpoint_text(plan, passes[0]))
    stored, progress = read_checkpoint(tmp_path / "stored.json")
    *_, resumed = train(stored, run_locally, progress)
    assert stored == plan and np.array_equal(
        resumed.best.policy.theta, passes[-1].best.policy.theta
    )


def test_the_flags_tune_the_shipped_rules_without_spoiling_them(tmp_path):
    words = ("--start-from", "paper-task", "--method", "plus", "--minutes", 60, "--seed", 0)
    done = cli("train", "--engine", "local", *words, "--out", "run", "--json")
    assert done.data["steps"] <= 3600 and done.data["test"]["solved"] == 697
    assert json.loads((tmp_path / "run/checkpoint.json").read_text())["plan"]["world"] == "builtin"


def test_a_small_slow_vehicle_gets_starts_that_it_can_drive():
    episode = Episode(Problem(lead_speed=16, speed=8, gap=50))
    start = start_of(episode, scale=0.1, top_speed=1.0)
    assert [start[name] for name in ("gap", "speed", "lead_speed")] == pytest.approx([5, 0.4, 0.8])
    seeds = {start_of(Episode(scenario=generate(n, n, 10)))["seed"] for n in range(24)}
    assert len(seeds) == 24 and max(seeds) < 2**31
