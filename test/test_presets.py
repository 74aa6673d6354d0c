import fcntl
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import ROOT

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from simulator_double import SIMS

from fuzzy_speed_controller.base.schema import change, leaves
from fuzzy_speed_controller.files import shipped
from fuzzy_speed_controller.ros.launching.bringup import CONTROLLER_ALONE


@pytest.fixture(scope="session")
def message_paths(tmp_path_factory):
    """Where test/sim_test_msgs is installed. It is built once for all workers."""
    prefixes = [sys.prefix, *os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)]
    found = [p for p in prefixes if Path(p, "share/rosidl_default_generators").is_dir()]
    if not (found and shutil.which("cmake")):
        pytest.skip("building messages needs cmake, and Jazzy's wheels or a sourced ROS")
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "messages"
    folder.mkdir(exist_ok=True)
    env = {**os.environ, "AMENT_PREFIX_PATH": found[0]}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "lib").exists():
            options = [f"-DCMAKE_INSTALL_PREFIX={folder}", f"-DCMAKE_PREFIX_PATH={found[0]}"]
            options += ["-DBUILD_TESTING=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
            source, build = ROOT / "test/sim_test_msgs", folder / "build"
            subprocess.run(["cmake", "-S", source, "-B", build, *options], check=True, env=env)
            subprocess.run(["cmake", "--build", build, "-j2", "-t", "install"], check=True, env=env)
    module = next(path for path in folder.glob("l*/**/sim_test_msgs/__init__.py"))
    return {"PYTHONPATH": module.parents[1], "LD_LIBRARY_PATH": folder / "lib"}


def test_every_preset_has_a_double():
    assert shipped.names("sims") == sorted(SIMS)


@pytest.mark.parametrize("name", SIMS)
def test_a_preset_follows_to_the_target_gap_and_to_a_stop(ros, request, name):
    [process] = CONTROLLER_ALONE.plan({"sim": name})
    foreign = {
        key: "sim_test_msgs/msg/" + value.split("/")[-1]
        for key, value, _ in leaves(process.settings)
        if key.endswith(".type") and value.startswith(("ackermann", "autoware"))
    }
    if foreign:
        for key, path in request.getfixturevalue("message_paths").items():
            ros.env[key] = f"{path}{os.pathsep}{ros.env.get(key, '')}"
        process = replace(process, settings=change(process.settings, foreign))
    ros.start("controller_node", *process.arguments()[1:])
    double = ros.spawn([sys.executable, ROOT / "test/simulator_double.py", name])
    assert double.wait(240) == 0
    result, sim = json.loads(double.log().split("RESULT")[1]), SIMS[name]
    target = 3.5 * sim.scale + 1.5 * sim.lead_speed
    assert result["following"]["gap"] == pytest.approx(target, rel=0.08)
    assert result["following"]["speed"] == pytest.approx(sim.lead_speed, rel=0.04)
    assert result["speed"] == pytest.approx(0, abs=1e-3) and result["steering"] == 0.25
    assert 2 < result["least_gap"] / sim.scale <= result["gap"] / sim.scale < 5
