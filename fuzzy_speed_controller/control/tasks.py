"""Which kind of follower a pair of weights and settings makes."""

from .band import BandKeeper
from .cruise import CruiseControl
from .follower import Follower
from .inference import Inference
from .pass_through import PassThrough
from .settings import ControlSettings
from .speed_loop import SpeedLoop
from .weights import Weights


def follower_for(
    weights: Weights,
    settings: ControlSettings,
    base: SpeedLoop | None = None,
    under_a_planner: bool = False,
) -> Follower:
    """`base` is the speed loop of a vehicle that takes only a target speed."""
    if not settings.cruising_with(weights.task):
        return BandKeeper(Inference(weights), settings, base)
    kind = PassThrough if under_a_planner else CruiseControl
    return kind(Inference(weights), settings, base=base)


def reconfigured(follower: Follower, settings: ControlSettings) -> Follower:
    """The same follower under new settings, or a new one where its past would mislead it."""
    weights, before = follower.rules.weights, follower.settings
    same_task = settings.cruising_with(weights.task) == before.cruising_with(weights.task)
    if not same_task or settings.scale != before.scale:
        return follower_for(weights, settings)
    follower.configure(settings)
    return follower
