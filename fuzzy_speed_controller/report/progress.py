"""A progress bar on a terminal, plain lines in a log. Both go to stderr."""

import math
import shutil
import sys
import time
from typing import TypeVar

from ..base import extras

_BAR_WIDTH = 20
_PATIENCE = 1.0  # s of silence that nobody minds
_REDRAW = 0.1  # s

Line = TypeVar("Line", bound="ProgressLine")


class ProgressLine:
    def __init__(self, total: int, log_every: float = 0.0) -> None:
        """`log_every` is the least number of seconds between two lines of a log."""
        self._total, self._terminal = total, sys.stderr.isatty()
        self._pause = 0.0 if self._terminal else log_every
        self._shown_at = -math.inf

    def show(self, done: int, text: str) -> None:
        if time.monotonic() - self._shown_at < self._pause and done < self._total:
            return
        self._shown_at = time.monotonic()
        if not self._terminal:
            print(text, file=sys.stderr, flush=True)
            return
        bar = ("#" * (_BAR_WIDTH * done // self._total)).ljust(_BAR_WIDTH, ".")
        line = f"[{bar}] {text}"[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)

    def __enter__(self: Line) -> Line:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._terminal and self._shown_at > -math.inf:
            print(file=sys.stderr)


class SlowWork(ProgressLine):
    """The progress of work that is mostly over at once, and then shows nothing."""

    def __init__(self) -> None:
        super().__init__(100, log_every=_PATIENCE)
        self._due = time.monotonic() + _PATIENCE

    def report(self, what: str, share: float) -> None:
        if (now := time.monotonic()) > self._due:
            self._due, percent = now + _REDRAW, min(int(100 * share), 100)
            self.show(percent, f"{what}: {percent}%")


def can_draw() -> bool:
    """For a picture that nobody asked for: without matplotlib, say so and go on."""
    if not (available := extras.available("matplotlib")):
        note(f"No picture: {extras.missing('matplotlib')}")
    return available


def warn(text: str) -> None:
    note(f"warning: {text}")


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
