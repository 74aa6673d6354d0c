"""Message packages that have no wheel, built from the folders beside this file."""

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

# A folder called tf2_msgs would pass for the real package.
_SOURCES = {"sim_test_msgs": "sim_test_msgs", "tf2_msgs": "tf2_msgs_source"}


def build(package, base):
    """The environment variables that find it. It is built once for all workers."""
    prefixes = [sys.prefix, *os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)]
    found = [p for p in prefixes if Path(p, "share/rosidl_default_generators").is_dir()]
    if not (found and shutil.which("cmake")):
        pytest.skip("building messages needs cmake, and Jazzy's wheels or a sourced ROS")
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / package
    folder.mkdir(exist_ok=True)
    env = {**os.environ, "AMENT_PREFIX_PATH": found[0]}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "lib").exists():
            options = [f"-DCMAKE_INSTALL_PREFIX={folder}", f"-DCMAKE_PREFIX_PATH={found[0]}"]
            options += ["-DBUILD_TESTING=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
            source, made = ROOT / "test/support" / _SOURCES[package], folder / "build"
            subprocess.run(["cmake", "-S", source, "-B", made, *options], check=True, env=env)
            subprocess.run(["cmake", "--build", made, "-j2", "-t", "install"], check=True, env=env)
    module = next(path for path in folder.glob(f"l*/**/{package}/__init__.py"))
    return {"PYTHONPATH": module.parents[1], "LD_LIBRARY_PATH": folder / "lib"}
