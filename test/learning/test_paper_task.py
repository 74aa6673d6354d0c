import numpy as np
import pytest
from helpers import ROOT, trained

from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.actor import Actor
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.evaluation import evaluate
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.paper_learner import updated
from fuzzy_speed_controller.learning.rewards import episode_reward
from fuzzy_speed_controller.world.outcome import Case, judge
from fuzzy_speed_controller.world.paper import PaperWorld
from fuzzy_speed_controller.world.problems import TEST_PROBLEMS, TRAINING_PROBLEMS, Problem

PROBLEM = Problem(lead_speed=10, speed=10, gap=50, band=(30, 45))


def outcome(gaps, speeds=None):
    return judge(PROBLEM, np.array(gaps, float), np.array(speeds or [10.0] * len(gaps)))


@pytest.mark.parametrize(
    ("gaps", "case", "r1", "r2"),
    [
        ([50] * 19 + [40] * 92, Case.SOLVED, 0, 0.01 / 20),
        ([45] * 111, Case.SOLVED, 0, 0.01),
        ([40] * 79 + [29] + [40] * 31, Case.SOLVED, 0, 0.01 / 81),
        ([50] * 99 + [40] * 12, Case.LATE, -0.19 - 0.01, 0.01 / 100),
        ([40] * 110 + [57.5], Case.OUTSIDE, -0.011, -0.011),
        ([50, 20, -3], Case.COLLISION, -0.1, -0.1),
        ([50] * 30 + [200], Case.TOO_FAR, -0.81, -0.81),
    ],
)
def test_each_reward_case(gaps, case, r1, r2):
    result = outcome(gaps)
    assert result.case == case
    assert episode_reward("r1", PROBLEM, result, -0.01) == pytest.approx(r1)
    assert episode_reward("r2", PROBLEM, result, -0.01) == pytest.approx(r2)


@pytest.mark.parametrize(
    ("last_speeds", "smooth"),
    [([10.02, 10.0], True), ([10.03, 10.0], False), ([10.03, 10.03], False)],
)
def test_both_smoothness_conditions(last_speeds, smooth):
    assert outcome([40] * 111, [10.0] * 109 + last_speeds).smooth == smooth


def test_the_problem_sets():
    assert (len(TRAINING_PROBLEMS), len(set(TEST_PROBLEMS))) == (16, 697)
    eleventh = TRAINING_PROBLEMS[10]
    assert (eleventh.lead_speed * 3.6, eleventh.speed * 3.6) == pytest.approx((50, 30))
    assert (eleventh.gap, eleventh.band) == (10, (30, 45))


def test_the_gap_moves_with_the_new_speed_which_is_never_negative():
    world = PaperWorld(Problem(lead_speed=5, speed=1, gap=20))
    world.step(2)
    assert world.observe() == (22, 3, 5)
    world.step(-100)
    world.step(-100)
    assert world.observe().speed == 0


def test_weights_are_clipped_and_then_normalised():
    old = np.array([0.2, 0.3, 0.5])
    assert updated(old, np.array([-1.0, 0.7, 2.5])) == pytest.approx([0, 0.25, 0.75])
    assert updated(old, -2 * old).tolist() == old.tolist()


@pytest.mark.parametrize("method", ["i", "ii", "iii"])
def test_training_solves_and_stops_at_the_first_success(method):
    progress = trained(method=method, seed=1)
    assert evaluate(progress.best, TRAINING_PROBLEMS).solved == 16
    assert all(each.score.solved < 16 for each in progress.history[:-1])
    assert progress.best.policy.theta.sum() == pytest.approx(1)
    assert progress.best.policy.constants.smoothing == (0.06 if method == "iii" else 0)


@pytest.mark.parametrize("weights", ["paper-task", ROOT / "test/released/0.1.1/seed-4-i"])
def test_an_episode_that_settles_is_recorded_as_if_it_were_played_out(weights):
    weights, settled = read_weights(weights), 0
    creeping = Problem(lead_speed=10 - 1e-6, speed=10, gap=30, band=(30, 30.1))
    for episode in map(Episode, [*TEST_PROBLEMS[::7], creeping]):
        world, actor = episode.world(), Actor(weights, episode)
        while not actor.finished:
            seen = world.observe()
            world.step(actor.act(seen, 1.0, collided=seen.gap < 0).acceleration)
        assert np.array_equal(run_locally(weights, episode).table, actor.rows)
        settled += actor.rows[-3:-2] == actor.rows[-2:-1]
    assert settled > 10
