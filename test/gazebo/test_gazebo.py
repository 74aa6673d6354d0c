"""Our Gazebo world: its script on its own, and then the real Gazebo where it is installed."""

import functools
import json
import math
import signal
import subprocess
from pathlib import Path

import pytest
from helpers import FUZZY_SPEED, cli, environment, wait_for

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.base.errors import RunError
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.gazebo import installation
from fuzzy_speed_controller.gazebo.playing import Playing
from fuzzy_speed_controller.gazebo.script import Script
from fuzzy_speed_controller.world.observation import Observation

ONLY_LOOPBACK = ["unshare", "-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def script(name):
    return Script(read_scenario(name, TraceOptions()))


def test_a_cut_in_moves_the_leader_once_and_the_controller_takes_over_once():
    playing, far = Playing(script("cut-in"), now=7.0), Observation(40.0, 25.0, 25.0)
    cues = {step / 20: playing.step(7 + step / 20, far) for step in range(200)}
    assert {time: cue.placing for time, cue in cues.items() if cue.placing} == {0: 1, 5: 2}
    assert sum(cue.hands_over for cue in cues.values()) == 1
    assert (cues[4.9].lead_speed, cues[5.0].lead_speed) == (25, 22)


def test_contact_ends_the_drive_but_the_gap_before_the_cars_are_placed_does_not():
    playing, touching = Playing(script("stopped-car"), now=0.0), Observation(0.0, 5.0, 0.0)
    playing.step(0.05, touching)
    assert not playing.is_over
    playing.step(2.0, touching)
    assert playing.is_over and playing.verdict(wall_time=4.0) == (2.0, True, 0.0, 0.5)
    with pytest.raises(RunError, match="Gazebo was reset"):
        playing.step(1.0, touching)


def test_a_clear_road_has_no_least_gap_wherever_the_leader_is_parked():
    playing = Playing(script("clear-road"), now=0.0)
    playing.step(2.0, Observation(-500.0, 20.0, 0.0))
    assert playing.verdict(2.0).min_gap is None and not playing.is_over


def test_what_gazebo_cannot_play_is_named():
    assert script("stop-and-go").left_out() == []
    assert "further followers" in script("platoon-wave").left_out()
    assert script("sensor-dropout").left_out() == ["sensor faults other than noise"]


def test_a_missing_gazebo_says_how_to_get_it(tmp_path):
    pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")
    env = environment(FUZZY_SPEED_GAZEBO=str(tmp_path), PATH=str(tmp_path))
    for words in (["gazebo"], ["train", "--world", "gazebo"]):
        done = cli(*words, env=env)
        assert done.returncode == 2 and "apt install ros-jazzy-ros-gz" in done.stderr


@functools.cache
def command():
    """It runs in a network of its own where that is allowed. Elsewhere, GZ_IP keeps it local."""
    probe = subprocess.run(["env", *ONLY_LOOPBACK, "true"], capture_output=True)
    return FUZZY_SPEED if probe.returncode else [*ONLY_LOOPBACK, *FUZZY_SPEED]


@pytest.fixture
def gazebo(ros, ahead_of_other_tests):
    try:
        installation.require()
    except InputError:
        pytest.skip("needs Gazebo: make gazebo-install")
    return lambda *words: ros.spawn([*command(), *words], stdout=subprocess.PIPE)


def result(process, timeout=240):
    printed, _ = process.communicate(timeout=timeout)
    assert process.returncode == 0, process.log()
    return json.loads(printed)


def test_it_stops_behind_a_braking_leader_and_warns_of_nothing(gazebo):
    Path("short.yaml").write_text(
        "{duration: 12, leader: {speed: 10, events: [{at: 1, do: speed, speed: 0, rate: 4}]}}"
    )
    drive = gazebo("gazebo", "--scenario", "short.yaml", "--json")
    verdict = result(drive)
    assert not verdict["collision"] and verdict["duration"] >= 12
    assert 2 < verdict["min_gap"] < 5
    assert "WARN" not in drive.log() and "ERROR" not in drive.log()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["stopped-car", "hard-braking", "cut-in", "cut-out", "clear-road"])
def test_the_shipped_scenarios_end_without_contact(gazebo, name):
    verdict = result(gazebo("gazebo", "--scenario", name, "--json"))
    assert not verdict["collision"] and (verdict["min_gap"] or math.inf) > 1.5


@pytest.mark.slow
def test_a_crash_is_seen_in_the_true_poses(gazebo):
    Path("wall.yaml").write_text("{duration: 5, speed: 20, gap: 12, leader: {speed: 0}}")
    drive = gazebo("gazebo", "--scenario", "wall.yaml", "--json")
    assert json.loads(drive.communicate(timeout=240)[0])["collision"] and drive.returncode == 1


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_nothing_is_left_running(gazebo, ending):
    drive = gazebo("gazebo")
    wait_for(lambda: "playing" in drive.log(), "the drive to begin", 120)
    children = Path(f"/proc/{drive.pid}/task/{drive.pid}/children").read_text().split()
    assert len(children) == 4
    drive.send_signal(ending)
    drive.communicate(timeout=30)

    def is_running(child):
        try:
            return ") Z " not in Path(f"/proc/{child}/stat").read_text()
        except OSError:
            return False

    wait_for(lambda: not any(map(is_running, children)), "Gazebo and the nodes to end", 20)


@pytest.mark.slow
def test_weights_from_our_own_world_solve_the_training_problems(gazebo):
    judging = gazebo("evaluate", "paper-task", "--world", "gazebo", "--minutes", 35, "--json")
    found = result(judging, 600)
    assert found["world"] == "gazebo" and found["train"]["solved"] == 16
