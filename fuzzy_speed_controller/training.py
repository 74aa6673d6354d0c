"""One training from its settings to its closing summary, with either engine behind it."""

import contextlib
import json
import os
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from .base import interrupts
from .base.errors import InputError, RunError, refuse
from .base.pool import Spread, all_cores
from .base.schema import leaves, setting
from .control.weights import Weights
from .files.atomic import ensure_writable
from .files.checkpoint import read_checkpoint
from .files.plans import read_plan
from .files.preset_file import with_vehicle
from .files.run_folder import RunFolder, claim, output_folder
from .files.scenario_file import shipped_scenarios, with_sensor
from .learning.card.criteria import Card, report_card
from .learning.episode import Engine, Episode, Record
from .learning.evaluation import Score, evaluate
from .learning.loop import Progress, beginning, learner_for, train
from .learning.plan import Plan
from .learning.restarts import SEEDS, may_restart, next_try
from .learning.settings import TrainSettings
from .report.card_words import card_data, card_text, verdict
from .report.progress import ProgressLine, can_draw, note, warn
from .report.summary import pass_line, summary_data, summary_text
from .report.words import in_the_world
from .world.problems import TEST_PROBLEMS
from .world.sensor import SensorSettings

PictureFormat = Literal["png", "svg", "pdf"]
_SAVE_EVERY = 1.0  # s
_FRESH_SEED = -1


@dataclass(frozen=True)
class RunSettings(TrainSettings):
    seed: int = setting(_FRESH_SEED, "Decides every random draw. -1 picks one.", "", -1, 2**63 - 1)
    world: Literal["", "builtin", "sumo", "gazebo", "external"] = setting(
        "",
        "builtin, sumo, gazebo, or external for one that you start. Empty: builtin, or what runs "
        "there.",
    )
    sim: str = setting(
        "", "A preset. It names an external world's topics, and on the road the car to train for."
    )
    picture_format: PictureFormat = setting("png", "Of the pictures: png, svg or pdf.")
    out: str = setting("", "The run's folder. Empty: a new one under runs/.")
    overwrite: bool = setting(False, "Replace an earlier run in that folder.")
    resume: bool = setting(False, "Go on with the run in that folder, from its checkpoint.")
    json: bool = setting(False, "Print the summary as one JSON object.")


def check_run(settings: RunSettings) -> tuple[Plan, Progress]:
    """Where the training starts, once the files and the folder are known to be usable."""
    folder = RunFolder(Path(os.path.expanduser(settings.out or "runs")), settings.picture_format)
    if settings.resume:
        plan, progress = _resumed(settings, folder)
    else:
        seed = secrets.randbelow(SEEDS) if settings.seed == _FRESH_SEED else settings.seed
        plan = _for_the_vehicle(read_plan(replace(settings, seed=seed)), settings)
        if settings.seed == _FRESH_SEED and may_restart(plan.settings):
            plan = replace(plan, spent=0)
        progress = beginning(plan)
        if settings.out and not settings.overwrite:
            folder.check_unused()
    ensure_writable(folder.path)
    return plan, progress


def _for_the_vehicle(plan: Plan, settings: RunSettings) -> Plan:
    on_the_road = plan.settings.task == "road"
    if settings.sim and on_the_road and plan.recipe:
        return replace(plan, recipe=with_vehicle(plan.recipe, settings.sim)[0])
    if settings.sim and settings.world != "external":
        raise InputError("sim: is for the road task or an external world; set task or world too")
    return plan


def _without_a_top_speed(plan: Plan) -> Plan:
    """A run keeps the top speed that it began with, and earlier releases stored none."""
    recipe = plan.recipe and replace(plan.recipe, car=replace(plan.recipe.car, top_speed=None))
    return replace(plan, recipe=recipe)


def _check_the_world(plan: Plan, world: str, folder: RunFolder) -> None:
    """Another world would go on from these weights as if it had made them."""
    if plan.world not in ("", world):
        raise InputError(
            f"world: the run in {folder.path} began {in_the_world(plan.world)}, and cannot go on "
            f"{in_the_world(world)}; name its world again, as --world {plan.world} does"
        )


def _resumed(settings: RunSettings, folder: RunFolder) -> tuple[Plan, Progress]:
    if not settings.out or settings.overwrite:
        raise InputError("resume: needs the run's folder as `out`, and excludes `overwrite`")
    plan, progress = read_checkpoint(folder.checkpoint)
    _check_the_world(plan, settings.world or "builtin", folder)
    if _without_a_top_speed(_for_the_vehicle(plan, settings)) != _without_a_top_speed(plan):
        raise InputError(f"sim: the run in {folder.path} began with another car or sensor")
    begun = replace(plan.settings, max_passes=plan.settings.max_passes + (plan.spent or 0))
    asked, usual = ({key: value for key, value, _ in leaves(s)} for s in (settings, RunSettings()))
    refuse(
        f"{name}: the run in {folder.path} began with {stored!r}, not {asked[name]!r}"
        for name, stored, _ in leaves(begun)
        if asked[name] not in (stored, usual[name])
    )
    return plan, progress


