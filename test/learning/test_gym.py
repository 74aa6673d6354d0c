"""The Gymnasium environments are the tasks that plus learns."""

import numpy as np
import pytest

gymnasium = pytest.importorskip("gymnasium", reason="needs the 'gym' extra")

from gymnasium.utils.env_checker import check_env

import fuzzy_speed_controller.gym  # noqa: F401
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.step_rewards import step_rewards
from fuzzy_speed_controller.world.problems import TRAINING_PROBLEMS

PAPER = "FuzzySpeed/Paper-v0"
ROAD = "FuzzySpeed/Road-v0"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "given"), [(PAPER, {}), (PAPER, {"exploring": True}), (ROAD, {})])
def test_it_passes_gymnasiums_own_check(name, given):
    check_env(gymnasium.make(name, **given).unwrapped)


@pytest.mark.parametrize("opening", [(), (5.0,) * 110], ids=["solved", "collision"])
def test_the_same_actions_earn_the_rewards_of_plus(opening):
    problem, terms = TRAINING_PROBLEMS[5], read_plan(TrainSettings(method="plus")).recipe.terms
    record = run_locally(read_weights("paper-task"), Episode(problem, opening=opening))
    world = gymnasium.make(PAPER)
    world.reset(options={"problem": vars(problem)})
    steps = [world.step(np.array([y / 5], np.float32)) for y in record.y]
    assert sum(step[1] for step in steps) == pytest.approx(step_rewards(terms, record, 110).sum())
    assert [step[4]["gap"] for step in steps] == record.gap[1:].tolist()
    assert steps[-1][2:4] == ((True, False) if opening else (False, True))
    assert not any(any(step[2:4]) for step in steps[:-1])


def test_it_draws_the_papers_16_problems():
    world = gymnasium.make(PAPER)
    starts = {(*world.reset(seed=seed)[0].round(3).tolist(),) for seed in range(150)}
    assert len(starts) == 16


def test_on_the_road_following_earns_more_than_coasting_or_ramming():
    def earned(act):
        world, total, collisions = gymnasium.make(ROAD), 0.0, 0
        for seed in range(8):
            (seen, _), ended = world.reset(seed=seed), False
            while not ended:
                seen, reward, collided, over, _ = world.step(np.array([act(seen)], np.float32))
                total, ended = total + reward, collided or over
            collisions += collided
        return total, collisions

    following = earned(lambda seen: np.clip(4 * seen[0] - 4 * seen[2], -6, 2) / 6)
    coasting, ramming = earned(lambda _: 0.0), earned(lambda _: 1.0)
    assert following[0] > coasting[0] > ramming[0] and ramming[1] == 8


def test_an_action_that_is_no_number_is_refused():
    world = gymnasium.make(PAPER).unwrapped
    world.reset()
    with pytest.raises(ValueError, match="finite"):
        world.step(np.array([np.nan]))
