from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("numba", reason="needs the 'fast' extra")

from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.fuzzy.gradients import eligibility, smooth_eligibility
from fuzzy_speed_controller.fuzzy.policy import Constants, Policy
from fuzzy_speed_controller.fuzzy.rules import Input, Output, Rule, RuleBase
from fuzzy_speed_controller.learning.batch.kernel import play
from fuzzy_speed_controller.learning.batch.tables import COMPILED_SIGNALS, tabulate
from fuzzy_speed_controller.learning.batch.trainings import train_many
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.study.chunks import train_each
from fuzzy_speed_controller.world.outcome import judge
from fuzzy_speed_controller.world.problems import Problem


def odd_policy(seed):
    """Every signal, corners off the grid, rules that skip inputs, and extreme constants."""
    rng = np.random.default_rng(seed)

    def shape(reach):
        places = np.sort(rng.uniform(-reach, reach, rng.integers(2, 6)))
        return tuple(zip(places.tolist(), rng.uniform(0, 1, len(places)).tolist(), strict=True))

    inputs = {name: Input(name, {term: shape(15) for term in "abc"}) for name in COMPILED_SIGNALS}
    low, high, step = [(-5, 5, 0.1), (-3, 2, 0.25), (-6, 6, 0.01), (1, 2, 1)][seed % 4]
    terms = {term: shape(5) for term in "uvw"} | {"crisp": ((1.0, 0.7),)}
    rules = tuple(
        Rule(
            {name: str(rng.choice(list("abc"))) for name in inputs if rng.random() < 0.4},
            str(rng.choice(list(terms))),
        )
        for _ in range(13)
    )
    base = RuleBase(inputs, Output((low, high), step, 0.3, terms), rules)
    constants = Constants(*[(0.04, 0.04, 0.06), (1e-4, 2.0, 0.0), (1.0, 1e-3, 3.0)][seed % 3])
    return Policy(base, rng.dirichlet(np.ones(len(rules))), constants)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("code", "sampling"), list(enumerate(["none", "pi", "pi_prime"])))
def test_the_kernel_plays_any_rule_base_as_numpy_does(seed, code, sampling):
    policy, problem = odd_policy(seed), Problem(lead_speed=9.0, speed=8.0, gap=45.0)
    record = run_locally(Weights(policy), Episode(problem, sampling=sampling, key=seed))
    row, zero = np.array([[9.0, 8.0, 45.0, *problem.band]]), np.zeros(1, np.int64)
    keys = np.array([seed], np.uint64)
    endings, traces = play(tabulate(policy), code, policy.theta[None], zero, row, zero, keys)
    assert endings[:3, 0] == pytest.approx(judge(problem, record.gap, record.speed)[:3])
    if sampling == "pi":
        expected = eligibility(policy, record.x, record.y)
    elif sampling == "pi_prime":
        expected = smooth_eligibility(policy, record.x, record.y, record.previous)
    else:
        return
    assert traces[0] == pytest.approx(expected.sum(axis=0), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("reward", ["r1", "r2"])
@pytest.mark.parametrize("method", ["i", "ii", "iii"])
def test_whole_trainings_agree_with_the_reference(method, reward):
    plan = read_plan(TrainSettings(method=method, reward=reward, seed=3, max_passes=12))
    sizes = (train_many(plan, range(count)) for count in (64, 256, 1000))
    many = next(each for each in sizes if each.general.any() and not each.solved.all())
    for run in (many.general.argmax(), many.solved.argmin()):
        reference = train_each(plan, range(run, run + 1))._replace(steps=np.zeros(1))
        for name, ours, theirs in zip(many._fields, many, reference, strict=True):
            assert ours[run] == pytest.approx(theirs[0], abs=1e-9), name


def test_a_run_depends_on_the_seed_and_its_index_alone():
    plan = read_plan(TrainSettings(seed=8, max_passes=20))
    together, apart = train_many(plan, range(100)), train_many(plan, range(63, 100))
    assert np.array_equal(together.theta[63:], apart.theta) and apart.solved.any()
    other = train_many(replace(plan, settings=replace(plan.settings, seed=9)), range(63, 100))
    assert not np.array_equal(other.passes, apart.passes)
