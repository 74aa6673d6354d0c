"""Random numbers addressed by position (SplitMix64), so nothing has to carry generator state.

A draw depends on the seed, the run, the episode and the step alone. Any process, in any order and
after any interruption, therefore sees the same one.
"""

from typing import Any

import numpy as np

from .arrays import Array

GAMMA = 0x9E3779B97F4A7C15
MULTIPLIERS = (0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
_MASK = 2**64 - 1


def branch(key: Any, *path: int) -> Any:
    """The key of a numbered stream below `key`, which is an int or an array of uint64."""
    for index in path:
        key = (key + ((index + 1) * GAMMA & _MASK)) & _MASK
        key = ((key ^ (key >> 30)) * MULTIPLIERS[0]) & _MASK
        key = ((key ^ (key >> 27)) * MULTIPLIERS[1]) & _MASK
        key ^= key >> 31
    return key


def run_key(seed: int, run: int = 0) -> int:
    return int(branch(0, seed, run))


def uniforms(key: int, count: int) -> Array:
    """The first `count` draws of a stream, in [0, 1)."""
    return np.array([(branch(key, step) >> 11) * 2.0**-53 for step in range(count)])
