import json
import signal
import subprocess
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from helpers import FUZZY_SPEED, cli, environment, random_weights, trained

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.control.signals import SIGNALS, Situation
from fuzzy_speed_controller.files.plans import read_plan, read_problems
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.fuzzy import knots
from fuzzy_speed_controller.fuzzy.sets import degrees
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.evaluation import evaluate
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import QUANTITIES, Term, step_rewards
from fuzzy_speed_controller.world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS, Problem

pytestmark = pytest.mark.usefixtures("no_pictures")

PLUS = ("train", "--engine", "local", "--method", "plus")


def test_the_gradient_by_knots_matches_finite_differences():
    policy = random_weights(3).policy
    off_the_grid = knots.moved(policy.rule_base, knots.positions(policy.rule_base) * 1.013)
    policy, places = replace(policy, rule_base=off_the_grid), knots.positions(off_the_grid)
    x = np.array([[0.3, -2.0], [-1.2, 7.0], [1.3, -6.0], [4.0, 30.0]])

    def y_g(targets):
        return replace(policy, rule_base=knots.moved(off_the_grid, targets)).y_g(x)

    steps = 1e-6 * np.eye(len(places))
    numeric = np.array([y_g(places + step) - y_g(places - step) for step in steps]).T / 2e-6
    assert (np.abs(numeric).max(axis=0) > 1e-4).all()
    assert knots.centre_by_knots(policy, x) == pytest.approx(numeric, abs=1e-6)


def test_a_reward_quantity_is_the_signal_of_the_same_name():
    record = run_locally(random_weights(2), Episode(Problem(speed=20.0, gap=8.0)))
    shared = SIGNALS.keys() & QUANTITIES.keys()
    assert "braking_needed" in shared
    for name in shared:
        expected = [SIGNALS[name].of(Situation(*row[:5])) for row in record.table[1:]]
        assert QUANTITIES[name](record) == pytest.approx(expected)


def test_sets_stay_ordered_and_overlapping_however_they_are_pushed():
    first = base = random_weights(0).policy.rule_base
    rng = np.random.default_rng(0)
    for _ in range(300):
        base = knots.moved(base, knots.positions(base) + rng.normal(0, 20, 14))
    assert np.array_equal(np.sign(knots.positions(base)), np.sign(knots.positions(first)))
    x = np.linspace(-500, 500, 2001)
    for variable in base.inputs.values():
        rising, falling = (degrees(shape, x) for shape in variable.terms.values())
        assert rising[1000] > 0 and falling[1000] > 0 and (rising + falling).min() > 0
        assert (np.diff(rising) >= 0).all() and (np.diff(falling) <= 0).all()


@pytest.mark.parametrize(
    ("rules", "learn_sets", "slowest", "most_steps"),
    [("", True, 8.5, 12_000), ("paper", True, 12, 40_000), ("", False, 15, 40_000)],
)
def test_plus_passes_all_697_from_the_16_problems_alone(rules, learn_sets, slowest, most_steps):
    plan = read_plan(TrainSettings(method="plus", seed=21, rules=rules, learn_sets=learn_sets))
    assert plan.rule_base.rules == random_weights(0).policy.rule_base.rules
    assert evaluate(beginning(plan).latest, TRAINING_PROBLEMS).solved <= 1
    seen = set()

    def watching(weights, episode):
        seen.add(episode.problem)
        return run_locally(weights, episode)

    *_, progress = train(plan, watching, beginning(plan))
    score = evaluate(progress.best, TEST_PROBLEMS)
    assert score.smooth == 697 and score.mean_t_in < slowest
    assert seen == set(TRAINING_PROBLEMS) and progress.steps <= most_steps
    assert (progress.best.policy.rule_base != plan.rule_base) == learn_sets


def test_the_shipped_weights_are_what_their_command_gives():
    shipped, again = read_weights("paper-task").policy, trained(method="plus").best.policy
    assert shipped.theta == pytest.approx(again.theta, abs=1e-3)
    assert cli("evaluate", "paper-task", "--json").data["test"]["smooth"] == 697


@pytest.mark.parametrize(
    "words", [PLUS, (*PLUS[:3], "--max-passes", "45", "--set", "smooth_learning_rate=1e-8")]
)
@pytest.mark.slow
def test_a_resumed_run_ends_as_an_unbroken_one(tmp_path, words):
    """It is broken twice: by Ctrl-C, and by a kill that lets it save nothing."""
    cli(*words, "--seed", 5, "--out", "whole")
    resume = ("train", "--engine", "local", "--resume", "broken")
    begin = (*words, "--seed", "5", "--out", "broken")
    for command, ending in ((begin, signal.SIGINT), (resume, signal.SIGKILL)):
        pipes = {"stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen([*FUZZY_SPEED, *command], env=environment(), **pipes) as run:
            passes = (line for line in run.stderr if line.startswith("pass "))
            assert len(list(islice(passes, 4))) == 4
            run.send_signal(ending)
        assert not json.loads((tmp_path / "broken/checkpoint.json").read_text())["finished"]
    assert "began with 5" in cli("train", "--resume", "broken", "--seed", 6).stderr
    cli(*resume)
    for name in ("weights.yaml", "history.json"):
        assert (tmp_path / "broken" / name).read_text() == (tmp_path / "whole" / name).read_text()


def test_own_problems_and_reward_terms_are_used_and_logged_apart(tmp_path):
    (tmp_path / "p.yaml").write_text(
        "problems:\n- {lead_speed: 12, speed: 10, gap: 70, band: [20, 30]}\n"
    )
    (tmp_path / "r.yaml").write_text(
        "terms:\n  far: {of: gap_error, weight: -1}\n  rough: {of: jerk, power: 2, weight: -1e-1}\n"
    )
    files = ("--problems", "p.yaml", "--recipe", "r.yaml")
    done = cli(*PLUS, *files, "--seed", 0, "--max-passes", 12, "--out", "run", "--json")
    assert (done.data["train"]["problems"], done.data["solved"]) == (1, True)
    passes = json.loads((tmp_path / "run/history.json").read_text())["passes"]
    assert list(passes[0]["rewards"]) == ["far", "rough"]
    assert passes[-1]["rewards"]["far"] > passes[0]["rewards"]["far"]


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (
            read_problems,
            "problems: [{speed: 1, gap: 5, band: [1, 2]}]",
            r"\[1\].lead_speed: missing",
        ),
        (read_problems, "problems: []", "needs 1 to"),
        (
            lambda path: read_plan(TrainSettings(method="plus", recipe=path)),
            "terms: {a: {of: jerks, weight: 1}}",
            "terms.a: of: .* nearest is 'jerk'",
        ),
    ],
)
def test_bad_problems_and_terms_are_refused(tmp_path, read, text, message):
    (tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(InputError, match=f"bad.yaml: .*{message}"):
        read("bad.yaml")


def test_a_term_by_hand_and_an_aborted_episode_keeps_paying():
    coasting = Episode(Problem(lead_speed=0, speed=10, gap=25), steps=5, opening=(0.0,) * 5)
    record = run_locally(random_weights(0), coasting)
    term = Term("gap", weight=-2, low=10, scale=5, cap=2, power=2)
    assert step_rewards({"near": term}, record, 5).tolist() == [[0, -2, -8, -8, -8]]


def test_plus_is_one_row_of_a_study():
    [row] = cli("study", "--method", "plus", "--runs", 2, "--seed", 21, "--json").data["rows"]
    assert (row["method"], row["general"], row["paper"]) == ("plus", 2, None)
