"""End this process on time, even if native code is stuck while it holds the GIL.

A Python thread or signal handler would need the GIL, and a signal's default action would lose the
exit code. So a POSIX timer is told to call the C library's `_exit` itself, in a thread of its own.
"""

import contextlib
import ctypes
import sys

_CLOCK_MONOTONIC = 1
_SIGEV_THREAD = 2


class _SignalEvent(ctypes.Structure):
    """Linux's `struct sigevent`."""

    _fields_ = (
        ("argument", ctypes.c_void_p),
        ("signal", ctypes.c_int),
        ("notify", ctypes.c_int),
        ("function", ctypes.c_void_p),
        ("rest", ctypes.c_byte * 64),
    )


def exit_within(seconds: float, code: int) -> None:
    """On Linux, exit with `code` after `seconds` if the process has not ended by then."""
    if sys.platform != "linux":
        return
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, AttributeError):  # a broken pipe, or no stream at all
            stream.flush()
    libc = ctypes.CDLL(None)
    timers = libc if hasattr(libc, "timer_create") else ctypes.CDLL("librt.so.1")
    event = _SignalEvent(code, 0, _SIGEV_THREAD, ctypes.cast(libc._exit, ctypes.c_void_p))
    timer = ctypes.c_void_p()
    if timers.timer_create(_CLOCK_MONOTONIC, ctypes.byref(event), ctypes.byref(timer)) == 0:
        once = (ctypes.c_long * 4)(0, 0, *divmod(round(seconds * 1e9), 10**9))
        timers.timer_settime(timer, 0, once, None)
