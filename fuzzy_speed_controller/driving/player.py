"""Play the trainer's episodes on a world's messages. This module needs no ROS.

A world may wait for each command or run freely, and its clock may do anything at a reset. Two rules
serve them all. An episode begins with the first reading after the reset, which may have come before
the trainer's request. And each reading gets exactly one command, except the last, which gets none:
a world that waits would take a spare command for the next step's, and obey late from then on.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from ..control.actuator import Command
from ..control.weights import Weights
from ..inputs.messages import SECOND, stamp_of
from ..inputs.settings import ControllerSettings
from ..inputs.sources import Source
from ..inputs.stream import ANOTHER_CLOCK
from ..learning.actor import own_settings
from ..learning.episode import Episode, Record
from .backlog import Backlog
from .episode_driver import EpisodeDriver, NotBegun

REPEAT_AFTER = 0.1  # s of wall time after a command, from which a repeated gap asks for it again
NUDGE_AFTER = 1.5  # s of wall time without a reading, after which the command is sent again
LAST_READING_WITHIN = 0.2  # s of wall time for which a reading is awaited after a collision
UNASKED_READINGS = 6  # that come with no command, and so show that the world runs freely
MOST_JUMPS = 3  # after which an episode goes on from where it is
STUCK_READINGS = 5  # in a row with one stamp, which show that time does not pass
SHORTEST_WALL_STEP = 0.02  # s. Wall-clock stamps that are closer show only how fast we answer.
JUDGED_READINGS = 50  # over which that is averaged

Key = tuple[str, str]  # a source's role and topic


@dataclass(frozen=True)
class EpisodeRequest:
    """The trainer's request to play an episode, for which the world has just been reset."""

    number: int  # which the reports repeat
    episode: Episode
    theta: tuple[float, ...]  # in place of the rule weights in the parameter `weights`
    start: int | None = None  # ns: the first stamp, which only our own world tells
    tells_collisions: bool = False  # The world has a topic for them.


class Answer(NamedTuple):
    stamp: int  # ns, of the reading
    command: Command


