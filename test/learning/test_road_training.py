"""The shipped road rules, their training and their report card."""

import json
from dataclasses import replace

import numpy as np
import pytest
import road_recipe
import yaml
from helpers import ROOT, cli, trained

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.files.checkpoint import checkpoint_text, read_checkpoint
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.fuzzy.knots import positions
from fuzzy_speed_controller.learning.card.monotonicity import worst_rises
from fuzzy_speed_controller.learning.card.trials import string_gain
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.string_stability import PERIODS, StringStabilityModel
from fuzzy_speed_controller.world.car import CarSettings
from fuzzy_speed_controller.world.scenario import Leader, Scenario
from fuzzy_speed_controller.world.sensor import SensorSettings

ROAD = read_weights("road")


def test_the_rules_are_few_and_rounded_and_never_contradict_each_other():
    base = ROAD.policy.rule_base
    assert len(base.conditions) == len(base.rules) <= 14
    assert all(float(f"{x:.3g}") == x for x in (*ROAD.policy.theta, *positions(base)))


def test_the_recipe_still_gives_the_first_and_the_last_pass_of_the_shipped_weights():
    plan, (stored_plan, stored) = road_recipe.plan(), read_checkpoint(road_recipe.CHECKPOINT)
    assert plan == stored_plan
    first = next(train(plan, run_locally, beginning(plan)))
    assert first.history[0].rewards == pytest.approx(stored.history[0].rewards, rel=1e-4)
    [last] = train(plan, run_locally, stored)
    assert last.best.policy.theta == pytest.approx(ROAD.policy.theta, rel=0.01)
    corners = [positions(each.policy.rule_base) for each in (last.best, ROAD)]
    assert corners[0] == pytest.approx(corners[1], rel=0.01)


@pytest.mark.slow
def test_the_shipped_weights_are_what_their_command_gives_and_pass_their_card(tmp_path):
    words = ("--task", "road", "--seed", 0, "--engine", "local", "--out", "run", "--json")
    card = cli("train", *words).data["card"]
    # Rounding at each update can turn a last-bit difference between machines into a digit.
    assert read_weights(tmp_path / "run").policy.theta == pytest.approx(ROAD.policy.theta, rel=0.1)
    assert card["passed"] and card["least_time_gap"] <= 1.2
    assert all(
        stop["hardest"] < stop["speed"] ** 2 / 2 / (stop["gap"] - 3.5) + 1 for stop in card["stops"]
    )
    assert (tmp_path / "run/swings.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_card_says_how_the_earlier_weights_fail():
    done = cli("evaluate", ROOT / "test/released/0.1.1/shipped-road", "--problems", "nope.yaml")
    assert done.returncode == 0 and "--problems is ignored" in done.stderr
    assert "Faster closing can raise the command" in done.stdout
    assert "FAILS the report card: monotone, swings, standing car" in done.stdout


def test_a_rule_that_accelerates_for_less_room_is_found():
    base = ROAD.policy.rule_base
    wrong = replace(base, rules=(replace(base.rules[0], then="accelerate"), *base.rules[1:]))
    rises = worst_rises(replace(ROAD, policy=replace(ROAD.policy, rule_base=wrong)))
    assert rises["closing_speed"] is None
    assert rises["gap"].gap <= 1.2 * (3.5 + rises["gap"].time_gap * rises["gap"].speed)


@pytest.mark.parametrize("car", [CarSettings(), CarSettings(0.5, 0.9)], ids=["car", "slow"])
def test_the_linear_model_of_swings_agrees_with_driving(car):
    model = StringStabilityModel(ROAD, Scenario(car=car))
    gains = model.gains(model.slopes(ROAD.policy.y_g(model.x)))[0]
    for index in (6, 12, 18):
        driven = string_gain(ROAD, Scenario(car=car), (model.time_gaps[0], 20, PERIODS[index]))
        assert gains[index] == pytest.approx(driven, abs=0.03)


def test_rules_that_hold_a_long_gap_less_firmly_are_judged_there_too():
    model = StringStabilityModel(ROAD, Scenario())
    slopes = model.slopes(ROAD.policy.y_g(model.x))
    firm, slack = slopes.copy(), slopes.copy()
    firm[:, -1], slack[:, -1] = 2 * slopes[:, 0], slopes[:, 0] / 4
    assert model.gains_at_a_long_gap(firm) == pytest.approx(model.gains(slopes))
    assert model.gains_at_a_long_gap(slack).max() > 1.01 > model.gains(slack).max()


def test_a_recipe_takes_a_car_a_sensor_and_leaders_and_the_checkpoint_keeps_them(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    rows = (f"{t},{54 + 9 * np.sin(t / 4):.2f}" for t in range(90))
    (folder / "day.csv").write_text("\n".join(["time,speed", *rows]))
    recipe = {"pairs": 4, "duration": 10, "passes": 3}
    own = {
        "car": {"lag": 0.8},
        "sensor": {"gap_step": 0.5},
        "leaders": [{"file": "day.csv", "speed_unit": "km/h"}],
    }
    (folder / "r.yaml").write_text(yaml.safe_dump(recipe | own))
    plan, met = read_plan(TrainSettings(task="road", recipe="mine/r.yaml")), []

    def engine(weights, episode):
        met.append(episode.scenario)
        return run_locally(weights, episode)

    passes = train(plan, engine, beginning(plan))
    (tmp_path / "c.json").write_text(checkpoint_text(plan, [next(passes), next(passes)][-1]))
    assert {each.car.lag for each in met} == {0.8}
    assert {(each.sensor.gap_step, each.sensor.miss_rate) for each in met} == {(0, 0), (0.5, 0)}
    recorded = [each.leader.trace for each in met if each.about == "recorded"]
    assert {12 < min(trace.speeds) < 18 for trace in recorded} == {True}
    assert read_checkpoint(tmp_path / "c.json")[0] == plan
    assert json.loads((tmp_path / "c.json").read_text())["format_version"] == 4


@pytest.mark.parametrize(
    ("task", "text", "message"),
    [
        ("road", "leaders: [gone.csv]", r"r.yaml: leaders: .*gone.csv: cannot be read"),
        ("road", "car: {lagg: 1}", "r.yaml: car: unknown key 'lagg'"),
        ("road", "sensor: rugged", "r.yaml: sensor: rugged: no such file"),
        ("paper", "car: {lag: 1}", "r.yaml: car: is for the road task"),
    ],
)
def test_a_bad_recipe_is_refused_by_place(tmp_path, task, text, message):
    (tmp_path / "r.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        trained(task=task, method="plus", recipe="r.yaml")


@pytest.mark.parametrize(
    "fault", [{"min_range": 0.3}, {"dropout_rate": 1.0}, {"latency": 1.0}, {"gap_noise": 3.0}]
)
def test_a_collision_is_judged_by_the_truth_whatever_the_sensor_reads(fault):
    sensor = SensorSettings(**fault)
    ramming = Scenario(speed=30, gap=12, leader=Leader(speed=0), sensor=sensor)
    record = run_locally(read_weights("road"), Episode(steps=50, scenario=ramming))
    assert record.steps == 5 and record.gap[-1] < 0 <= record.gap[:-1].min()
    queueing = Scenario(gap=0.5, leader=Leader(speed=0), sensor=sensor, set_speed=0)
    assert run_locally(read_weights("road"), Episode(steps=50, scenario=queueing)).steps == 50
