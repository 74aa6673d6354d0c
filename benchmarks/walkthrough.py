"""Connect, calibrate, train and drive in a simulator, given only size, top speed and range."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from common import NODE, running

from fuzzy_speed_controller.ros.launching.isolation import free_domain

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
TYPED = {
    "mujoco": "--width 1.8 --top-speed 12 --set gap.offset=2.3 --set max_range=77",
    "metadrive": "--width 1.85 --top-speed 20 --set gap.offset=2.26 --set max_range=47",
    "irsim": "--width 0.4 --top-speed 1 --set gap.offset=0.2 --set max_range=7.8",
}
PRESET = "my_sim.yaml"


def fuzzy_speed(words: str) -> None:
    """A training whose card misses a mark still gives weights."""
    done = subprocess.run([sys.executable, "-m", "fuzzy_speed_controller", *words.split()])
    if done.returncode > words.startswith("train"):
        sys.exit(done.returncode)


def drive(bridge: list[str], weights: str, runs: int) -> None:
    controller = [*NODE, "controller_node", "--ros-args", "--params-file", PRESET]
    with running([*controller, "-p", f"controller_node:weights:={weights}"]):
        command = [*bridge, "--no-controller", "--episodes", str(runs)]
        said = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    Path(f"{weights}.jsonl").write_text(said)
    results = [json.loads(line) for line in said.splitlines() if line.startswith("{")]
    crashed, stopped = (sum(each[name] for each in results) for name in ("crashed", "stopped"))
    least = min(each["least_gap"] for each in results)
    print(
        f"{weights}: {len(results)} runs, {crashed} collisions, {stopped} stops, nearest {least} m"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simulator", choices=TYPED)
    parser.add_argument("--python", default=sys.executable, help="The one that has the simulator.")
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0, help="Of the training and the first run.")
    given = parser.parse_args()
    script = str(EXAMPLES / f"drive_{given.simulator}.py")
    bridge = [os.path.abspath(given.python), script, "--seed", str(given.seed)]
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ["ROS_DOMAIN_ID"] = str(free_domain())
    os.environ.pop("_ROS_WHEELS_BOOTSTRAP_COMPLETE", None)  # another Python sets its own libraries
    (folder := Path(f"runs/walkthrough-{given.simulator}-{given.seed}")).mkdir(parents=True)
    os.chdir(folder)
    with running([*bridge, "--empty"]):
        fuzzy_speed(f"connect --seconds 15 {TYPED[given.simulator]}")
        fuzzy_speed(f"calibrate --drive --sim {PRESET}")
    drive(bridge, "road", given.runs)
    fuzzy_speed(f"train --task road --sim {PRESET} --engine local --seed {given.seed} --out mine")
    drive(bridge, "mine", given.runs)


if __name__ == "__main__":
    main()
