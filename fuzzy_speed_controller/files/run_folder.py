"""A training's folder: weights.yaml, history.json, checkpoint.json and pictures."""

import fcntl
import itertools
import json
import os
import time
from pathlib import Path

from ..base import schema
from ..base.errors import InputError
from ..learning.loop import Progress
from ..learning.plan import Plan
from .atomic import ensure_writable, write_atomically
from .checkpoint import checkpoint_text
from .weights_file import FILE_NAME, weights_text

HISTORY_VERSION = 1


def output_folder(given: str | None, label: str) -> Path:
    """The folder that the user gave, or else a new one under runs/. It exists and takes files."""
    parent = Path(os.path.expanduser(given or "runs"))
    ensure_writable(parent)
    return parent if given else _fresh_folder(label)


def _fresh_folder(label: str) -> Path:
    stem = f"runs/{time.strftime('%Y%m%d-%H%M%S')}-{label}"
    for attempt in itertools.count(1):
        folder = Path(stem if attempt == 1 else f"{stem}-{attempt}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


def claim(folder: Path) -> int:
    """Lock a folder against a second writer, until the returned descriptor is closed."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise InputError(f"{folder}: another run is writing to this folder") from None
    except OSError:
        pass  # a file system without locks
    return descriptor


class RunFolder:
    def __init__(self, path: Path, picture_format: str = "png") -> None:
        self.path = path
        self.weights = path / FILE_NAME
        self.history = path / "history.json"
        self.checkpoint = path / "checkpoint.json"
        self.picture = path / f"training.{picture_format}"
        self.swings = path / f"swings.{picture_format}"

    def files(self) -> list[Path]:
        return [self.weights, self.history, self.checkpoint, self.picture, self.swings]

    def check_unused(self) -> None:
        if any(map(os.path.exists, self.files())):
            raise InputError(
                f"{self.path}: holds an earlier run; choose another folder, go on with --resume "
                "or replace it with --overwrite (resume:=true, overwrite:=true)"
            )

    def save(self, plan: Plan, progress: Progress) -> None:
        training = {
            "settings": schema.plain(plan.settings),
            "world": plan.world,
            "recipe": schema.plain(plan.recipe),
            "passes": len(progress.history),
            "steps": progress.steps,
            "finished": progress.finished,
            "score": schema.plain(progress.best_score),
        }
        write_atomically(self.checkpoint, checkpoint_text(plan, progress))
        write_atomically(self.weights, weights_text(progress.best, training))
        history = {"format_version": HISTORY_VERSION, "passes": schema.plain(progress.history)}
        write_atomically(self.history, json.dumps(history, indent=1))