class Player:
    def __init__(self, new_driver: Callable[..., EpisodeDriver]) -> None:
        """`new_driver` takes the settings, the weights and the episode."""
        self._new_driver = new_driver
        self.request: EpisodeRequest | None = None
        self.record: Record | None = None  # once the episode has ended
        self.answer: Answer | None = None  # the last one
        self.readings = 0  # of this episode, which shows that it goes on
        self.fault = ""  # why it does not, if that is known
        self.backlog = Backlog()
        self.heard: set[str] = set()  # the roles that have had a message
        self._is_playing = False
        self._driver: EpisodeDriver | None = None  # from the episode's first gap to its last
        self._newest: dict[Key, Any] = {}
        self._lasting: list[tuple[Key, Any]] = []
        self._final: Any = None  # the gap with which the last episode ended
        self._unasked: set[int] = set()  # the stamps of readings since then
        self._runs_freely = False

    def begin(
        self,
        request: EpisodeRequest,
        settings: ControllerSettings,
        weights: Weights,
        wall: float,
        clock: int = 0,
    ) -> Answer | None:
        """`wall` is the time of day in s."""
        if request.start is not None:  # In our own world, the vehicle is the episode's.
            own = own_settings(request.episode)
            settings = replace(settings, **{f.name: getattr(own, f.name) for f in fields(own)})
        self.request, self._arguments = request, (settings, weights, request.episode)
        self.record, self.answer, self.readings, self.fault = None, None, 0, ""
        self._jumps, self._active_at, self._collided_at = 0, wall, 0.0
        self._is_playing = True
        self._unasked.clear()
        if self._runs_freely and request.start is None:
            # What has come may be from before the reset.
            self._newest.clear()
        self._newest = {
            k: m for k, m in self._newest.items() if stamp_of(m) >= (request.start or 0)
        }
        return self._start_afresh(wall, clock)

    def stop(self) -> None:
        self.request = self.record = self.answer = self._driver = None
        self._is_playing, self.fault = False, ""
        self._newest.clear()

    def take(self, source: Source, message: Any, wall: float, clock: int = 0) -> Answer | None:
        """`clock` is the simulated time in ns, which serves if the gap has no stamp."""
        key = source.role, source.topic
        self.heard.add(source.role)
        if source.lasting:
            self._lasting = [*self._lasting[-100:], (key, message)]
        if self._is_stale(source, message):
            return None
        self._newest[key] = message
        if self._driver:
            return self._play(key, message, wall, clock)
        if self._is_playing:
            return self._start_afresh(wall, clock)
        if source.role == "gap" and not self._runs_freely:
            self._unasked.add(stamp_of(message) or clock)
            self._runs_freely = len(self._unasked) >= UNASKED_READINGS
        return None

    def _is_stale(self, source: Source, message: Any) -> bool:
        if self.request and self.request.start is not None:
            # Our own world's time only runs forwards.
            least = self.answer.stamp if self.answer else self.request.start
            newest = self._newest.get((source.role, source.topic))
            return stamp_of(message) < max(least, stamp_of(newest))
        has_begun = self._driver and self._driver.readings > 0
        if source.role != "gap" or has_begun or stamp_of(message) != stamp_of(self._final):
            return False
        return repr(message) == repr(self._final)  # Messages that hold a NaN are never equal.

    def take_collision(self, collided: bool, wall: float) -> None:
        """A collision that is reported before the second reading may be the last episode's."""
        driver = self._driver
        if collided and driver and driver.told_collision is False and driver.readings > 1:
            driver.told_collision, self._collided_at = True, wall

    def watch(self, wall: float) -> Answer | None:
        """Call this often. A message may have been lost, or a world may speak only when asked."""
        driver, request = self._driver, self.request
        if not (self._is_playing and request) or request.start is not None:
            return None
        if driver and driver.told_collision and wall - self._collided_at > LAST_READING_WITHIN:
            driver.end_in_a_collision()
            self._finish(driver)
        elif wall - self._active_at > NUDGE_AFTER:
            self._active_at = wall
            return self.answer or Answer(0, Command(0.0, 0.0))
        return None

    def _start_afresh(self, wall: float, clock: int) -> Answer | None:
        """Begin with the newest message of each topic, once a gap has come to tell the time."""
        waiting = sorted(self._newest.items(), key=lambda item: item[0][0] == "gap")
        self._driver = None
        if not waiting or waiting[-1][0][0] != "gap":
            return None
        self._new_episode((stamp_of(waiting[-1][1]) or clock) / SECOND)
        answers = [self._play(key, message, wall, clock) for key, message in waiting]
        return next(filter(None, answers), None)

    def _new_episode(self, now: float) -> None:
        assert self.request
        driver = self._driver = self._new_driver(*self._arguments)
        driver.may_jump = self.request.start is None and self._jumps < MOST_JUMPS
        driver.told_collision = False if self.request.tells_collisions else None
        self._sources: dict[Key, Source] = {
            (each.role, each.topic): each for each in driver.inputs.sources
        }
        self._now = self._began_at = now  # s of simulated time
        self._answered = 0  # of the gaps
        self._stuck = 0  # gaps in a row with one stamp
        self._read_at: list[tuple[float, float]] = []  # each reading's simulated and wall time
        for key, message in self._lasting:
            if key in self._sources:
                self._sources[key].take(message, now)

    def _play(self, key: Key, message: Any, wall: float, clock: int) -> Answer | None:
        driver, source = self._driver, self._sources.get(key)
        if not (driver and source):
            return None
        if source.role == "gap":
            self._keep_the_time(source, (stamp_of(message) or clock) / SECOND)
        before = driver.readings
        # A stream takes a stamp of 0 for none, and so cannot tell that such a reading is a repeat.
        is_a_repeat = source.role == "gap" and before > 0 and self._stuck > 0 and self._now == 0
        try:
            if not is_a_repeat:
                driver.take(source, message, self._now)
        except NotBegun as cause:
            return self._begin_again(str(cause), wall, clock)
        if driver.readings > before:
            self._count(driver, wall)
        if driver.actor.finished:
            self._finish(driver)
            return None
        return self._answer(driver, driver.readings > before, source.role == "gap", wall)

    def _keep_the_time(self, source: Source, now: float) -> None:
        self._stuck = self._stuck + 1 if now == self._now else 0
        self._now = now
        if self._stuck >= STUCK_READINGS:
            self.fault = (
                f"the stamps on {source.topic} do not advance; the world must step for each "
                "command or run freely, and stamp its readings in simulated time"
            )

    def _begin_again(self, fault: str, wall: float, clock: int) -> Answer | None:
        """Restart the episode: from this reading after a jump, and from the next after a fault."""
        if fault:
            self.fault = fault
            self._newest = {key: each for key, each in self._newest.items() if key[0] != "gap"}
        else:
            self._jumps += 1
        return self._start_afresh(wall, clock)

    def _count(self, driver: EpisodeDriver, wall: float) -> None:
        """A reading is progress only if simulated time passes with it."""
        assert self.request
        if self.request.start is not None:
            driver.actor.end_if_settled()
        self._read_at.append((self._now, wall))
        by_the_wall = abs(self._now - wall) < ANOTHER_CLOCK and not self._runs_freely
        mean_step = (self._now - self._began_at) / driver.readings
        if by_the_wall and driver.readings > JUDGED_READINGS and mean_step < SHORTEST_WALL_STEP:
            self._give_up("a world that waits must stamp simulated time, not the date")
        elif [now for now, _ in self._read_at[-STUCK_READINGS:]] == [self._now] * STUCK_READINGS:
            self._give_up(self.fault)
        else:
            self.readings, self.fault = self.readings + 1, ""

    def _give_up(self, fault: str) -> None:
        self.fault, self._driver, self._is_playing = fault, None, False

    def _answer(
        self, driver: EpisodeDriver, is_new: bool, is_gap: bool, wall: float
    ) -> Answer | None:
        """A gap that comes too soon to be worked on gets the standing command."""
        gaps, by_stamps = driver.inputs.sensor.messages, driver.settings.sync == "stamps"
        if not is_new:
            is_asked_again = is_gap and wall - self._active_at > REPEAT_AFTER
            if gaps.count == self._answered and not is_asked_again:
                return None
            streams = driver.inputs.streams().values()
            if by_stamps and not all(each.has(gaps.stamp) for each in streams):
                if gaps.count > self._answered + 1:
                    self.fault = "the stamps do not match; if they cannot, use sync: latest"
                return None
        if driver.command is None:
            return None
        self._answered, self._active_at = gaps.count, wall
        self.answer = Answer(gaps.stamp, driver.command)
        return self.answer

    def _finish(self, driver: EpisodeDriver) -> None:
        self.record, self._driver, self._is_playing = driver.actor.record(), None, False
        self.backlog.measure(self._read_at if self._runs_freely else [])
        self._final = driver.inputs.sensor.messages.values[-1]
        self._newest.clear()
