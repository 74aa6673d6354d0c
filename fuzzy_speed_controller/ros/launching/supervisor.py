"""Start node processes without `ros2 launch`, and see that none outlives the last of them."""

import signal
import subprocess
import sys

from ...base import interrupts
from ...base.errors import RunError
from ...report.progress import note
from .. import main
from .bringup import Process

_GRACE = 10.0  # s for a node to save and leave


def _before_exec() -> None:
    # The child unblocks these once it can take them without a traceback.
    signal.pthread_sigmask(signal.SIG_BLOCK, interrupts.SIGNALS)
    interrupts.end_with_parent()


def supervise(processes: list[Process]) -> int:
    """Run until the last process ends, and return its exit code. Only it may write to stdout."""
    children: list[subprocess.Popen[bytes]] = []
    try:
        for process in processes:
            last = process is processes[-1]
            command = [sys.executable, "-m", main.__name__, process.executable]
            quiet = [] if last else ["--log-level", "warn"]
            child = subprocess.Popen(
                [*command, *process.arguments(), *quiet],
                stdin=subprocess.DEVNULL,
                stdout=None if last else sys.stderr,
                start_new_session=True,
                preexec_fn=_before_exec,
            )
            children.append(child)
        while not (_ended(children[-1], 0.05) or interrupts.requested()):
            for process, child in zip(processes[:-1], children, strict=False):
                if child.poll():
                    note(f"fuzzy-speed: error: {process.executable} {_fate(child.returncode)}")
                    return 1
    finally:
        for child in children:
            child.terminate()
        for child in children:
            if not _ended(child, _GRACE):
                child.kill()
                child.wait()
    interrupts.check()
    if (code := children[-1].returncode) < 0:
        raise RunError(f"{processes[-1].executable} {_fate(code)}")
    return code


def _ended(child: subprocess.Popen[bytes], timeout: float) -> bool:
    try:
        child.wait(timeout)
    except subprocess.TimeoutExpired:
        return False
    return True


def _fate(code: int) -> str:
    return f"was ended by signal {-code}" if code < 0 else f"failed with exit code {code}"
