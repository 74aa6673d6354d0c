"""One training from its settings to its closing summary, with either engine behind it."""

import contextlib
import json
import os
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from .base import extras, interrupts
from .base.errors import InputError, RunError, refuse
from .base.schema import leaves, setting
from .files.atomic import ensure_writable
from .files.checkpoint import read_checkpoint
from .files.plans import read_plan
from .files.run_folder import RunFolder, claim, output_folder
from .learning.episode import Engine
from .learning.evaluation import Score, evaluate
from .learning.loop import Progress, beginning, learner_for, train
from .learning.plan import Plan
from .learning.settings import TrainSettings
from .report.progress import ProgressLine, note
from .report.summary import pass_line, summary_data, summary_text
from .world.problems import TEST_PROBLEMS

_SAVE_EVERY = 1.0  # s
_FRESH_SEED = -1


@dataclass(frozen=True)
class RunSettings(TrainSettings):
    seed: int = setting(_FRESH_SEED, "Decides every random draw. -1 picks one.", "", -1, 2**63 - 1)
    out: str = setting("", "The run's folder. Empty: a new one under runs/.")
    overwrite: bool = setting(False, "Replace an earlier run in that folder.")
    resume: bool = setting(False, "Go on with the run in that folder, from its checkpoint.")
    json: bool = setting(False, "Print the summary as one JSON object.")


def check_run(settings: RunSettings) -> tuple[Plan, Progress]:
    """Where the training starts, once the files and the folder are known to be usable."""
    folder = RunFolder(Path(os.path.expanduser(settings.out or "runs")))
    if settings.resume:
        plan, progress = _resumed(settings, folder)
    else:
        seed = secrets.randbelow(10**6) if settings.seed == _FRESH_SEED else settings.seed
        plan = read_plan(replace(settings, seed=seed))
        progress = beginning(plan)
        if settings.out and not settings.overwrite:
            folder.check_unused()
    ensure_writable(folder.path)
    return plan, progress


def _resumed(settings: RunSettings, folder: RunFolder) -> tuple[Plan, Progress]:
    if not settings.out or settings.overwrite:
        raise InputError("resume: needs the run's folder as `out`, and excludes `overwrite`")
    plan, progress = read_checkpoint(folder.checkpoint)
    asked, usual = ({key: value for key, value, _ in leaves(s)} for s in (settings, RunSettings()))
    refuse(
        f"{name}: the run in {folder.path} began with {stored!r}, not {asked[name]!r}"
        for name, stored, _ in leaves(plan.settings)
        if asked[name] not in (stored, usual[name])
    )
    return plan, progress


class Training:
    """Creating one checks the files and the folder, so bad input shows before any work."""

    def __init__(self, settings: RunSettings) -> None:
        self._settings = settings
        self.plan, self.progress = check_run(settings)
        self._folder = RunFolder(output_folder(settings.out, self.plan.settings.method))
        self._lock = claim(self._folder.path)

    def run(self, engine: Engine, on_pass: Callable[[Progress], None] = lambda _: None) -> int:
        """Train, save and report. Returns the exit code."""
        test = None
        try:
            with contextlib.suppress(interrupts.Interrupted):
                self._learn(engine, on_pass)
                if self.plan.settings.task == "paper":
                    test = evaluate(self.progress.best, TEST_PROBLEMS)
                self._draw()
        finally:
            os.close(self._lock)
        self._summarise(test)
        if interrupts.requested():
            return interrupts.exit_code()
        return 0 if self.progress.solved else 1

    def _learn(self, engine: Engine, on_pass: Callable[[Progress], None]) -> None:
        most, saved_at = learner_for(self.plan).passes, 0.0
        try:
            with ProgressLine(most) as line:
                for progress in train(self.plan, engine, self.progress):
                    self.progress = progress
                    if time.monotonic() - saved_at > _SAVE_EVERY:
                        self._folder.save(self.plan, self.progress)
                        saved_at = time.monotonic()
                    line.show(len(self.progress.history), pass_line(self.progress, most))
                    on_pass(self.progress)
        except RunError as error:
            hint = f"To go on: fuzzy-speed train --resume {self._folder.path}"
            raise RunError(f"{error}\n{hint}") from None
        finally:
            self._folder.save(self.plan, self.progress)

    def _draw(self) -> None:
        if not extras.available("matplotlib"):
            note(f"No picture: {extras.missing('matplotlib')}")
            return
        from .report.figures import save
        from .report.training_picture import training_picture

        save(training_picture(self.plan, self.progress), self._folder.picture)

    def _summarise(self, test: Score | None) -> None:
        data = summary_data(self.plan, self.progress, test, self._folder)
        print(json.dumps(data) if self._settings.json else summary_text(data), flush=True)
