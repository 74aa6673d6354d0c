"""What perception makes of the messages that `connect` heard, and what it cannot know."""

import math
from typing import Any, NamedTuple

from ..base.errors import InputError
from .fields import installed_example
from .guesses import Topic
from .sensors import RangeFinder, stated_sight
from .settings import ControllerSettings
from .sources import Inputs


class Look(NamedTuple):
    gap: float | None  # m to what is in our way
    ground: float | None  # m below the sensor
    sees: str
    notes: list[str]
    questions: dict[str, str]  # by the parameter that answers each


def first_look(topics: list[Topic], settings: ControllerSettings, given: set[str]) -> Look:
    """`given` names the parameters that the user has set."""
    try:
        inputs = Inputs(settings, installed_example)
    except InputError as error:
        return Look(None, None, f"nothing, as the gap cannot be read here: {error}", [], {})
    recent = {topic.name: topic.recent for topic in topics}
    finder, gap = inputs.finder, math.nan
    last: Any = None
    for source in sorted(inputs.sources, key=lambda each: each.finder is not None):
        for _, message in recent.get("/" + source.topic.lstrip("/"), ()):
            value = source.read(message, 0.0)
            if source.finder is finder:
                gap, last = value, message
    ground = finder.cloud.ground * settings.scale if finder.cloud else math.nan
    sees = [_what_is_ahead(gap)]
    if finder.cloud:
        sees.append("no ground" if math.isnan(ground) else f"the ground {ground:.2g} m below")
    notes = [finder.account, finder.complaint, inputs.paths.complaint, *inputs.notes]
    questions = _questions(finder, last, settings)
    return Look(
        gap if math.isfinite(gap) else None,
        None if math.isnan(ground) else ground,
        "; ".join(sees),
        [each for each in notes if each],
        {name: text for name, text in questions.items() if name not in given},
    )


def _what_is_ahead(gap: float) -> str:
    if math.isnan(gap):
        return "no valid gap"
    if gap == math.inf:
        return "a clear road"
    return f"a leader {gap:.3g} m ahead" if gap > 0 else "something too close to measure"


def _questions(finder: RangeFinder, last: Any, settings: ControllerSettings) -> dict[str, str]:
    questions = {"gap.offset": "How far is it from the sensor to the bumper?"}
    if stated_sight(last, settings.gap).most == math.inf:
        questions["max_range"] = "How far does the sensor see a car? Its messages do not say."
    if cloud := finder.cloud:
        farthest = cloud.farthest * settings.scale
        questions["max_range"] += f" Its farthest point was {farthest:.0f} m away."
        if math.isnan(cloud.ground):
            questions["gap.floor"] = "If the cloud can touch the road, at what height is that?"
    return questions
