"""The controller's latency at 100 Hz beside a node that only echoes, and memory over a long run."""

import argparse
import math
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from common import NODE, new_node, running
from geometry_msgs.msg import AccelStamped
from ping_pong import READINGS
from sensor_msgs.msg import Range

from fuzzy_speed_controller.inputs.messages import nanoseconds, set_stamp
from fuzzy_speed_controller.ros.launching.isolation import isolate
from fuzzy_speed_controller.ros.nodes.runtime import new_executor
from fuzzy_speed_controller.ros.qos import LISTEN, SPEAK

CONTROLLER = [*NODE, "controller_node", "--ros-args", "-p", "weights:=road"]
ECHO = [sys.executable, str(Path(__file__).with_name("ping_pong.py")), "pong"]


class Prober:
    """Times one namespace from the first reading sent to the command received."""

    def __init__(self, node: Any, prefix: str) -> None:
        self.outputs = [
            (node.create_publisher(k, prefix + t, SPEAK), k()) for t, k in READINGS.items()
        ]
        node.create_subscription(AccelStamped, f"{prefix}cmd_accel", self.hear, LISTEN)
        self.stamp, self.sent_at, self.latencies = 0, 0.0, []

    def send(self) -> None:
        self.stamp += 10**7
        (_, speed), (_, lead_speed), (_, distance) = self.outputs
        speed.twist.linear.x, lead_speed.twist.linear.x = 20.0, 20 + math.cos(self.stamp / 1e9)
        distance.range = 33 + math.sin(self.stamp / 1e9)
        self.sent_at = time.perf_counter()
        for publisher, message in self.outputs:
            set_stamp(message.header.stamp, self.stamp)
            publisher.publish(message)

    def hear(self, message: Any) -> None:
        if nanoseconds(message.header.stamp) == self.stamp:
            self.latencies.append(time.perf_counter() - self.sent_at)


def latency(node: Any, executor: Any) -> None:
    """Both run at once, half a period apart, so that both meet the same machine."""
    probers = {"controller": Prober(node, "ours/"), "echo": Prober(node, "echo/")}
    turns = list(probers.values())
    timer = node.create_timer(0.005, lambda: turns.reverse() or turns[0].send())
    with running([*CONTROLLER, "-r", "__ns:=/ours"], [*ECHO, "--ros-args", "-r", "__ns:=/echo"]):
        deadline = time.monotonic() + 60
        while min(len(each.latencies) for each in turns) < 2200 and time.monotonic() < deadline:
            executor.spin_once(timeout_sec=0.1)
    node.destroy_timer(timer)
    found = {k: np.percentile(v.latencies[200:], [50, 99]) * 1e3 for k, v in probers.items()}
    for name, (median, worst) in found.items():
        print(f"{name}: median {median:.2f} ms, 99th percentile {worst:.2f} ms")
    print(f"ratio of the medians: {found['controller'][0] / found['echo'][0]:.2f}", flush=True)


def soak(node: Any, executor: Any, steps: int) -> None:
    def steps_so_far() -> float:
        """Listen for a moment only, so as not to slow the two nodes."""
        heard: list[Any] = []
        subscription = node.create_subscription(Range, "distance", heard.append, LISTEN)
        deadline = time.monotonic() + 30
        while not heard and time.monotonic() < deadline:
            executor.spin_once(timeout_sec=0.1)
        node.destroy_subscription(subscription)
        return (nanoseconds(heard[-1].header.stamp) / 1e9 - 10) / 0.1

    world = [*NODE, "world_node", "--ros-args", "-p", 'scenario:=\'{"leader": {"waves": ']
    world[-1] += '[{"amplitude": 5, "period": 40}]}, "sensor": {"gap_noise": 0.1}}\''
    with running(world, CONTROLLER) as processes:
        for goal in (steps // 20, steps // 2, steps):
            while (done := steps_so_far()) < goal:
                time.sleep(min(5, steps / 1e5))
            sizes = [psutil.Process(each.pid).memory_info().rss / 2**20 for each in processes]
            print(
                f"{done:.0f} steps: world {sizes[0]:.1f} MB, controller {sizes[1]:.1f} MB",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=1_000_000, help="0 skips the long run")
    total = parser.parse_args().steps
    isolate(network=False)
    probe, spinner = new_node("probe"), new_executor()
    spinner.add_node(probe)
    latency(probe, spinner)
    if total:
        soak(probe, spinner, total)
