"""Where chunks run: threads, processes or a Dask cluster. All hand back futures."""

import concurrent.futures
import logging
import multiprocessing
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...base import extras, interrupts
from ...base.errors import InputError, RunError
from ...base.pool import process_pool
from ..plan import Plan
from .chunks import run_chunk
from .results import Results


@dataclass(frozen=True)
class Workers:
    submit: Callable[[Plan, range], Any]
    count: Callable[[], int]

    def map(
        self, chunks: Iterable[tuple[int, Plan, range]]
    ) -> Iterator[tuple[int, range, Results]]:
        """Each chunk's row, runs and results, in order. Each worker has only a few under way."""
        todo, started = iter(chunks), deque[tuple[int, range, Any]]()
        while True:
            for _ in range(4 * max(self.count(), 2) - len(started)):
                if chunk := next(todo, None):
                    started.append((chunk[0], chunk[2], self.submit(*chunk[1:])))
            if not started:
                return
            row, runs, future = started.popleft()
            yield row, runs, _result(future)


def _result(future: Any) -> Results:
    while not future.done():
        interrupts.check()
        time.sleep(0.02)
    interrupts.check()
    try:
        results: Results = future.result()
    except (Exception, concurrent.futures.CancelledError) as error:
        raise RunError(f"a worker failed: {type(error).__name__}: {error}") from None
    return results


@contextmanager
def local_workers(jobs: int, compiled: bool) -> Iterator[Workers]:
    """The kernel lets go of the interpreter's lock, so threads suffice for it."""
    pool: concurrent.futures.Executor
    pool = concurrent.futures.ThreadPoolExecutor(jobs) if compiled else process_pool(jobs)
    try:
        yield Workers(lambda plan, runs: pool.submit(run_chunk, plan, runs), lambda: jobs)
    finally:
        children = multiprocessing.active_children()
        pool.shutdown(wait=False, cancel_futures=True)
        for child in children:
            child.terminate()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    extras.require("distributed", "use --scheduler")
    from distributed import Client

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs tracebacks
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: {error}") from None
    try:
        yield Workers(
            lambda plan, runs: client.submit(run_chunk, plan, runs, pure=False),
            lambda: sum(client.nthreads().values()),
        )
    except OSError as error:
        raise RunError(f"lost the scheduler at {address}: {error}") from None
    finally:
        client.close()
