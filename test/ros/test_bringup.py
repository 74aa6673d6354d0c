import runpy

import pytest
from helpers import ROOT

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.files.parameter_file import read_parameters
from fuzzy_speed_controller.ros.launching.bringup import FOLLOW, TRAIN, TRAINER
from fuzzy_speed_controller.ros.settings import NODES


@pytest.mark.parametrize("node", ["world_node", "controller_node", "trainer_node"])
def test_the_shipped_file_holds_the_nodes_defaults_in_any_namespace(node):
    shipped = read_parameters(ROOT / "config/defaults.yaml", node, "deep/down")
    assert shipped
    assert change(NODES[node](), shipped) == NODES[node]()


@pytest.mark.parametrize("key", ["/**/trainer_node", "trainer_node", "/a/b/trainer_node", "/a/*/*"])
def test_an_argument_beats_the_file_which_beats_the_default(tmp_path, key):
    (tmp_path / "p.yaml").write_text(f"{key}:\n  ros__parameters: {{seed: 5, smoothing: 1e-1}}\n")
    given = {"params_file": "p.yaml", "seed": "7", "method": "", "namespace": "/a/b"}
    settings = TRAIN.settings(TRAINER, given)
    assert (settings.seed, settings.smoothing, settings.method) == (7, 0.1, "iii")


def test_follow_gives_each_node_its_part(solved_run):
    given = {"weights": str(solved_run[0]), "band": "[10, 15]", "speed_factor": "5"}
    world, controller = FOLLOW.plan({**given, "namespace": "car"})
    assert {"__ns:=/car", 'mode:="realtime"', "speed_factor:=5.0"} <= set(world.arguments())
    assert "band:=[10.0, 15.0]" in controller.arguments()
    with pytest.raises(InputError, match="absent.yaml"):
        FOLLOW.plan({"weights": "absent.yaml"})
    assert FOLLOW.plan({})[1].settings.weights == "paper-task"


def test_a_misspelt_argument_is_refused_but_not_those_of_launch_itself():
    with pytest.raises(InputError) as refused:
        TRAIN.check_names(["method", "sigterm_timeout", "launch-prefix", "sead"])
    assert str(refused.value) == "unknown argument 'sead'; the nearest is 'seed'"


@pytest.mark.parametrize("path", sorted((ROOT / "launch").glob("*.py")), ids=lambda path: path.name)
def test_launch_files_describe_their_arguments(path):
    pytest.importorskip("launch_ros", reason="launch_ros comes only with a ROS installation")
    arguments = runpy.run_path(str(path))["generate_launch_description"]().get_launch_arguments()
    assert "namespace" in [argument.name for argument in arguments]
    assert all(len(argument.description) > 10 for argument in arguments)
