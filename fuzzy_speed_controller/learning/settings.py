"""What the user of the trainer chooses. The defaults are the paper's constants."""

from dataclasses import dataclass
from typing import Literal

from ..base.schema import setting
from ..control.weights import Task
from .rewards import Reward

Method = Literal["i", "ii", "iii", "plus"]
_USED_BY = {
    **dict.fromkeys(("reward", "temperature", "penalty"), ("i", "ii", "iii")),
    **dict.fromkeys(("smooth_temperature", "smooth_learning_rate"), ("ii", "iii")),
    "learning_rate": ("i",),
    "smoothing": ("iii",),
    **dict.fromkeys(("recipe", "learn_sets"), ("plus",)),
}


@dataclass(frozen=True)
class TrainSettings:
    method: Method = setting("iii", "The learning method: i, ii, iii or plus.")
    task: Task = setting("paper", "paper, or road: cruise control on generated traffic, with plus.")
    reward: Reward = setting("r2", "The paper's reward: r1 or r2.")
    seed: int = setting(0, "Decides every random draw.", "", 0, 2**63 - 1)
    rules: str = setting("", "The rule base: a shipped name or a path. Empty: the task's own.")
    temperature: float = setting(0.04, "T, of the policy pi.", "", 1e-4, 1e3)
    smooth_temperature: float = setting(0.04, "T', of the policy pi'.", "", 1e-4, 1e3)
    smoothing: float = setting(0.06, "lambda, in method iii.", "", 0, 1e3)
    learning_rate: float = setting(0.0075, "epsilon, in method i.", "", 0, 1e3)
    smooth_learning_rate: float = setting(0.0003, "epsilon', in methods ii and iii.", "", 0, 1e3)
    penalty: float = setting(-0.01, "c, added to every penalty.", "", -1e3, 0)
    max_passes: int = setting(200, "The most passes to make.", "", 1, 100_000)
    problems: str = setting("", "A YAML file of training problems. Empty: the paper's 16.")
    recipe: str = setting("", "For plus: a YAML file of reward terms and other changes.")
    learn_sets: bool = setting(True, "For plus: learn the corners of the sets too.")
    start_from: str = setting("", "Weights to go on from. Empty: equal weights.")
    minutes: float = setting(0.0, "The most simulated driving. 0: no limit.", "min", 0, 1e7)

    def uses(self, name: str) -> bool:
        """Whether a setting can affect what this method learns."""
        return self.method in _USED_BY.get(name, (self.method,))

    def idle(self) -> list[str]:
        """The settings that were changed, though the method has no use for them."""
        return [
            name
            for name in _USED_BY
            if not self.uses(name) and getattr(self, name) != getattr(TrainSettings, name)
        ]
