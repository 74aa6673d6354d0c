"""The one training loop: learn, evaluate, stop. It does not know where its episodes run."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from ..base.pool import Spread
from ..control.weights import Weights
from .episode import Engine, Runner
from .evaluation import Score
from .paper_learner import PaperLearner
from .plan import Plan
from .plus_learner import PlusLearner


class Learner(Protocol):
    passes: int  # the most that it makes

    def initial(self) -> Weights: ...

    def learn(self, weights: Weights, index: int, run: Runner) -> tuple[Weights, dict[str, float]]:
        """One pass: the new weights, and each reward term's mean over the episodes."""

    def assess(self, weights: Weights, index: int, run: Runner) -> Score | None:
        """The evaluation after a pass, if that pass has one."""

    def satisfied(self, score: Score) -> bool:
        """Whether to stop early."""


@dataclass(frozen=True)
class Pass:
    steps: int  # world steps since the training began
    rewards: dict[str, float]
    score: Score | None


@dataclass(frozen=True)
class Progress:
    """The whole state of a training between two passes."""

    latest: Weights
    best: Weights
    best_score: Score | None = None
    history: tuple[Pass, ...] = ()
    finished: bool = False

    @property
    def steps(self) -> int:
        return self.history[-1].steps if self.history else 0

    @property
    def solved(self) -> bool:
        return self.best_score is not None and self.best_score.solved == self.best_score.problems


def learner_for(plan: Plan) -> Learner:
    return PlusLearner(plan, plan.recipe) if plan.recipe else PaperLearner(plan)


def beginning(plan: Plan) -> Progress:
    weights = learner_for(plan).initial()
    return Progress(weights, weights)


def _rank(score: Score) -> tuple[int, int]:
    """Of two equal passes the later wins, as a lower t_in here says little about other problems."""
    return score.solved, score.smooth


def train(
    plan: Plan, engine: Engine, progress: Progress, spread: Spread = map
) -> Iterator[Progress]:
    """The progress after each further pass."""
    learner, run = learner_for(plan), Runner(engine, spread, progress.steps)
    while not progress.finished:
        index, best, best_score = len(progress.history), progress.best, progress.best_score
        weights, rewards = learner.learn(progress.latest, index, run)
        score = learner.assess(weights, index, run)
        if best_score is None or (score is not None and _rank(score) >= _rank(best_score)):
            best, best_score = weights, score
        finished = index + 1 >= learner.passes or (score is not None and learner.satisfied(score))
        history = (*progress.history, Pass(run.steps, rewards, score))
        progress = Progress(weights, best, best_score, history, finished)
        yield progress
