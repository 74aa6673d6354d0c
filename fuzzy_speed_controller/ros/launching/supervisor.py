"""Start a plan's processes without `ros2 launch`, and see that none outlives the last of them."""

import contextlib
import os
import signal
import subprocess
import sys
from functools import partial

from ...base import interrupts
from ...base.errors import RunError
from ...report.progress import note
from .. import main
from .bringup import Process
from .simulation import Program, keep_to_itself

_GRACE = 10.0  # s for a node to save and leave
_GRACE_OF_OTHERS = 3.0  # s for Gazebo and its bridge, which have nothing to save


def _before_exec(is_ours: bool) -> None:
    if is_ours:  # The child unblocks these once it can take them without a traceback.
        signal.pthread_sigmask(signal.SIG_BLOCK, interrupts.SIGNALS)
    # Gazebo's server can outlive SIGTERM.
    interrupts.end_with_parent(signal.SIGTERM if is_ours else signal.SIGKILL)


def _start(program: Program, may_print: bool = False) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        program.words,
        env=os.environ | program.environment,
        stdin=subprocess.DEVNULL,
        stdout=None if may_print else sys.stderr,
        start_new_session=True,
        preexec_fn=partial(_before_exec, main.__name__ in program.words),
    )


def supervise(processes: list[Process]) -> int:
    """Run until the last process ends, and return its exit code. Only it may write to stdout."""
    nodes: list[tuple[str, subprocess.Popen[bytes]]] = []
    others: list[tuple[str, subprocess.Popen[bytes]]] = []
    try:
        for process in processes:
            if process.simulation:
                keep_to_itself()
                for program in process.simulation.programs(process.namespace):
                    others.append((program.name, _start(program)))
            is_last = process is processes[-1]
            words = [sys.executable, "-m", main.__name__, process.executable, *process.arguments()]
            words += [] if is_last else ["--log-level", "warn"]
            nodes.append((process.executable, _start(Program("", words, {}), is_last)))
        last = nodes[-1][1]
        while not (_ended(last, 0.05) or interrupts.requested()):
            failed = [each for each in nodes[:-1] if each[1].poll()]
            for name, child in failed + [each for each in others if each[1].poll() is not None]:
                note(f"fuzzy-speed: error: {name} {_fate(child.returncode)}")
                return 1
    finally:
        _end([child for _, child in nodes], signal.SIGTERM, _GRACE)
        _end([child for _, child in others], signal.SIGINT, _GRACE_OF_OTHERS)
    interrupts.check()
    if last.returncode < 0:
        raise RunError(f"{processes[-1].executable} {_fate(last.returncode)}")
    return last.returncode


def _end(children: list[subprocess.Popen[bytes]], request: int, grace: float) -> None:
    for child in children:
        child.send_signal(request)
    for child in children:
        _ended(child, grace)
        with contextlib.suppress(ProcessLookupError):  # With a window, Gazebo is several processes.
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


def _ended(child: subprocess.Popen[bytes], timeout: float) -> bool:
    try:
        child.wait(timeout)
    except subprocess.TimeoutExpired:
        return False
    return True


def _fate(code: int) -> str:
    if code < 0:
        return f"was ended by signal {-code}"
    return f"failed with exit code {code}" if code else "has ended"