class Training:
    """Creating one checks the files and the folder, so bad input shows before any work."""

    def __init__(self, settings: RunSettings) -> None:
        self._settings = settings
        self.plan, self.progress = check_run(settings)
        for name in self.plan.settings.idle():
            warn(f"{name} is ignored: method {self.plan.settings.method} has no use for it")
        if settings.sim and self.plan.recipe and self.plan.settings.task == "road":
            note(with_vehicle(self.plan.recipe, settings.sim)[1])
        self._folder = RunFolder(
            output_folder(settings.out, self.plan.settings.method), settings.picture_format
        )
        self._drives: list[tuple[Weights, Record]] = []  # a sample of the best and latest weights
        self._lock = claim(self._folder.path)

    def run(
        self,
        engine: Engine,
        on_pass: Callable[[Progress], None] = lambda _: None,
        fork: bool = False,
        world: str = "builtin",
    ) -> int:
        """Train, save and report. Returns the exit code.

        `fork` lets the road use all cores, and `world` names the one behind the engine.
        """
        _check_the_world(self.plan, world, self._folder)
        self.plan = replace(self.plan, world=world)
        engine = engine if world == "builtin" else partial(self._keeping_a_drive, engine)
        test = card = None
        road = self.plan.recipe if self.plan.settings.task == "road" else None
        cores: Any = all_cores() if fork and road else contextlib.nullcontext(map)
        try:
            with contextlib.suppress(interrupts.Interrupted), cores as spread:
                self._learn(engine, on_pass, spread)
                if road:
                    # A recipe for the clean sensor alone is still tried with a rough one.
                    case = (
                        road.case
                        if road.sensor != SensorSettings()
                        else with_sensor(road.case, "rough")
                    )
                    card = report_card(self.progress.best, case, shipped_scenarios(), spread)
                else:
                    test = evaluate(self.progress.best, TEST_PROBLEMS)
                self._draw(card)
        finally:
            os.close(self._lock)
        self._summarise(test, card)
        if interrupts.requested():
            return interrupts.exit_code()
        return 0 if self.progress.solved else 1

    def _keeping_a_drive(self, engine: Engine, weights: Weights, episode: Episode) -> Record:
        """Keep the first drive of each evaluation, so that the picture costs no further one."""
        record = engine(weights, episode)
        if episode.sampling == "none" and self._drive_of(weights) is None:
            best = [each for each in self._drives if each[0] is self.progress.best]
            self._drives = [*best, (weights, record)]
        return record

    def _drive_of(self, weights: Weights) -> Record | None:
        return next((record for each, record in self._drives if each is weights), None)

    def _learn(self, engine: Engine, on_pass: Callable[[Progress], None], spread: Spread) -> None:
        try:
            while fresh := next_try(self.plan, self.progress) or self._try(engine, on_pass, spread):
                note(f"Seed {self.plan.settings.seed} is slow; trying seed {fresh.settings.seed}.")
                self.plan, self.progress = fresh, beginning(fresh)
        except RunError as error:
            hint = f"To go on: fuzzy-speed train --resume {self._folder.path}"
            if self.plan.world != "builtin":
                hint += f" --world {self.plan.world}"
            if self.plan.world == "external" and self._settings.sim:
                hint += f" --sim {self._settings.sim}"
            raise RunError(f"{error}\n{hint}") from None
        finally:
            self._folder.save(self.plan, self.progress)

    def _try(
        self, engine: Engine, on_pass: Callable[[Progress], None], spread: Spread
    ) -> Plan | None:
        """Train under one seed. Returns the next plan, if this one is given up."""
        most, saved_at = learner_for(self.plan).passes, 0.0
        with ProgressLine(most) as line:
            for progress in train(self.plan, engine, self.progress, spread):
                self.progress = progress
                if time.monotonic() - saved_at > _SAVE_EVERY:
                    self._folder.save(self.plan, self.progress)
                    saved_at = time.monotonic()
                line.show(len(self.progress.history), pass_line(self.progress, most))
                on_pass(self.progress)
                if fresh := next_try(self.plan, self.progress):
                    return fresh
        return None

    def _draw(self, card: Card | None) -> None:
        if not can_draw():
            return
        from .report.card_picture import string_stability_picture
        from .report.figures import save
        from .report.training_picture import training_picture

        drive = self._drive_of(self.progress.best)
        save(training_picture(self.plan, self.progress, drive), self._folder.picture)
        if card:
            save(string_stability_picture(card), self._folder.swings)

    def _summarise(self, test: Score | None, card: Card | None) -> None:
        data = summary_data(self.plan, self.progress, test, self._folder)
        text = summary_text(data)
        if card:
            data["card"], text = card_data(card), f"{text}\n\n{card_text(card)}"
            if self._settings.json:
                note(verdict(card))
        print(json.dumps(data) if self._settings.json else text, flush=True)
