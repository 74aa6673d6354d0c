import math

import numpy as np
import pytest
from helpers import ROOT, random_weights
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.control.braking import braking_to_avoid
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.logs.reading import read_log
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.drives import drive
from fuzzy_speed_controller.world.scenario import Event, Leader, Scenario

PAPER = random_weights(0)
ROAD = read_weights("road")
CONTROLLERS = [
    Controller.load(name, **keep)
    for name in ("road", "paper-task")
    for keep in ({}, {"time_gap": 1})
]
reusing_a_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


def thetas(count):
    return st.lists(st.floats(0, 1), min_size=count, max_size=count).map(np.array)


@given(thetas(20), st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
def test_pi_is_a_distribution_and_mirrored_rules_mirror_y_g(theta, gap, speed):
    policy, x = PAPER.with_theta(theta).policy, np.array([[gap, speed]])
    assert policy.pi(x).sum() == pytest.approx(1) and abs(policy.y_g(x)[0]) <= 5
    mirrored = PAPER.with_theta(theta.reshape(4, 5)[::-1, [2, 3, 0, 1, 4]].ravel()).policy
    assert mirrored.y_g(-x) == pytest.approx(-policy.y_g(x), abs=1e-9)


anything = st.floats() | st.floats(0, 60)


@settings(max_examples=300)
@given(st.lists(st.tuples(anything, anything, st.none() | anything, st.floats() | st.just(0.1))))
def test_no_input_gives_a_command_that_is_not_finite_or_beyond_the_limits(readings):
    for controller in CONTROLLERS:
        controller.reset()
        assert all(-8 <= controller.step(*reading) <= 4 for reading in readings)


@settings(max_examples=500)
@given(st.floats(1, 150), st.floats(0, 45), st.floats(0, 45), st.just(0) | st.floats(0.5, 8))
def test_the_guards_formula_matches_a_fine_simulation(room, speed, lead_speed, lead_braking):
    needed = braking_to_avoid(room, speed, lead_speed, lead_braking)
    assume(needed > 0.5)
    time = np.arange(0.0005, 91, 1e-3)
    closing = (speed - needed * time).clip(0) - (lead_speed - lead_braking * time).clip(0)
    assert np.cumsum(closing).max() * 1e-3 == pytest.approx(room, abs=0.06)


@given(
    thetas(len(ROAD.policy.theta)),
    st.floats(1, 35),
    st.floats(1, 2.5),
    st.floats(0, 6),
    st.floats(3, 8),
    st.sampled_from([0.2, 0.1, 0.02]),
    st.sampled_from([0, -0.1]),
)
def test_no_weights_get_past_the_guard(theta, speed, time_gap, at, rate, dt, grade):
    leader = Leader(speed, (Event(at, "speed", 0.0, rate),))
    scenario = Scenario(
        duration=at + speed / rate + 3, dt=dt, time_gap=time_gap, leader=leader, grade=grade
    )
    assert drive(ROAD.with_theta(theta), scenario).gap.min() > 0


@reusing_a_folder
@given(
    st.lists(st.floats(0, 99), min_size=2, max_size=20),
    st.sampled_from(";\t|"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_a_trace_comes_back_as_it_was_written(tmp_path, speeds, delimiter, mark, encoding):
    rows = [f"{t}{delimiter}{v!r}".replace(".", mark) for t, v in enumerate(speeds)]
    (tmp_path / "t.csv").write_text("\n".join([f"t{delimiter}v m/s", *rows]), encoding)
    assert read_log(tmp_path / "t.csv", TraceOptions()).trace.speeds == tuple(speeds)


SAMPLES = {
    "w.yaml": (ROOT / "config/weights/road.yaml").read_bytes(),
    "s.yaml": (ROOT / "config/scenarios/parked-car.yaml").read_bytes(),
    "t.csv": b"time (s),speed (km/h)\n0,1.5\n1,2\n2,3\n",
}
SCRAPS = [
    b"",
    b"nan",
    b"-",
    b"1e999",
    b"[]",
    b"{}",
    b"~",
    b"&a",
    b"*a",
    b"\n",
    b": ",
    b"\xff",
    b'"',
]


@settings(reusing_a_folder, max_examples=400)
@given(st.sampled_from(list(SAMPLES)), st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS))
def test_a_damaged_file_is_refused_by_name_or_still_usable(tmp_path, name, where, length, scrap):
    sample = SAMPLES[name]
    start = int(where * len(sample))
    (tmp_path / name).write_bytes(sample[:start] + scrap + sample[start + length :])
    try:
        if name == "w.yaml":
            assert math.isfinite(Controller.load(name).step(30, 20, 19))
        else:
            assert read_scenario(name, TraceOptions()).steps >= 3
    except InputError as error:
        assert name in str(error)
