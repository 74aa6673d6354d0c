from dataclasses import replace

import numpy as np
import pytest
from helpers import random_weights

from fuzzy_speed_controller.base import draws
from fuzzy_speed_controller.fuzzy.gradients import eligibility, smooth_eligibility
from fuzzy_speed_controller.fuzzy.policy import Constants, Policy
from fuzzy_speed_controller.fuzzy.rules import Input, Output, Rule, RuleBase

X = np.array([[0.3, -4.0], [-0.4, 2.5], [3.0, 30.0]])


def differences(policy, function, h=1e-6):
    def at(theta):
        return function(replace(policy, theta=theta))

    steps = h * np.eye(len(policy.theta))
    return np.array([at(policy.theta + s) - at(policy.theta - s) for s in steps]).T / (2 * h)


def test_a_worked_example():
    base = RuleBase(
        {"x": Input("speed", {"high": ((0, 0), (4, 1))})},
        Output((-1, 1), 1, 1, {"up": ((0, 0), (1, 1)), "still": ((0, 1),)}),
        (Rule({"x": "high"}, "up"), Rule({}, "still")),
    )
    policy = Policy(base, np.array([0.8, 0.2]), Constants(0.5, 1, 0))
    x = np.array([[3.0]])
    assert policy.energy(x)[0] == pytest.approx([0, -0.2, -0.6])
    odds = np.exp([0, 0.4, 1.2])
    assert policy.pi(x)[0] == pytest.approx(odds / odds.sum())
    assert policy.y_g(x)[0] == pytest.approx((odds[2] - odds[0]) / odds.sum())


@pytest.mark.parametrize("seed", range(3))
def test_eligibility_is_the_gradient_of_log_pi(seed):
    policy, taken = random_weights(seed).policy, np.array([50, 17, 93])
    numeric = differences(policy, lambda p: np.log(p.pi(X)[range(3), taken]))
    assert eligibility(policy, X, policy.grid[taken]) == pytest.approx(numeric, abs=1e-6)


@pytest.mark.parametrize("method", ["ii", "iii"])
@pytest.mark.parametrize("seed", range(3))
def test_smooth_eligibility_is_the_gradient_of_log_pi_prime(method, seed):
    policy, previous = random_weights(seed, method=method).policy, np.array([0.4, -2.0, 5.0])
    taken = np.abs(policy.grid - policy.y_g(X)[:, None]).argmin(axis=1) + [2, -3, 1]
    numeric = differences(policy, lambda p: np.log(p.pi_prime(p.y_g(X), previous)[range(3), taken]))
    assert np.abs(numeric).max() > 1
    exact = smooth_eligibility(policy, X, policy.grid[taken], previous)
    assert exact == pytest.approx(numeric, abs=1e-5)


@pytest.mark.parametrize("smoothing", [0, 0.06, 2])
@pytest.mark.parametrize(("y_g", "previous"), [(1.234, -3.0), (-4.0, 0.5), (0.2, 5.0)])
def test_y_o_minimises_the_smooth_energy(smoothing, y_g, previous):
    policy = random_weights(0, smoothing=smoothing).policy
    y_o, fine = policy.y_o(y_g, previous), np.linspace(-5, 5, 100_001)
    energy = (fine - y_g) ** 2 / 2 + smoothing * (fine - previous) ** 2
    assert y_o == pytest.approx(fine[energy.argmin()], abs=1e-4)
    best_on_grid = policy.grid[policy.smooth_energy(y_g, previous).argmin()]
    assert policy.rule_base.output.nearest(y_o) == best_on_grid


def test_draws_follow_the_distribution():
    policy = random_weights(1).policy
    odds = policy.odds(X[0])
    drawn = np.array([policy.draw(odds, u) for u in draws.uniforms(5, 20_000)])
    found = (drawn[:, None] <= policy.grid).mean(axis=0)
    assert found == pytest.approx(policy.pi(X)[0].cumsum(), abs=0.015)


@pytest.mark.parametrize("temperature", [0.04, 1e-4])
def test_the_fast_path_agrees_with_the_equations(temperature):
    policy = random_weights(1, temperature=temperature).policy
    for x, y_g, pi in zip(X, policy.y_g(X), policy.pi(X), strict=True):
        centre, odds = policy.centre(x.tolist()), policy.odds(x.tolist())
        assert (centre, odds / odds.sum()) == (pytest.approx(y_g), pytest.approx(pi))
        odds = policy.smooth_odds(y_g, 1.0)
        assert odds / odds.sum() == pytest.approx(policy.pi_prime(y_g, 1.0))


def test_the_generator_is_splitmix64():
    assert [draws.branch(0, index) for index in (0, 1)] == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]


def test_the_papers_rules_are_in_its_order():
    rules = random_weights(0).policy.rule_base.rules
    assert len(rules) == 20
    assert rules[5] == Rule({"gap": "long", "speed": "slow"}, "strong acceleration")
    assert rules[12] == Rule({"gap": "short", "speed": "fast"}, "strong deceleration")
