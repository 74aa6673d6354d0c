"""The one class that knows time. Every input is a stream, and so is each link of TF.

A stamp is the sender's, in ns, and 0 where there is none. `now` is the listener's clock in
seconds: simulated if there is one, so it may pause, race or jump.
"""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from .messages import SECOND

# Stamps within this are of one instant.
SAME_INSTANT = 2_000_000  # ns
# A stamp may stray by this much without being a jump.
DISORDER = 0.3  # s
# A longer time between two stamps can only be a reset.
RESTART = 5.0  # s
ANOTHER_CLOCK = 60.0  # s between two stamps, beyond which they cannot be compared
# A timeout is longer by this many usual intervals, so that a slow sensor does not seem stale.
MISSED = 1.5
KEPT = 500  # samples, for readings that come late

T = TypeVar("T")


class Stream(Generic[T]):
    """Samples in the order of their stamps.

    Only a sample with a later stamp is new, and only a new sample keeps a stream from going stale.
    A stamp that jumps is held back. It is a restart if the next one goes on from there, and
    otherwise a glitch.
    """

    def __init__(self, interval: float = 0.0, kept: int = KEPT) -> None:
        """`interval` is a guess, which serves until two samples have come."""
        self.stamps: deque[int] = deque(maxlen=kept)
        self.values: deque[T] = deque(maxlen=kept)
        self.stamp = 0  # ns, of the newest
        self.heard = math.nan  # s by the listener's clock, of the newest sample
        self.interval = interval  # s that are usual between two samples
        self.count = 0  # of the new samples so far
        self.restarts = 0
        self._intervals: deque[float] = deque(maxlen=3)
        self._held_back: tuple[int, T, float] | None = None

    def add(self, stamp: int, value: T, now: float) -> bool:
        """Whether the sample is new. One without a stamp always is."""
        ahead = (stamp - self.stamp) / SECOND
        expected = max(now - self.heard, self.interval) if self._intervals else RESTART / 2
        if not (stamp and self.stamp) or 0 < ahead <= DISORDER + 2 * expected:
            self._append(stamp, value, now)
            return True
        if -DISORDER < ahead <= 0:
            self._insert(stamp, value)
            return False
        if self._held_back and -DISORDER < (stamp - self._held_back[0]) / SECOND < RESTART:
            self.believe_the_jump()
            if stamp > self.stamp:
                self._append(stamp, value, now)
            return True
        self._held_back = stamp, value, now
        return False

    def _append(self, stamp: int, value: T, now: float) -> None:
        step = (stamp - self.stamp) / SECOND if stamp and self.stamp else 0.0
        if not 0 < step < RESTART:
            self.restarts += bool(step)
            self.stamps.clear()
            self.values.clear()
            step = 0.0
        if (interval := max(now - self.heard, step)) > 0:
            self._intervals.append(interval)
            self.interval = sorted(self._intervals)[(len(self._intervals) - 1) // 2]
        self.stamps.append(stamp)
        self.values.append(value)
        self.stamp, self.heard, self._held_back = stamp, now, None
        self.count += 1

    def _insert(self, stamp: int, value: T) -> None:
        place = bisect_left(self.stamps, stamp)
        if place == 0 or self.stamps[place] == stamp:
            return
        if len(self.stamps) == self.stamps.maxlen:
            self.drop_before(self.stamps[1])
            place -= 1
        self.stamps.insert(place, stamp)
        self.values.insert(place, value)

    def believe_the_jump(self) -> None:
        if self._held_back:
            self._append(*self._held_back)

    def take_witness(self, streams: Iterable["Stream[Any]"]) -> None:
        """A jump is believed at once if another stream is at that time too."""
        if self._held_back:
            others = (each for each in streams if each is not self)
            theirs = (each._held_back[0] if each._held_back else each.stamp for each in others)
            if any(abs(stamp - self._held_back[0]) < DISORDER * SECOND for stamp in theirs):
                self.believe_the_jump()

    def drop_before(self, stamp: int) -> None:
        while self.stamps[0] < stamp:
            self.stamps.popleft()
            self.values.popleft()

    def silence(self, now: float) -> float:
        """The seconds since the newest sample. After the clock has jumped back, they count anew."""
        if now < self.heard:
            self.heard = now
        return now - self.heard

    def patience(self, timeout: float) -> float:
        return timeout + MISSED * min(self.interval, RESTART)

    def is_stale(self, now: float, timeout: float) -> bool:
        """A stream that has never been heard is not."""
        return self.silence(now) > self.patience(timeout)

    def fresh(self, now: float, timeout: float, otherwise: T) -> T:
        return self.values[-1] if self.values and not self.is_stale(now, timeout) else otherwise

    def behind(self, stamp: int) -> float:
        """The seconds from the newest sample to a stamp; 0 if the two cannot be compared."""
        seconds = (stamp - self.stamp) / SECOND
        return seconds if stamp and self.stamp and abs(seconds) < ANOTHER_CLOCK else 0.0

    def nearest(self, stamp: int) -> int:
        """The index of the sample nearest to a stamp, or of the newest if that cannot be told."""
        if self.behind(stamp) >= 0:
            return len(self.stamps) - 1
        after = bisect_left(self.stamps, stamp)
        earlier = after > 0 and stamp - self.stamps[after - 1] < self.stamps[after] - stamp
        return after - earlier

    def near(self, stamp: int) -> T:
        return self.values[self.nearest(stamp)]

    def has(self, stamp: int) -> bool:
        return bool(self.stamps) and abs(self.stamps[self.nearest(stamp)] - stamp) < SAME_INSTANT
