import json
import os
import subprocess
import sys
import time
from pathlib import Path

import forked
import numpy as np

from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings

ROOT = Path(__file__).resolve().parents[2]
FUZZY_SPEED = [sys.executable, "-m", "fuzzy_speed_controller"]


def environment(**more):
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    return {**os.environ, "PYTHONPATH": path, **more}


def cli(*words, timeout=300, env=None, program=FUZZY_SPEED, **options):
    """Run fuzzy-speed. Whatever it is given, it must not show a traceback."""
    words = list(map(str, words))
    if env or options or program is not FUZZY_SPEED:
        options |= {"capture_output": True, "text": True, "env": env or environment()}
        done = subprocess.run([*program, *words], timeout=timeout, **options)
    else:
        done = forked.run(words, environment(), timeout)
    assert "Traceback" not in done.stderr, done.stderr
    done.data = json.loads(done.stdout) if "--json" in words and done.stdout else None
    return done


def without(module, folder):
    """An environment in which an installed module is absent."""
    absent = dict.fromkeys([module, *forked.ABSENT])
    (folder / "sitecustomize.py").write_text(f"import sys\nsys.modules.update({absent})\n")
    env = environment()
    return {**env, "PYTHONPATH": f"{folder}{os.pathsep}{env['PYTHONPATH']}"}


def wait_for(condition, what, timeout=60, pause=lambda: time.sleep(0.02)):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {timeout} s for {what}"
        pause()
    return result


def trained(**settings):
    plan = read_plan(TrainSettings(**settings))
    *_, progress = train(plan, run_locally, beginning(plan))
    return progress


def random_weights(seed, **settings):
    weights = beginning(read_plan(TrainSettings(**settings))).latest
    count = len(weights.policy.theta)
    return weights.with_theta(np.random.default_rng(seed).dirichlet(np.ones(count)))
