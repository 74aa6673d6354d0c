"""What the benchmarks share."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator

NODE = [sys.executable, "-m", "fuzzy_speed_controller.ros.main"]


@contextlib.contextmanager
def running(*commands: list[str]) -> Iterator[list[subprocess.Popen[bytes]]]:
    processes = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for command in commands]
    try:
        yield processes
    finally:
        for process in processes:
            process.terminate()
            process.wait()
