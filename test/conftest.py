import contextlib
import gc
import os

import forked
import pytest
from helpers import cli, without
from hypothesis import settings

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
if os.environ.get("ROS_DISTRO") == "humble":
    os.environ["ROS_LOCALHOST_ONLY"] = "1"
for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_DOMAIN_ID"):
    os.environ.pop(name, None)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Tests of nodes mostly wait, so one worker starts on them while the others compute.

    Gazebo goes first of all, when it cannot take the processor from a test that keeps time.
    """
    items.sort(key=lambda item: [name not in item.fixturenames for name in ("gazebo", "ros")])


def pytest_collection_finish():
    gc.freeze()  # or each collection would walk all that the tests have imported


@pytest.fixture(autouse=True)
def _work_in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "ros-log"))


@pytest.fixture
def no_pictures(tmp_path_factory, monkeypatch):
    """A training's picture takes longer than most of the trainings here, and has its own tests."""
    env = without("matplotlib", tmp_path_factory.mktemp("no_pictures"))
    monkeypatch.setenv("PYTHONPATH", env["PYTHONPATH"])
    monkeypatch.setattr(forked, "ABSENT", ("matplotlib",))


@pytest.fixture
def ahead_of_other_tests():
    """A world that runs by the wall clock must not queue behind other tests' number crunching.

    The processes that the test starts inherit the priority. Only root may raise it.
    """
    usual = os.getpriority(os.PRIO_PROCESS, 0)
    with contextlib.suppress(PermissionError):
        os.setpriority(os.PRIO_PROCESS, 0, usual - 15)
    yield
    os.setpriority(os.PRIO_PROCESS, 0, usual)


@pytest.fixture(scope="session")
def solved_run(tmp_path_factory):
    """The folder and the JSON summary of a finished training with one of the paper's methods."""
    folder = tmp_path_factory.mktemp("solved") / "run"
    done = cli(
        "train", "--engine", "local", "--method", "i", "--seed", 0, "--out", folder, "--json"
    )
    assert done.returncode == 0, done.stderr
    return folder, done.data


@pytest.fixture
def ros(tmp_path, tmp_path_factory):
    pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")
    from ros_harness import Ros

    with Ros(tmp_path, tmp_path_factory.getbasetemp()) as harness:
        yield harness
