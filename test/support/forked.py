"""Runs fuzzy-speed in a process of its own, forked from one that has done the slow imports.

Those take longer than most commands. A test that sets an environment gets a new interpreter.
"""

import functools
import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile
from multiprocessing import forkserver
from pathlib import Path
from unittest import mock

from fuzzy_speed_controller.cli.main import COMMANDS, main

ABSENT = ()  # the packages that the command must do without
_IMPORTED = [f"fuzzy_speed_controller.cli.{name}" for name in COMMANDS]
_IMPORTED += ["matplotlib.figure", "matplotlib.backends.backend_agg", "numba", "scipy.optimize"]
_IMPORTED += ["rosbags.highlevel", "rosbags.typesys"]
_FIRST_ENVIRONMENT = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}


@functools.cache
def _context():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_IMPORTED)
    with mock.patch.dict(os.environ, _FIRST_ENVIRONMENT, clear=True):
        forkserver.ensure_running()
    return context


def _as_the_command(words, env, absent, outputs):
    gc.freeze()  # or a collection would copy every page that is shared
    os.environ.clear()
    os.environ.update(env)
    for name in list(sys.modules):
        if name.partition(".")[0] in absent:
            del sys.modules[name]
    sys.modules.update(dict.fromkeys(absent))
    for descriptor, path in enumerate(outputs, start=1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), descriptor)
    sys.argv = ["fuzzy-speed", *words]
    sys.exit(main())


def run(words, env, timeout):
    """As `subprocess.run`, in the current folder."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        process = _context().Process(target=_as_the_command, args=(words, env, ABSENT, outputs))
        process.start()
        process.join(timeout)
        if process.exitcode is None:
            process.kill()
            raise subprocess.TimeoutExpired(words, timeout)
        return subprocess.CompletedProcess(words, process.exitcode, *map(Path.read_text, outputs))
