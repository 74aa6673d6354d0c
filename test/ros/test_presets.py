import json
import sys
from dataclasses import replace

import pytest
from helpers import ROOT, cli

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from simulator_double import SIMS, target_gap

from fuzzy_speed_controller.base.schema import change, leaves
from fuzzy_speed_controller.files import shipped
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER_ALONE


def test_every_preset_has_a_double_or_a_bridge():
    bridges = [path.stem.removeprefix("drive_") for path in ROOT.glob("examples/drive_*.py")]
    assert shipped.names("sims") == sorted([*SIMS, *bridges, "nav2"])  # in test_speed_limit.py


@pytest.mark.parametrize("name", SIMS)
@pytest.mark.usefixtures("ahead_of_other_tests")
def test_a_preset_follows_to_the_target_gap_and_to_a_stop(ros, name):
    [process] = CONTROLLER_ALONE.plan({"sim": name})
    foreign = {
        key: "sim_test_msgs/msg/" + value.split("/")[-1]
        for key, value, _ in leaves(process.settings)
        if key in ("speed.type", "output.type") and value.startswith(("ackermann", "autoware"))
    }
    if foreign:
        ros.install("sim_test_msgs")
        process = replace(process, settings=change(process.settings, foreign))
    ros.start("controller_node", *process.arguments()[1:])
    double = ros.spawn([sys.executable, ROOT / "test/support/simulator_double.py", name])
    assert check_drive(double, name)["steering"] == 0.25


def check_drive(double, name):
    assert double.wait(240) == 0
    result, sim = json.loads(double.log().split("RESULT")[1]), SIMS[name]
    assert result["following"]["gap"] == pytest.approx(target_gap(name, sim.lead_speed), rel=0.08)
    assert result["following"]["speed"] == pytest.approx(sim.lead_speed, rel=0.04)
    assert result["speed"] == pytest.approx(0, abs=1e-3) and result["stops"] == 1
    least, last = ((result[key] - target_gap(name, 0)) / sim.scale for key in ("least_gap", "gap"))
    assert -1.5 < least <= last < 1.5  # from 2 to 5 m at the usual standstill gap
    return result


def test_connect_writes_a_working_preset_for_gazebo_under_other_names(ros):
    names = {"odom": "/model/blue/odometry", "scan": "/lidar", "cmd_vel": "/model/blue/cmd_vel"}
    remaps = [word for old, new in names.items() for word in ("-r", f"{old}:={new}")]
    script = ROOT / "test/support/simulator_double.py"
    double = ros.spawn([sys.executable, script, "gazebo", "--unsteered", "--ros-args", *remaps])
    ros.until(lambda: ros.node.count_publishers("/lidar"), "the double")
    brakes = ("--set", "max_braking=1", "--set", "lead_braking=1")
    data = cli("connect", *brakes, "--json", env=ros.env).data
    found = data["candidates"]
    assert data["parameters"]["max_range"] == 10
    assert [found[role] for role in ("speed", "gap", "output")] == [[n] for n in names.values()]
    assert "exists" in cli("connect", env=ros.env).stderr
    ros.start("controller_node", "--params-file", "my_sim.yaml")
    check_drive(double, "gazebo")


def test_connect_says_so_when_there_is_no_simulator(ros, tmp_path):
    done = cli("connect", "--seconds", 0.5, env=ros.env)
    assert done.returncode == 1 and "Is the simulator running" in done.stderr
    assert not (tmp_path / "my_sim.yaml").exists()
