"""Recorded topics through the node's own adapters and controller. This module needs no ROS."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside, unknown
from ..control.weights import Weights
from ..files.logs.recording import Bag
from ..perception.detection import Sight
from ..perception.synchronizer import GAP, WAITING
from ..report.replay_words import Answer, Snapshot
from .driver import Driver
from .guesses import Topic, candidates, input_parameters, named
from .messages import SECOND, nanoseconds, stamp_of
from .settings import ControllerSettings
from .sources import TF_STATIC, Inputs, Source, objects_as_gap
from .standstill import Standstill

_CLOCK = "/clock"
_SAMPLE = 50  # messages of a topic whose stamps show whether it keeps step with another
_OPTIONAL = ("lead_speed", "yaw_rate", "path")


def _absolute(topic: str) -> str:
    return "/" + topic.strip("/")


def fitted_to(
    bag: Bag, settings: ControllerSettings, preset: set[str], given: set[str]
) -> tuple[ControllerSettings, list[str]]:
    """With the bag's types, and `connect`'s choice of what is not named; and notes on that.

    `preset` and `given` are the parameters that a preset and the user have named.
    """
    topics = [
        Topic(name, type_name, True, (), 1, 0, (0,) * bool(count), Sight())
        for name, (type_name, count) in bag.topics.items()
    ]
    present = {topic.name for topic in topics if topic.stamps}
    absent = {
        role
        for role in ("speed", "gap", "objects", *_OPTIONAL)
        if _absolute(getattr(settings, role).topic) not in present
    }
    if "gap" in absent and "objects" not in absent and "gap.topic" not in given:
        listed = schema.flatten({"gap": schema.plain(objects_as_gap(settings))})
        settings = schema.change(settings, {k: v for k, v in listed.items() if k not in given})
        preset, absent = preset | {"gap.topic"}, absent - {"gap"}
    chosen, notes, changes = {}, [], dict[str, Any]({"objects.topic": ""})
    for role in ("speed", "gap", *_OPTIONAL):
        key, name = f"{role}.topic", getattr(settings, role).topic
        if name and (key in given or (key in preset and role not in absent)):
            with inside(key):
                chosen[role] = named(topics, name)
        elif role in _OPTIONAL:
            changes[key] = ""
        else:
            chosen[role] = _likeliest(topics, role)
            notes += [f"the bag has no topic {_absolute(name)}"] * (key in preset)
    for role in ("speed", "gap"):
        sample = islice(bag.messages([chosen[role].name]), _SAMPLE)
        chosen[role] = chosen[role]._replace(stamps=tuple(stamp_of(row[2]) for row in sample))
    changes |= input_parameters(chosen)
    changes.pop("path.type", None)  # there is only one
    kept = {"weights", "sync"} & (preset | given)
    return schema.change(settings, {k: v for k, v in changes.items() if k not in kept}), notes


def _likeliest(topics: list[Topic], role: str) -> Topic:
    if not (found := candidates(topics)[role]):
        listed = ", ".join(f"{topic.name} ({topic.type})" for topic in topics[:40]) or "none"
        raise InputError(
            f"no topic looks like the {role}; name one with --set {role}.topic=NAME. "
            f"Its topics: {listed}"
        )
    return found[0]


@dataclass
class Replay:
    """`run` fills in the rest."""

    bag: Bag
    settings: ControllerSettings
    weights: Weights
    answers: list[Answer] = field(default_factory=list)  # one for each reading of the gap
    notes: list[str] = field(default_factory=list)
    hardest: Snapshot | None = None  # what was seen at the hardest braking

    def __post_init__(self) -> None:
        self._driver = Driver(self.settings, self.weights, Inputs(self.settings, self._example))
        self._standstill, self._waiting = Standstill(), dict[int, int]()
        self._began = math.nan  # s

    def _example(self, topic: str, _type: str) -> Any:
        if (topic := _absolute(topic)) not in self.bag.topics:
            raise InputError(unknown("topic", topic, self.bag.topics))
        if (row := next(self.bag.messages([topic]), None)) is None:
            raise InputError(f"{topic} has no messages")
        return row[2]

    def run(self) -> Iterator[None]:
        """It yields after each reading of the gap."""
        sources: dict[str, list[Source]] = {_CLOCK: []}
        for source in self._driver.inputs.sources:
            sources.setdefault(_absolute(source.topic), []).append(source)
        # What was latched is there from the start, wherever the recorder put it.
        for source in sources.pop(TF_STATIC, ()):
            for *_, message in self.bag.messages([TF_STATIC]):
                source.read(message, 0.0)
        gaps = {name for name, each in sources.items() if any(s.role == GAP for s in each)}
        simulated = next(self.bag.messages([_CLOCK]), None)
        clock = nanoseconds(simulated[2].clock) if simulated else 0
        for recorded, rows in groupby(self.bag.messages(sources), key=lambda row: row[1]):
            # Of messages that were recorded at one instant, the gap's comes last.
            for topic, _, message in sorted(rows, key=lambda row: row[0] in gaps):
                clock = nanoseconds(message.clock) if topic == _CLOCK else clock
                for source in sources[topic]:
                    self._take(source, message, (clock if simulated else recorded) / SECOND, clock)
                    if source.role == GAP:
                        yield

    def _take(self, source: Source, message: Any, now: float, clock: int) -> None:
        driver = self._driver
        driver.watchdog.watch(now)
        command = driver.take(source, message, now, clock)
        if source.role == GAP:
            stamp = stamp_of(message)
            self._began = now if math.isnan(self._began) else self._began
            seen = driver.watchdog.latest(now).gap
            self._waiting[stamp] = len(self.answers)
            self.answers.append(Answer(round(now - self._began, 6), seen))
            if len(self._waiting) > WAITING:
                del self._waiting[next(iter(self._waiting))]
        if command and driver.latest and driver.latest[0] in self._waiting:
            self._record(self._waiting.pop(driver.latest[0]), command.acceleration, now)

    def _record(self, index: int, command: float, now: float) -> None:
        driver, scale = self._driver, self.settings.scale
        follower, finder = driver.watchdog.follower, driver.inputs.finder
        _, status, believed, _ = follower.decision
        reason = "; ".join(filter(None, [status.reason, *driver.complaints()]))
        self.answers[index] = answer = Answer(
            *self.answers[index][:2],
            *believed,
            status.target_gap,
            command,
            status.state,
            status.limiter,
            reason,
        )
        for note in (finder.account, self._standstill.news(follower, now)):
            if note and note not in self.notes:
                self.notes.append(note)
        if finder.is_spatial and not (
            self.hardest and self.hardest.answer.braking >= answer.braking
        ):
            lane, cloud = finder.scanner.lane, finder.cloud
            self.hardest = Snapshot(
                answer,
                cloud.points * scale if cloud else finder.outlines()[:0],
                finder.outlines() * scale,
                lane.way.line(200) * scale,
                lane.corridor * scale,
                lane.bumper * scale,
            )
