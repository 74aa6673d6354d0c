"""The checks on the inputs raise no alarm while all is well."""

from dataclasses import replace

import numpy as np
import pytest
from messages import Rig, distance, make, odometry

from fuzzy_speed_controller.files import shipped
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.world.paper import PaperWorld
from fuzzy_speed_controller.world.problems import TRAINING_PROBLEMS
from fuzzy_speed_controller.world.road import RoadWorld

PAPER = read_weights("paper-task")
GIVEN = {"lead_speed.topic": "lead", "lead_speed.type": "std_msgs/Float64"}


def drive(rig, world, steps, given=False):
    """Each step's command, and all that was said."""
    commands, said = [], set()
    for _ in range(steps):
        gap, speed, lead_speed = world.observe()
        messages = {"odom": odometry(rig.time, speed), "gap": distance(rig.time, gap)}
        if given:
            messages["lead"] = make("std_msgs/Float64", data=lead_speed)
        commands.append(rig.step(messages, world.dt))
        said.add(rig.complaints)
        world.step(commands[-1])
    return commands, said - {""}


@pytest.mark.parametrize("problem", TRAINING_PROBLEMS)
def test_the_papers_world_is_driven_as_it_was_evaluated_though_its_gap_stops_dead(problem):
    evaluated = run_locally(PAPER, Episode(problem, steps=60)).command
    commands, said = drive(Rig(PAPER, band=problem.band, **GIVEN), PaperWorld(problem), 60, True)
    assert not said and commands == pytest.approx(evaluated)
    assert not drive(Rig(PAPER, band=problem.band), PaperWorld(problem), 60)[1]


@pytest.mark.parametrize("name", sorted(set(shipped.names("scenarios")) - {"sensor-dropout"}))
def test_no_shipped_scenario_draws_a_complaint(name):
    scenario = replace(read_scenario(name, TraceOptions()), followers=1)
    rig = Rig(set_speed=scenario.set_speed)
    assert not drive(rig, RoadWorld(scenario), min(scenario.steps, 600))[1]


@pytest.mark.parametrize("dt", [0.05, 0.1, 0.2, 0.33, 0.5, 1])
def test_a_coarse_reading_that_repeats_by_chance_is_doubted_at_most_the_first_time(dt):
    rig, doubted = Rig(), []
    for gap in np.random.default_rng(0).normal(33.5, 0.02, 600).round(2):
        rig.step({"odom": odometry(rig.time, 20.0), "gap": distance(rig.time, gap)}, dt)
        doubted.append(bool(rig.complaints))
    assert np.count_nonzero(np.diff(doubted)) <= 2
