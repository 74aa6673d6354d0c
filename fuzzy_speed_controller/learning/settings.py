"""What the user of the trainer chooses. The defaults are the paper's constants."""

from dataclasses import dataclass
from typing import Literal

from ..base.schema import setting
from .rewards import Reward

Method = Literal["i", "ii", "iii", "plus"]


@dataclass(frozen=True)
class PlusSettings:
    learn_sets: bool = setting(True, "Learn the corners of the sets as well as the weights.")
    passes: int = setting(45, "Updates to make.", "", 1, 100_000)
    pairs: int = setting(16, "Pairs of episodes for each update.", "", 1, 1000)
    duration: float = setting(25.0, "Length of an exploring episode.", "s", 1, 1000)
    opening: int = setting(
        9, "The longest opening at full throttle or full brake.", "steps", 0, 100
    )
    mirrored: bool = setting(True, "Give the two episodes of a pair opposite noise.")
    horizon: float = setting(15.0, "The time over which later rewards fade to 1/e.", "s", 0.01, 1e6)
    temperature: float = setting(0.03, "T, of the policy pi.", "", 1e-4, 1e3)
    exploration: float = setting(0.35, "The spread of pi': the root of T'.", "", 0.01, 30)
    step: float = setting(0.6, "RMS change of y_G in the first update.", "", 1e-6, 100)
    last_step: float = setting(0.07, "RMS change of y_G in the last update.", "", 1e-6, 100)
    damping: float = setting(
        1.0, "Ridge on the Fisher matrix; large is the plain gradient.", "", 1e-6, 1e9
    )
    evaluations: int = setting(2, "How many of the last passes compete to be kept.", "", 1, 100_000)
    sets_from: int = setting(18, "The pass from which the sets are learned too.", "", 0, 100_000)


@dataclass(frozen=True)
class TrainSettings:
    method: Method = setting("iii", "The learning method: i, ii, iii or plus.")
    reward: Reward = setting("r2", "The paper's reward: r1 or r2.")
    seed: int = setting(0, "Decides every random draw.", "", 0, 2**63 - 1)
    rules: str = setting("paper", "The rule base: a shipped name or a path.")
    temperature: float = setting(0.04, "T, of the policy pi.", "", 1e-4, 1e3)
    smooth_temperature: float = setting(0.04, "T', of the policy pi'.", "", 1e-4, 1e3)
    smoothing: float = setting(0.06, "lambda, in method iii.", "", 0, 1e3)
    learning_rate: float = setting(0.0075, "epsilon, in method i.", "", 0, 1e3)
    smooth_learning_rate: float = setting(0.0003, "epsilon', in methods ii and iii.", "", 0, 1e3)
    penalty: float = setting(-0.01, "c, added to every penalty.", "", -1e3, 0)
    max_passes: int = setting(200, "Passes after which methods i to iii give up.", "", 1, 100_000)
    problems: str = setting("", "A YAML file of training problems. Empty: the paper's 16.")
    reward_terms: str = setting(
        "", "A YAML file of reward terms for plus. Empty: the shipped ones."
    )
    plus: PlusSettings = PlusSettings()
