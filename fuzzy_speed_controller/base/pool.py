"""Spread work over the cores, in processes that end with this one."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from . import interrupts
from .errors import RunError

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]  # as `map`
_MOST_WORKERS = 8


def _as_worker() -> None:
    """Ctrl-C is for the parent, which then ends its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    interrupts.end_with_parent()


def process_pool(jobs: int) -> ProcessPoolExecutor:
    """It forks, so it is not for a process that has started ROS."""
    return ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _as_worker)


@contextmanager
def all_cores() -> Iterator[Spread]:
    pool = process_pool(min(os.cpu_count() or 1, _MOST_WORKERS))

    def spread(job: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        try:
            for result in pool.map(job, items):
                interrupts.check()
                yield result
        except BrokenExecutor:
            interrupts.check()
            raise RunError("a worker process has died") from None

    try:
        yield spread
    finally:
        pool.shutdown(cancel_futures=True)
