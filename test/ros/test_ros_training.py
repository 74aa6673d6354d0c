import contextlib
import json
import os
import re
import signal
import sys
from pathlib import Path

import psutil
import pytest
from helpers import FUZZY_SPEED, cli, trained, wait_for, without

from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.ros.launching.bringup import TRAIN
from fuzzy_speed_controller.ros.views.viewers import viewers

pytestmark = pytest.mark.usefixtures("no_pictures")

ENDLESS = ("--set", "smooth_learning_rate=1e-8", "--seed", 0)


def nodes_of(process):
    def started():
        with contextlib.suppress(psutil.Error):
            children = psutil.Process(process.pid).children()
            found = {word: c for c in children for word in c.cmdline() if word.endswith("_node")}
            return len(found) == 3 and found

    return wait_for(started, "three nodes")


@pytest.mark.parametrize(
    "method", ["iii", *(pytest.param(m, marks=pytest.mark.slow) for m in ("i", "ii", "plus"))]
)
def test_ros_learns_the_same_weights_as_the_local_engine_on_busy_cores(ros, tmp_path, method):
    for _ in range(2):
        ros.spawn([sys.executable, "-c", "while True: pass"])
    words = ("--method", method, "--seed", 4, "--max-passes", 2, "--out", "run", "--json")
    (tmp_path / "early.yaml").write_text("sets_from: 0")
    recipe = "early.yaml" if method == "plus" else ""
    done = cli("train", *words, "--recipe", recipe, env=ros.env)
    local = trained(method=method, seed=4, max_passes=2, recipe=recipe)
    assert read_weights(tmp_path / "run").policy.rule_base == local.best.policy.rule_base
    assert done.data["steps"] == local.steps
    theta = read_weights(tmp_path / "run").policy.theta
    assert theta == pytest.approx(local.best.policy.theta, abs=1e-9)
    assert theta.std() > 1e-3


@pytest.mark.slow
def test_the_road_task_learns_the_same_weights_over_ros(ros, tmp_path):
    (tmp_path / "small.yaml").write_text("{pairs: 4, duration: 10, sets_from: 0}")
    words = ("--task", "road", "--recipe", "small.yaml", "--max-passes", 1, "--out", "run")
    cli("train", *words, "--seed", 0, env=ros.env)
    local = trained(task="road", recipe="small.yaml", max_passes=1).best.policy.theta
    assert read_weights(tmp_path / "run").policy.theta == pytest.approx(local, abs=1e-9)
    assert local.std() > 1e-3


def test_without_the_events_executor_as_on_humble_the_weights_are_the_same(ros, tmp_path):
    env = ros.env | {"PYTHONPATH": without("rclpy.experimental", tmp_path)["PYTHONPATH"]}
    cli("train", "--method", "plus", "--seed", 4, "--max-passes", 1, "--out", "run", env=env)
    local = trained(method="plus", seed=4, max_passes=1).best.policy.theta
    assert read_weights(tmp_path / "run").policy.theta == pytest.approx(local, abs=1e-9)


def test_nodes_started_by_hand_publish_progress_and_all_end(ros):
    from std_msgs.msg import String

    heard = ros.listen(String, "training/progress")
    nodes = [ros.start("world_node"), ros.start("controller_node")]
    trainer = ros.start("trainer_node", max_passes=2, smooth_learning_rate=0)
    ros.until(lambda: all(p.poll() is not None for p in [*nodes, trainer]), "all nodes to end")
    assert [p.returncode for p in [*nodes, trainer]] == [0, 0, 1]
    assert json.loads(heard[-1].data)["pass"] == 2


@pytest.mark.parametrize("moment", ["starting", "training"])
def test_ctrl_c_leaves_no_process_and_keeps_the_weights(ros, tmp_path, moment):
    command = ros.spawn([*FUZZY_SPEED, "train", "--out", "run", *ENDLESS], start_new_session=True)
    nodes = nodes_of(command)
    for node in nodes.values():
        assert node.environ()["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
    if moment == "training":
        ros.said(command, "pass 2/")
    os.killpg(command.pid, signal.SIGINT)
    assert command.wait(30) == 130
    assert not any(node.is_running() for node in nodes.values())
    if moment == "training":
        assert "the best weights so far are kept" in command.log()
        assert read_weights(tmp_path / "run").policy.theta.std() > 0


def test_a_watched_training_shows_its_passes_and_episodes_and_learns_the_same(ros, tmp_path):
    from std_msgs.msg import Float64
    from visualization_msgs.msg import MarkerArray

    given = {"plot": "true", "namespace": "a", "seed": "5", "max_passes": "3", "out": "run"}
    plan = TRAIN.plan(given)
    [(_, command)] = viewers(given, plan[1].settings)
    topics = re.findall(r"'(/[\w/]+)/data'", Path(command[-1]).read_text())
    *_, trainer = (ros.start(each.executable, *each.arguments()[1:]) for each in plan)
    ros.said(trainer, "waiting for the plot")
    markers = ros.listen(MarkerArray, "/a/markers")
    heard = {topic: ros.listen(Float64, topic) for topic in sorted(topics)}
    ros.until(lambda: trainer.poll() is not None, "the training", 120)
    assert len(heard) == 6 and all(heard.values()) and markers
    assert len(heard["/a/training/reward"]) == 3
    local = trained(seed=5, max_passes=3)
    assert heard["/a/training/solved"][-1].data == local.history[-1].score.solved
    assert read_weights(tmp_path / "run").policy.theta == pytest.approx(local.best.policy.theta)
