"""Derivatives of the policies with respect to the rule weights. All are steps by rules."""

import numpy as np

from ..base.arrays import Array
from .policy import Policy


def eligibility(policy: Policy, x: Array, y: Array) -> Array:
    """d ln pi / d theta_i = A_i(x) (B_i(y) - <B_i>_pi) / T."""
    base = policy.rule_base
    taken = np.abs(policy.grid - y[:, None]).argmin(axis=1)
    surprise = base.consequents.T[taken] - policy.pi(x) @ base.consequents.T
    return np.asarray(base.firing(x) * surprise / policy.constants.temperature)


def leverage(policy: Policy, x: Array) -> Array:
    """d y_G / d(-E(y)) = pi(y) (y - y_G) / T: steps by grid points."""
    pi = policy.pi(x)
    return pi * (policy.grid - (pi @ policy.grid)[:, None]) / policy.constants.temperature


def centre_by_weights(policy: Policy, x: Array) -> Array:
    """d y_G / d theta_i = A_i(x) <(y - y_G) B_i(y)>_pi / T."""
    base = policy.rule_base
    return base.firing(x) * (leverage(policy, x) @ base.consequents.T)


def smooth_score(policy: Policy, x: Array, y: Array, previous: Array) -> Array:
    """d ln pi' / d y_G = (y - <y>_pi') / T', one value a step."""
    expected = policy.pi_prime(policy.y_g(x), previous) @ policy.grid
    return (y - expected) / policy.constants.smooth_temperature


def smooth_eligibility(policy: Policy, x: Array, y: Array, previous: Array) -> Array:
    """d ln pi' / d theta_i, by the chain rule. The paper's equation 15 has the opposite sign."""
    return smooth_score(policy, x, y, previous)[:, None] * centre_by_weights(policy, x)
