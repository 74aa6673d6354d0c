"""Ctrl-C and SIGTERM as a request that is honoured at a safe point, never in mid-write."""

import ctypes
import signal
import sys
from types import FrameType

SIGNALS = (signal.SIGINT, signal.SIGTERM)
_PR_SET_PDEATHSIG = 1
_received: list[int] = []


class Interrupted(BaseException):
    """Raised by `check` once a stop has been asked for."""


def defer() -> None:
    """From now on a signal only makes `requested` true."""
    for number in SIGNALS:
        signal.signal(number, _note)
    # Whoever started this process may have held the signals back until it could take them.
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)


def _note(number: int, _frame: FrameType | None) -> None:
    _received.append(number)


def requested() -> bool:
    return bool(_received)


def check() -> None:
    if _received:
        raise Interrupted


def exit_code() -> int:
    """What a shell expects of a program that the signal ended."""
    return 128 + (_received[0] if _received else signal.SIGINT)


def end_with_parent() -> None:
    """On Linux, have SIGTERM sent to this process when its parent dies, even by SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def ignore() -> None:
    """For the last moments of a process: Python drops its own handlers while it shuts down."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)
