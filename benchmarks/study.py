"""The compiled engine beside the numpy reference, and how a study grows with its size."""

import os
import subprocess
import sys
import time

from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.batch.trainings import train_many
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.study.chunks import train_each


def seconds_a_pass(engine, runs: int) -> float:
    """On one core, with the test problems included, over the three methods."""
    began, passes = time.perf_counter(), 0
    for method in ("i", "ii", "iii"):
        passes += engine(read_plan(TrainSettings(method=method)), range(runs)).passes.sum()
    return (time.perf_counter() - began) / passes


def whole_study(runs: int, folder: str) -> tuple[float, float]:
    words = ["-m", "fuzzy_speed_controller", "study", "--runs", str(runs), "--out", folder]
    began = time.perf_counter()
    command = subprocess.Popen([sys.executable, *words, "--overwrite"], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(command.pid, 0)
    if status:
        sys.exit("the study failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def main() -> None:
    seconds_a_pass(train_many, 1)  # compile
    reference, compiled = seconds_a_pass(train_each, 4), seconds_a_pass(train_many, 500)
    lines = [f"the compiled engine is {reference / compiled:.0f} times as fast as numpy"]
    for runs in (1000, 3000, 10_000):
        seconds, memory = whole_study(runs, f"runs/benchmark-study-{runs}")
        lines.append(f"{runs} runs a row: {seconds:.0f} s, {memory:.0f} MB")
    print("\n".join(lines))


if __name__ == "__main__":
    main()
