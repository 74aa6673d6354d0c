import json

import numpy as np
import pytest
from helpers import cli, trained

pytest.importorskip("libsumo", reason="needs the 'sumo' extra")

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.ros.launching.bringup import SUMO
from fuzzy_speed_controller.world.road import RoadWorld
from fuzzy_speed_controller.world.sumo import SumoWorld


def test_sumos_own_safety_is_off_and_it_counts_the_collision():
    world = SumoWorld(read_scenario("stop-and-go", TraceOptions()))
    for _ in range(150):
        world.step(0.0)
    assert world.collisions == 1 and world.truth().speed == pytest.approx(14)


@pytest.mark.parametrize("name", ["cut-in", "clear-road", "hard-braking"])
def test_sumo_plays_a_scenario_as_the_built_in_world_does(name):
    scenario, ends = read_scenario(name, TraceOptions()), []
    for world in (RoadWorld(scenario), SumoWorld(scenario)):
        controller = Controller.load("road", set_speed=scenario.set_speed)
        for _ in range(120):
            world.step(controller.step(*world.observe(), 0.1))
        ends.append(world.truth()[:2])
    assert ends[1] == pytest.approx(ends[0], abs=0.1)


def test_over_ros_it_follows_stop_and_go_without_a_collision(ros, tmp_path):
    from geometry_msgs.msg import TwistStamped
    from std_msgs.msg import Int32
    from std_srvs.srv import Trigger

    (tmp_path / "p.yaml").write_text("world_node: {ros__parameters: {mode: lockstep}}")
    speeds, counts = ros.listen(TwistStamped, "speed", 5000), ros.listen(Int32, "sumo/collisions")
    for each in SUMO.plan({"params_file": "p.yaml"}):
        ros.start(each.executable, *each.arguments()[1:])
    ros.until(lambda: speeds, "the world")
    start = json.loads(ros.call(Trigger, "world/reset").message)["start"] // 10**9
    ros.until(lambda: speeds[-1].header.stamp.sec > start + 100, "the whole scenario")
    counts.clear()
    assert ros.until(lambda: counts, "SUMO's count")[0].data == 0
    driven = np.array([each.twist.linear.x for each in speeds])
    assert driven.min() < 0.5 and driven[-1] == pytest.approx(14, abs=0.2)


def test_the_trainer_trains_against_sumo_unchanged(ros, tmp_path):
    cli(
        "train",
        "--sumo",
        "--method",
        "plus",
        "--seed",
        0,
        "--max-passes",
        1,
        "--out",
        "run",
        env=ros.env,
    )
    theta, local = read_weights(tmp_path / "run").policy.theta, trained(method="plus", max_passes=1)
    assert theta.std() > 1e-3 and theta == pytest.approx(local.best.policy.theta, abs=2e-3)


def test_a_step_that_sumo_would_round_is_refused(ros, tmp_path):
    (tmp_path / "odd.yaml").write_text("dt: 0.0125")
    with pytest.raises(InputError, match="odd.yaml: dt: SUMO steps by whole milliseconds"):
        SUMO.plan({"scenario": "odd.yaml"})
    node = ros.start("sumo_node", scenario="odd.yaml")
    assert node.wait(60) == 2 and "whole milliseconds" in node.log()
