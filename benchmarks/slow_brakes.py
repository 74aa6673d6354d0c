"""What 30 minutes of tuning gain in an external world with a quick engine and slow brakes."""

import argparse
import contextlib
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import rclpy
from common import running
from rclpy.executors import ExternalShutdownException

from fuzzy_speed_controller.report.tables import table
from fuzzy_speed_controller.ros.launching.isolation import isolate

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "examples"))
from my_world import MyWorld

ENGINE_LAG = 0.1  # s
BRAKE_LAG = 1.2  # s
DT = 0.1  # s


class SlowBrakes(MyWorld):
    """The leader changes its speed now and then, as the parameter `seed` decides."""

    def connect(self) -> None:
        self.declare_parameter("seed", 0)
        super().connect()

    def reset(self, request: Any, reply: Any) -> Any:
        self.draws = random.Random(self.get_parameter("seed").value)
        self.engine = self.brakes = self.lead_rate = self.change_at = 0.0
        self.goal = self.get_parameter("lead_speed").value
        return super().reset(request, reply)

    def step(self) -> None:
        if self.time >= self.change_at:
            self.goal = min(max(self.lead_speed + self.draws.uniform(-8, 8), 0.0), 34.0)
            self.lead_rate = self.draws.uniform(0.3, 2.0)
            self.change_at = self.time + self.draws.uniform(4, 12)
        most, asked = self.lead_rate * DT, self.acceleration
        self.lead_speed += min(max(self.goal - self.lead_speed, -most), most)
        self.engine += (max(asked, 0.0) - self.engine) * (1 - math.exp(-DT / ENGINE_LAG))
        self.brakes += (min(asked, 0.0) - self.brakes) * (1 - math.exp(-DT / BRAKE_LAG))
        self.acceleration = self.engine + self.brakes
        super().step()


def fuzzy_speed(*words: object) -> dict[str, Any]:
    command = [sys.executable, "-m", "fuzzy_speed_controller", *map(str, words)]
    done = subprocess.run(
        [*command, "--world", "external", "--json"], capture_output=True, text=True
    )
    if not done.stdout:
        sys.exit(done.stderr)
    return dict(json.loads(done.stdout))


def judged(weights: str) -> tuple[float, str]:
    verdict = fuzzy_speed("evaluate", weights)
    score = verdict["train"]
    return verdict["mean_reward"], f"{score['problems'] - score['solved']} of {score['problems']}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--first", type=int, default=random.randrange(10_000), help="The first seed."
    )
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--serve", action="store_true", help="Only run the world.")
    asked, _ = parser.parse_known_args()
    if asked.serve:
        rclpy.init(args=["--ros-args", "-p", f"dt:={DT}"])
        with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
            rclpy.spin(SlowBrakes())
        return
    isolate(network=False)
    with running([sys.executable, __file__, "--serve"]), tempfile.TemporaryDirectory() as folder:
        shipped, collisions = judged("road")
        rows, gains = [["Shipped", f"{shipped:.3f}", "", collisions]], []
        for seed in range(asked.first, asked.first + asked.seeds):
            out = f"{folder}/{seed}"
            run = fuzzy_speed(
                "train", "--start-from", "road", "--minutes", 30, "--seed", seed, "--out", out
            )
            reward, collisions = judged(out)
            gains.append(1 - reward / shipped)
            rows.append([f"Tuned, seed {seed}", f"{reward:.3f}", f"{gains[-1]:.0%}", collisions])
            print(*rows[-1], "passes the card:", run["card"]["passed"], flush=True)
    print(table(["Rules", "Reward of a step", "Gain", "Collisions"], rows))
    print(f"Mean gain: {statistics.mean(gains):.0%}")


if __name__ == "__main__":
    main()
