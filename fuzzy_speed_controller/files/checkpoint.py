"""checkpoint.json: a training's plan and its whole state, so that it can go on exactly."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base import schema
from ..base.errors import inside
from ..control.weights import check_signals
from ..learning.evaluation import Score
from ..learning.loop import Pass, Progress
from ..learning.plan import Plan
from .versions import without_version
from .weights_file import from_document, to_document
from .yaml_io import read_json

# 1 had no car, sensor or leaders. 2 had fewer faults of the sensor, and no learn_temperature.
# 3 had no world, start, minutes or trials. All read with the defaults of those.
FORMAT_VERSION = 4


@dataclass(frozen=True)
class _Checkpoint:
    plan: Plan
    latest: Any
    best: Any
    best_score: Score | None
    history: tuple[Pass, ...]
    finished: bool


def checkpoint_text(plan: Plan, progress: Progress) -> str:
    weights = to_document(progress.latest), to_document(progress.best)
    whole = _Checkpoint(plan, *weights, progress.best_score, progress.history, progress.finished)
    return json.dumps({"format_version": FORMAT_VERSION, **schema.plain(whole)})


def read_checkpoint(path: Path) -> tuple[Plan, Progress]:
    with inside(path):
        data = without_version(read_json(path), "checkpoint", FORMAT_VERSION)
        stored = schema.build(_Checkpoint, data)
        check_signals(stored.plan.rule_base)
        latest, best = from_document(stored.latest), from_document(stored.best)
    return stored.plan, Progress(latest, best, stored.best_score, stored.history, stored.finished)
