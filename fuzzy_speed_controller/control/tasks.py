"""Which kind of follower a pair of weights and settings makes."""

from .band import BandKeeper
from .cruise import CruiseControl
from .follower import Follower
from .inference import Inference
from .settings import ControlSettings
from .weights import Weights


def follower_for(weights: Weights, settings: ControlSettings) -> Follower:
    kind = CruiseControl if settings.cruising_with(weights.task) else BandKeeper
    return kind(Inference(weights), settings)


def reconfigured(follower: Follower, settings: ControlSettings) -> Follower:
    """The same follower under new settings, or a new one where its past would mislead it."""
    weights, before = follower.rules.weights, follower.settings
    same_task = settings.cruising_with(weights.task) == before.cruising_with(weights.task)
    if not same_task or settings.scale != before.scale:
        return follower_for(weights, settings)
    follower.configure(settings)
    return follower
