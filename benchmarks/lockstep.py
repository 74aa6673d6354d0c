"""Step rate of a real training over ROS beside a bare ping-pong, and each node's memory."""

import contextlib
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil
import rclpy
from common import NODE, new_node, running
from std_srvs.srv import Trigger

from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.batch.trainings import train_many
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.ros.launching.isolation import isolate

PEER = [sys.executable, str(Path(__file__).with_name("ping_pong.py"))]


def bare_rate() -> float:
    with running([*PEER, "pong"]):
        return float(subprocess.check_output([*PEER, "ping", "10000"]))


def lockstep_rate(weights: str, probe: Any) -> float:
    """The world and the controller alone. The stamps of two resets tell the steps between them."""
    client = probe.create_client(Trigger, "world/reset")

    def reset() -> tuple[float, float]:
        future = client.call_async(Trigger.Request())
        rclpy.spin_until_future_complete(probe, future, timeout_sec=10)
        return time.perf_counter(), json.loads(future.result().message)["start"] / 1e9

    controller = [*NODE, "controller_node", "--ros-args", "-p", f"weights:={weights}"]
    with running([*NODE, "world_node"], controller):
        client.wait_for_service(30)
        time.sleep(3)  # warm up
        began, first = reset()
        time.sleep(5)
        ended, last = reset()
    probe.destroy_client(client)
    return (last - first - 10) / (ended - began)  # a reset skips 10 s


def peak_memory(command: subprocess.Popen[str], peaks: dict[str, float]) -> None:
    with contextlib.suppress(psutil.Error, OSError, IndexError):
        for child in psutil.Process(command.pid).children():
            name = [word for word in child.cmdline() if word.endswith("_node")][0]
            status = Path(f"/proc/{child.pid}/status").read_text()
            peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
            peaks[name] = max(peak, peaks.get(name, 0))


def train(seed: int, folder: str, peaks: dict[str, float]) -> tuple[float, float, int]:
    """Seconds from command to exit; seconds and steps from the first pass to the last."""
    began, marks = time.perf_counter(), []
    words = ["-m", "fuzzy_speed_controller", "train", "--seed", str(seed), "--out", folder]
    command = subprocess.Popen(
        [sys.executable, *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    for line in command.stdout or ():
        if found := re.match(r"pass .* (\d+) steps", line):
            marks.append((time.perf_counter(), int(found[1])))
        elif "Strongest" in line:
            peak_memory(command, peaks)
    command.wait()
    return time.perf_counter() - began, marks[-1][0] - marks[0][0], marks[-1][1] - marks[0][1]


def typical_seeds() -> list[int]:
    """Of 201 seeds, the three whose default trainings take the median number of passes."""

    def passes(seed: int) -> int:
        return int(train_many(read_plan(TrainSettings(seed=seed)), range(1)).passes[0])

    return sorted(range(201), key=passes)[99:102]


def main() -> None:
    seeds = typical_seeds()
    isolate(network=False)
    probe, peaks = new_node("probe"), {}
    runs, bare, paired = [], [], []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            runs.append(train(seed, folder, peaks))
            bare.append(bare_rate())
            paired.append(lockstep_rate(folder, probe))
    peer, lockstep = statistics.median(bare), statistics.median(paired)
    whole = sum(run[2] for run in runs) / sum(run[1] for run in runs)
    print(f"bare ping-pong: {peer:.0f} steps/s")
    print(f"world and controller in lockstep: {lockstep:.0f} steps/s, {lockstep / peer:.0%}")
    print(f"whole trainings, with resets and learning: {whole:.0f} steps/s, {whole / peer:.0%}")
    print(f"median default training: {statistics.median(run[0] for run in runs):.0f} s")
    print("peak memory:", ", ".join(f"{name} {size:.0f} MB" for name, size in peaks.items()))


if __name__ == "__main__":
    main()
