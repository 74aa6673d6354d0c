"""One update of `plus`: a natural policy gradient from mirrored pairs of episodes."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Array
from ..fuzzy import knots
from ..fuzzy.gradients import centre_by_weights
from ..fuzzy.policy import COLDEST, HOTTEST, Policy
from .constraints import Constraints

_LARGEST_CHANGE = 0.5  # of the logarithm of a weight or a knot, in one update


def discounted(rewards: Array, discount: float) -> Array:
    """For each step, the discounted sum of the rewards from there on."""
    returns, later = [], 0.0
    for reward in reversed(rewards.tolist()):
        later = reward + discount * later
        returns.append(later)
    return np.array(returns[::-1])


def _slopes(policy: Policy, x: Array, learn_sets: bool, learn_temperature: bool) -> Array:
    """d y_G / d parameter: steps by parameters."""
    by_weights = centre_by_weights(policy, x)
    if not learn_temperature:  # what one weight gains, the others lose
        by_weights = by_weights - (by_weights @ policy.theta)[:, None]
    slopes = by_weights * policy.theta
    if learn_sets:
        by_knots = knots.centre_by_knots(policy, x) * knots.positions(policy.rule_base)
        return np.hstack([slopes, by_knots])
    return np.asarray(slopes)


def _projected(
    change: Array, metric: Array, y: Array, slopes: Array, constraints: Constraints
) -> Array:
    """The nearest change that keeps the constraints, to first order, by Hildreth's method."""
    excess = constraints.excess(y)
    nudged = np.array([constraints.excess(y + nudge) for nudge in 1e-6 * np.eye(len(y))])
    normals = (nudged - excess).T / 1e-6 @ slopes
    moves = np.linalg.solve(metric, normals.T).T
    reach, pushes = (normals * moves).sum(axis=1) + 1e-12, np.zeros(len(excess))
    for _ in range(200):
        wanted = np.maximum((excess + normals @ change) / reach, -pushes)
        worst = int(np.argmax(wanted * wanted * reach))
        pushes[worst] += wanted[worst]
        change = change - wanted[worst] * moves[worst]
    return change / max(float(np.abs(change).max()) / _LARGEST_CHANGE, 1.0)


def natural_step(
    policy: Policy,
    x: Array,
    credit: Array,
    size: float,
    damping: float,
    learn_sets: bool,
    constraints: Constraints | None = None,
    learn_temperature: bool = False,
) -> Policy:
    """Move y_G by about `size` (RMS over `x`) in the direction that `credit` asks for.

    `credit` is each step's advantage times d ln pi' / d y_G. The parameters are the logarithms of
    the weights (so the weights are a softmax) and of the knots' distances from 0. Only the weights
    over the temperature matter, so to learn that is to let their sum go free.
    """
    theta, count = policy.theta, len(policy.theta)
    slopes = _slopes(policy, x, learn_sets, learn_temperature)
    fisher = slopes.T @ slopes / len(x)
    ridge = (damping * np.trace(fisher) / len(fisher) + 1e-12) * np.eye(len(fisher))
    direction = np.linalg.solve(fisher + ridge, slopes.T @ credit / len(x))
    effect = abs(float(direction @ fisher @ direction)) ** 0.5
    change: Array = np.zeros_like(direction)  # if the reward asks for none
    if effect >= 1e-300:
        largest = float(np.abs(direction).max())
        change = np.multiply(direction, min(size / effect, _LARGEST_CHANGE / largest))
    elif not constraints:
        return policy
    if constraints:
        y = policy.y_g(constraints.x)
        probed = _slopes(policy, constraints.x, learn_sets, learn_temperature)
        change = _projected(change, fisher + ridge, y, probed, constraints)
    factors = np.exp(change).round(6)  # as in the paper's update: the same on any processor
    theta, base = theta * factors[:count], policy.rule_base
    if learn_sets:
        base = knots.moved(base, knots.positions(base) * factors[count:])
    constants = policy.constants
    if learn_temperature:
        temperature = min(max(constants.temperature / float(theta.sum()), COLDEST), HOTTEST)
        constants = replace(constants, temperature=temperature)
    return Policy(base, theta / theta.sum(), constants)
