"""The bridges, with the real simulators. MetaDrive needs the environment of `make peers`."""

import json
import sys
from importlib.util import find_spec

import pytest
from helpers import ROOT, cli

needs_highway_env = pytest.mark.skipif(not find_spec("highway_env"), reason="needs highway-env")
needs_mujoco = pytest.mark.skipif(not find_spec("mujoco"), reason="needs mujoco")
needs_irsim = pytest.mark.skipif(not find_spec("irsim"), reason="needs ir-sim and Python 3.11")
needs_metadrive = pytest.mark.skipif(not find_spec("metadrive"), reason="runs in `make peers`")


def start(ros, name, *words):
    return ros.spawn([sys.executable, ROOT / f"examples/drive_{name}.py", *words])


def results(bridge):
    assert bridge.wait(300) == 0
    return [json.loads(line) for line in bridge.log().splitlines() if line.startswith("{")]


def connected(ros, name, topic, *changes, words=()):
    """One episode under a controller that has only what `connect` found."""
    bridge = start(ros, name, "--no-controller", *words)
    ros.until(lambda: ros.node.count_publishers(topic), "the bridge")
    assert cli("connect", *changes, env=ros.env).returncode == 0
    ros.start("controller_node", "--params-file", "my_sim.yaml")
    return results(bridge)


def assert_near_idm(fuzzy, idm):
    """IDM is told the leader's speed and we are not, so the first seconds cost us more jerk."""
    assert fuzzy["crashed"] == [] and fuzzy["rms_jerk"] < 2 * idm["rms_jerk"]
    assert fuzzy["mean_speed"] > 0.9 * idm["mean_speed"]


@needs_highway_env
@pytest.mark.slow
def test_highway_env_is_driven_safely_briskly_and_calmly(ros):
    [result] = results(start(ros, "highway_env", "--episodes", 2))
    assert_near_idm(**result)


@needs_highway_env
def test_connect_writes_a_working_preset_for_highway_env(ros):
    [result] = connected(ros, "highway_env", "/distance")
    assert_near_idm(**result)


@needs_mujoco
@pytest.mark.parametrize(
    ("sensor", "topic", "offset", "reach"),
    [pytest.param("lidar", "/points", 2.3, 77, marks=pytest.mark.slow), ("scan", "/scan", 0, 40)],
)
def test_connect_gets_a_sprung_car_over_a_hill_in_mujoco(ros, sensor, topic, offset, reach):
    given = f"gap.offset={offset}", f"max_range={reach}", "set_speed=12"
    changes = [word for each in given for word in ("--set", each)]
    [run] = connected(ros, "mujoco", topic, *changes, words=("--sensor", sensor, "--seed", 1))
    assert run["stopped"] and 2 < run["least_gap"] < 5 and run["empty_road_braking"] < 3


def stopped_from_full_speed(run):
    return run["top_speed"] > 0.9 and run["stopped"] and 0.5 < run["least_gap"] < 1.2


@needs_irsim
def test_a_robot_in_irsim_stops_behind_a_walker(ros):
    [run] = results(start(ros, "irsim"))
    assert run["scene"] == "walker" and stopped_from_full_speed(run)


@needs_irsim
def test_connect_gets_a_robot_in_irsim_to_stop_for_a_bystander(ros):
    size = "--width", 0.4, "--top-speed", 1, "--set", "gap.offset=0.2"
    [run] = connected(ros, "irsim", "/scan", *size, words=("--seed", 3))
    assert run["scene"] == "bystander" and stopped_from_full_speed(run)


@needs_metadrive
def test_metadrives_curves_are_taken_alone_without_a_slide(ros):
    runs = results(start(ros, "metadrive", "--episodes", 8, "--path", "--alone"))
    assert [not run["slid"] and run["lateral_acceleration"] < 4 for run in runs] == [True] * 8


@needs_metadrive
@pytest.mark.parametrize("words", [(), ("--path",)], ids=["yaw rate", "path"])
def test_metadrive_is_driven_through_curves_to_a_stop(ros, words):
    runs = results(start(ros, "metadrive", "--episodes", 9, *words))
    assert [run["stopped"] and 0.5 < run["least_gap"] < 6 for run in runs] == [True] * 9


@needs_metadrive
def test_connect_writes_a_working_preset_for_metadrive(ros):
    [run] = connected(ros, "metadrive", "/scan", "--set", "gap.offset=2.26")
    assert run["stopped"] and not run["crashed"] and run["least_gap"] < 6
