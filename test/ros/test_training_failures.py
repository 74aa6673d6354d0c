"""Training while processes die, messages go astray and disks fill."""

import resource
import signal
import sys
import time

import numpy as np
import psutil
import pytest
from helpers import FUZZY_SPEED, ROOT, cli, trained

from fuzzy_speed_controller.files.checkpoint import read_checkpoint
from fuzzy_speed_controller.files.weights_file import read_weights

pytestmark = pytest.mark.usefixtures("no_pictures")

LOCAL = ("train", "--engine", "local")


def same_weights(folder, **settings):
    return np.array_equal(read_weights(folder).policy.theta, trained(**settings).best.policy.theta)


@pytest.mark.usefixtures("ahead_of_other_tests")
@pytest.mark.parametrize("victim", ["world_node", "controller_node"])
def test_a_killed_node_ends_the_trainer_clearly_and_resume_finishes(ros, tmp_path, victim):
    nodes = {name: ros.start(name) for name in ("world_node", "controller_node")}
    trainer = ros.start("trainer_node", method="plus", seed=0, max_passes=4, out="run")
    ros.said(trainer, "pass 1/")
    nodes[victim].kill()
    assert trainer.wait(10) == 1
    assert victim.removesuffix("_node") in trainer.log() and "--resume run" in trainer.log()
    assert cli(*LOCAL, "--resume", "run", "--json").data["finished"]
    assert same_weights(tmp_path / "run", method="plus", max_passes=4)


def test_dropped_repeated_and_late_messages_change_no_weight(ros, tmp_path):
    topics = ("distance", "speed", "lead_speed", "cmd_accel")
    ros.start("world_node", *(word for topic in topics for word in ("-r", f"{topic}:=far/{topic}")))
    relay = ros.spawn([sys.executable, ROOT / "test/support/lossy_relay.py"])
    ros.start("controller_node", episode="wait")
    ros.said(relay, "ready")
    ros.start("trainer_node", method="i", seed=2, max_passes=1, out="run").wait(200)
    assert all(fault in relay.log() for fault in ("dropped", "repeated", "delayed"))
    assert same_weights(tmp_path / "run", method="i", seed=2, max_passes=1)


@pytest.mark.parametrize("one_domain", [True, False])
@pytest.mark.slow
def test_two_trainings_at_once_do_not_hear_each_other(ros, tmp_path, one_domain):
    if not one_domain:
        del ros.env["ROS_DOMAIN_ID"]  # the command then picks one of its own
    words = [*FUZZY_SPEED, "train", "--method", "plus", "--max-passes", 2]
    runs = [ros.spawn([*words, "--seed", seed, "--out", seed]) for seed in (1, 2)]
    for seed, run in enumerate(runs, start=1):
        run.wait(200)
        assert same_weights(tmp_path / str(seed), method="plus", seed=seed, max_passes=2)


def test_killing_the_command_takes_its_nodes_along(ros):
    command = ros.spawn([*FUZZY_SPEED, "train", "--method", "plus", "--out", "run"])
    ros.said(command, "pass 1/")
    nodes = psutil.Process(command.pid).children()
    command.kill()
    ros.until(lambda: all(_gone(node) for node in nodes), "the nodes to end")
    assert len(nodes) == 3


STUCK_IN_TEARDOWN = """
import ctypes
from fuzzy_speed_controller.ros import main
from fuzzy_speed_controller.ros.nodes import runtime
runtime.SettingsNode.destroy_node = lambda _: print("stuck") or ctypes.PyDLL(None).sleep(600)
main.{}()
"""


def test_a_node_that_is_stuck_in_dds_while_leaving_still_ends_with_its_own_code(ros):
    def stuck(executable, *words):
        return ros.spawn([sys.executable, "-uc", STUCK_IN_TEARDOWN.format(executable), *words])

    world = stuck("world_node")
    trainer = stuck("trainer_node", "--ros-args", "-p", "resume:=true")
    ros.said(world, "waiting for a command")
    world.terminate()
    assert (world.wait(20), trainer.wait(20)) == (0, 2)
    assert "stuck" in world.log() and "stuck" in trainer.log() and "resume: " in trainer.log()


def _gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_in_mid_save_leaves_whole_files(ros, tmp_path, ending):
    (tmp_path / "short.yaml").write_text("{pairs: 4, duration: 10, passes: 1000}")
    words = ("--task", "road", "--recipe", "short.yaml", "--out", "run")
    command = ros.spawn([*FUZZY_SPEED, *LOCAL, *words])
    ros.said(command, "pass 1/")
    deadline = time.monotonic() + 60
    while not (tmp_path / "run/.weights.yaml.tmp").exists():  # no pause: it is there for an instant
        assert time.monotonic() < deadline and command.poll() is None
    command.send_signal(ending)
    assert command.wait(30) in (128 + ending, -signal.SIGKILL)
    assert read_weights(tmp_path / "run").task == "road"
    assert read_checkpoint(tmp_path / "run/checkpoint.json")[1].history


def test_a_full_disk_is_an_error_and_keeps_the_last_good_files(tmp_path):
    def contents():
        return {path.name: path.read_bytes() for path in (tmp_path / "run").iterdir()}

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    words = (*LOCAL, "--max-passes", 1, "--out", "run", "--overwrite")
    cli(*words)
    before, done = contents(), cli(*words, "--seed", 1, preexec_fn=no_room)
    assert done.returncode == 1 and "checkpoint.json: cannot be written" in done.stderr
    assert contents() == before


def test_a_folder_that_takes_no_files_is_reported_before_training():
    done = cli("train", "--out", "/proc")
    assert done.returncode == 2 and "cannot write to this folder" in done.stderr
    assert "pass" not in done.stderr
