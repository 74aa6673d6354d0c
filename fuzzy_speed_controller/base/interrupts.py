"""Ctrl-C, SIGTERM or a closed terminal as a request to stop at a safe point, never in mid-write."""

import ctypes
import os
import signal
import stat
import sys
from types import FrameType

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_PR_SET_PDEATHSIG = 1
_received: list[int] = []


class Interrupted(BaseException):
    """Raised by `check` once a stop has been asked for."""


def defer() -> None:
    """From now on a signal only makes `requested` true."""
    for number in SIGNALS:
        is_under_nohup = number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN
        if not is_under_nohup:
            signal.signal(number, _note)
    # Whoever started this process may have held the signals back until it could take them.
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)


def _note(number: int, _frame: FrameType | None) -> None:
    _received.append(number)
    if number == signal.SIGHUP:  # A write to the lost terminal would fail, and end us too soon.
        for descriptor in (1, 2):
            if stat.S_ISCHR(os.fstat(descriptor).st_mode):
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def requested() -> bool:
    return bool(_received)


def check() -> None:
    if _received:
        raise Interrupted


def exit_code() -> int:
    """What a shell expects of a program that the signal ended."""
    return 128 + (_received[0] if _received else signal.SIGINT)


def end_with_parent(number: int = signal.SIGTERM) -> None:
    """On Linux, have this signal sent to this process when its parent dies, even by SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(number))


def ignore() -> None:
    """For the last moments of a process: Python drops its own handlers while it shuts down."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)
