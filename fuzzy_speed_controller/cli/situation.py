"""A driving situation from flags, for the subcommands that ask the rules about one."""

from dataclasses import dataclass
from typing import Any

from ..base import schema
from ..base.errors import inside
from ..base.schema import setting
from ..control.settings import ControlSettings
from ..control.signals import USUAL_TIME_GAP, Situation
from ..control.tasks import follower_for
from ..control.weights import Weights


@dataclass(frozen=True)
class Question(ControlSettings):
    gap: float = setting(0.0, "Explain the command at this gap.", "m", 0, 1e4)
    speed: float = setting(20.0, "Own speed.", "m/s", 0, 150)
    lead_speed: float = setting(20.0, "The leader's speed; own speed unless given.", "m/s", 0, 150)


def situation_for(weights: Weights, given: dict[str, Any]) -> Situation:
    """The situation that the flags describe."""
    keep = "band" if "band" in given else "time_gap" if "time_gap" in given else "auto"
    with inside("argument"):
        asked = schema.build(Question, given | {"keep": keep})
    lead_speed = asked.lead_speed if "lead_speed" in given else asked.speed
    band = follower_for(weights, asked).band(asked.speed)
    time_gap = asked.time_gap if asked.cruising_with(weights.task) else USUAL_TIME_GAP
    return Situation(asked.gap, asked.speed, lead_speed, *band, time_gap)
