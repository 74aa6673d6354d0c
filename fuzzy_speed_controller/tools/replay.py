"""Recorded topics through the node's own inputs and controller."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from ..base.errors import InputError, unknown
from ..control.weights import Weights
from ..driving.driver import WATCH_INTERVAL, Driver
from ..driving.standstill import Standstill
from ..files.logs.recording import Bag
from ..inputs.messages import SECOND, TRANSFORMS, nanoseconds, stamp_of
from ..inputs.sensors.sensor import WAITING
from ..inputs.settings import ControllerSettings
from ..inputs.sources import Source
from ..report.replay_words import Answer, Snapshot
from .bag_settings import CONSTANT, absolute

_CLOCK = "/clock"
_LONGEST_WATCH = 60.0  # s of a silence that are played through
_NOT_NEW = "this reading is no news, so the last command stands"


@dataclass
class _Number:
    data: float


@dataclass
class Replay:
    """`run` fills in the rest."""

    bag: Bag
    settings: ControllerSettings
    weights: Weights
    speed: float | None = None  # m/s, in place of a topic
    answers: list[Answer] = field(default_factory=list)  # one for each reading of the gap
    notes: list[str] = field(default_factory=list)
    hardest: Snapshot | None = None  # what was seen at the hardest braking

    def __post_init__(self) -> None:
        self._driver = Driver(self.settings, self.weights, self._example, obeyed=False)
        self._standstill, self._waiting = Standstill(), dict[int, int]()
        self._began = self._watched = self._answered = math.nan  # s

    def _example(self, topic: str, _type: str) -> Any:
        if topic == CONSTANT:
            return _Number(0.0)
        if (topic := absolute(topic)) not in self.bag.topics:
            raise InputError(unknown("topic", topic, self.bag.topics))
        if (row := next(self.bag.messages([topic]), None)) is None:
            raise InputError(f"{topic} has no messages")
        return row[2]

    def run(self) -> Iterator[None]:
        """It yields after each reading of the gap."""
        sources: dict[str, list[Source]] = {_CLOCK: []}
        for source in self._driver.inputs.sources:
            sources.setdefault(absolute(source.topic), []).append(source)
        # What was latched is there from the start, wherever the recorder put it.
        for source in sources.pop(static := absolute(self.settings.tf.static_topic), ()):
            for *_, message in self.bag.messages([static]):
                source.take(message, 0.0)
        gaps = {name for name, each in sources.items() if any(s.role == "gap" for s in each)}
        simulated = next(self.bag.messages([_CLOCK]), None)
        clock = nanoseconds(simulated[2].clock) if simulated else 0
        for recorded, rows in groupby(self.bag.messages(sources), key=lambda row: row[1]):
            # Of messages that were recorded at one instant, the gap's comes last.
            for topic, _, message in sorted(rows, key=lambda row: row[0] in gaps):
                clock = nanoseconds(message.clock) if topic == _CLOCK else clock
                for source in sources[topic]:
                    self._take(source, message, (clock if simulated else recorded) / SECOND, clock)
                    if source.role == "gap":
                        yield
        if self.settings.speed.type == TRANSFORMS and not self._driver.inputs.car.twists.count:
            raise InputError(
                f"{self.settings.speed.topic} has no moving pose of "
                f"'{self._driver.inputs.car.base_frames[0]}' to give the speed; name the car's "
                f"frame with --set base_frame=NAME, or give a constant speed with {CONSTANT} 0"
            )

    def _take(self, source: Source, message: Any, now: float, clock: int) -> None:
        driver = self._driver
        self._watch_until(now)
        if source.role == "gap":
            self._began = now if math.isnan(self._began) else self._began
            self._waiting[stamp_of(message)] = len(self.answers)
            self.answers.append(Answer(round(now - self._began, 6), math.nan))
            if len(self._waiting) > WAITING:
                del self._waiting[next(iter(self._waiting))]
            if self.speed is not None:
                driver.take(driver.inputs.sources[0], _Number(self.speed), now, clock)
        before = driver.latest
        driver.take(source, message, now, clock)
        if driver.latest and driver.latest is not before:
            self._answered = now
            if driver.latest.stamp in self._waiting:
                self._record(self._waiting.pop(driver.latest.stamp), now)
        elif source.role == "gap" and driver.latest:
            overdue = now - self._answered > driver.inputs.sensor.messages.interval / 2
            self._record(len(self.answers) - 1, now, _NOT_NEW * (overdue and self._is_old(message)))

    def _is_old(self, message: Any) -> bool:
        return bool(self._driver.latest and stamp_of(message) <= self._driver.latest.stamp)

    def _watch_until(self, now: float) -> None:
        """As the node's timer would have."""
        while 0 < now - (tick := self._watched + WATCH_INTERVAL) < _LONGEST_WATCH:
            self._driver.watch(tick)
            self._watched = tick
        if not 0 <= now - self._watched <= WATCH_INTERVAL:
            self._driver.watch(now)
            self._watched = now

    def _record(self, index: int, now: float, remark: str = "") -> None:
        driver, scale = self._driver, self.settings.scale
        follower, sensor = driver.follower, driver.inputs.sensor
        command, status, believed, *_ = follower.decision
        reason = "; ".join(filter(None, [status.reason or remark, *driver.complaints(now)]))
        assert driver.latest
        self.answers[index] = answer = Answer(
            self.answers[index].time,
            driver.latest.reading.gap,
            *believed,
            status.target_gap,
            command,
            status.state,
            status.limiter,
            reason,
            follower.braking_for(),
        )
        for note in (sensor.account, self._standstill.new_explanation(follower, now)):
            if note and note not in self.notes:
                self.notes.append(note)
        if sensor.is_spatial and not (
            self.hardest and self.hardest.answer.braking >= answer.braking
        ):
            lane, cloud = sensor.scanner.lane, sensor.cloud
            self.hardest = Snapshot(
                answer,
                cloud.points * scale if cloud else sensor.outlines()[:0],
                sensor.outlines() * scale,
                lane.path.line(200) * scale,
                lane.corridor * scale,
                lane.bumper * scale,
            )
