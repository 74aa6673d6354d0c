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
