"""The frame around every executable: signals, error messages and exit codes."""

import json
import os
import sys
from collections.abc import Callable

from . import interrupts
from .errors import InputError, RunError


def run_program(name: str, body: Callable[[], int]) -> int:
    """Exit codes: 2 for bad input, 1 for other failures, 128 + the number of a signal."""
    interrupts.defer()
    for pool in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(pool, "1")  # our matrices are tiny; idle BLAS threads spin
    try:
        return body()
    except (InputError, RunError) as error:
        print(f"{name}: error: {error}", file=sys.stderr, flush=True)
        if {"--json", "json:=true"} & set(sys.argv):
            print(json.dumps({"error": str(error)}), flush=True)
        return 2 if isinstance(error, InputError) else 1
    except interrupts.Interrupted:
        return interrupts.exit_code()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    finally:
        interrupts.ignore()
