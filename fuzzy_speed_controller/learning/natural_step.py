"""One update of `plus`: a natural policy gradient from mirrored pairs of episodes."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Array
from ..fuzzy import knots
from ..fuzzy.gradients import centre_by_weights
from ..fuzzy.policy import Policy

_LARGEST_CHANGE = 0.5  # of the logarithm of a weight or a knot, in one update


def discounted(rewards: Array, discount: float) -> Array:
    """For each step, the discounted sum of the rewards from there on."""
    returns, later = [], 0.0
    for reward in reversed(rewards.tolist()):
        later = reward + discount * later
        returns.append(later)
    return np.array(returns[::-1])


def natural_step(
    policy: Policy, x: Array, credit: Array, size: float, damping: float, learn_sets: bool
) -> Policy:
    """Move y_G by about `size` (RMS over `x`) in the direction that `credit` asks for.

    `credit` is each step's advantage times d ln pi' / d y_G. The parameters are the logarithms of
    the weights (so the weights are a softmax) and of the knots' distances from 0.
    """
    theta, count = policy.theta, len(policy.theta)
    by_weights = centre_by_weights(policy, x)
    slopes = (by_weights - (by_weights @ theta)[:, None]) * theta
    places = knots.positions(policy.rule_base)
    if learn_sets:
        slopes = np.hstack([slopes, knots.centre_by_knots(policy, x) * places])
    fisher = slopes.T @ slopes / len(x)
    ridge = (damping * np.trace(fisher) / len(fisher) + 1e-12) * np.eye(len(fisher))
    direction = np.linalg.solve(fisher + ridge, slopes.T @ credit / len(x))
    effect = abs(float(direction @ fisher @ direction)) ** 0.5
    if effect < 1e-300:
        return policy
    largest = float(np.abs(direction).max())
    change: Array = np.multiply(direction, min(size / effect, _LARGEST_CHANGE / largest))
    factors = np.exp(change).round(6)  # as in the paper's update: the same on any processor
    theta, base = theta * factors[:count], policy.rule_base
    if learn_sets:
        base = knots.moved(base, places * factors[count:])
    return replace(policy, rule_base=base, theta=theta / theta.sum())
