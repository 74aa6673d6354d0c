"""The guard's ceilings, the room behind them, the comfort limits and the hold."""

import math
from collections import namedtuple

import numpy as np
import pytest
from short_drive import drive, standing, stopping, truly

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.control.braking import braking_to_avoid
from fuzzy_speed_controller.control.comfort import comfortable, limits_at
from fuzzy_speed_controller.control.envelope import Envelope
from fuzzy_speed_controller.control.guard import Guard, sight_ceiling
from fuzzy_speed_controller.control.modes import Hold, Scene, next_state
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.perception.leaders import Leader
from fuzzy_speed_controller.perception.motion import Motion
from fuzzy_speed_controller.world.car import Car, CarSettings

ENVELOPE = Envelope.of(ControlSettings())
Values = namedtuple("Values", "gentle firm")


def ceilings(
    gap, speed, lead_speed, braking=0.0, presence="seen", cut_in=False, grade_acceleration=0.0
):
    guard, motion = Guard(), Motion(speed, grade_acceleration, 0.0, speed)
    if not cut_in:
        guard.ceilings([Leader(999, 1, presence, 0, 40, 40, 0, 0)], motion, ENVELOPE, 0.1)
    leader = Leader(gap, 1, presence, 0, lead_speed, lead_speed, braking, -braking)
    return Values(*(each.value for each in guard.ceilings([leader], motion, ENVELOPE, 0.1)))


def test_a_leader_is_taken_to_brake_as_hard_as_we_can_and_a_downhill_weakens_our_brakes():
    assert Envelope.of(ControlSettings(lead_braking=3)).lead_braking == 7
    assert Envelope.of(ControlSettings(), grade_acceleration=1.2).sure_braking == 6.8
    assert Envelope.of(ControlSettings(), grade_acceleration=7).sure_braking == 1.6


@pytest.mark.parametrize(("spare", "time"), [(6, 1.5), (2, 1.5), (-0.5, 0.3)])
@pytest.mark.parametrize(("lead_speed", "braking"), [(20, 0), (19, 0), (21, 0.5)])
def test_at_the_barrier_the_spare_room_fades_with_its_time_constant(
    spare, time, lead_speed, braking
):
    gap, dt = spare - ENVELOPE.spare(0, 20, 20, lead_speed), 1e-4
    later = 20 + ceilings(gap, 20, lead_speed, braking).firm * dt
    # As in the car, the commands on their way change the speed that it will have.
    then = ENVELOPE.spare(gap + (lead_speed - 20) * dt, 20, later, lead_speed - braking * dt)
    reacting = (later - 20) / 2 * ENVELOPE.reaction
    assert (then + reacting - spare) / dt == pytest.approx(-spare / time, abs=0.01)


@pytest.mark.parametrize(("need", "ceiling"), [(1.75, 5), (2.625, 0.5), (3.5, -4), (5.25, -6)])
def test_a_firm_required_deceleration_is_met_in_full_and_a_lesser_one_begins_to_count(
    need, ceiling
):
    gap = 2 + 30 * 0.7 + 30**2 / (2 * need)
    assert ceilings(gap, 30, 0).firm == pytest.approx(ceiling)
    assert ceilings(gap, 30, 0, grade_acceleration=0.5).firm == pytest.approx(ceiling - 0.5)


def test_the_required_deceleration_counts_on_the_leader_braking_to_rest():
    room = 60 + 30**2 / (2 * 6) - 30 * 0.7 - 2
    assert ceilings(60, 30, 30, 6).firm == pytest.approx(-(30**2) / (2 * room) * 8 / 7)
    assert ceilings(180, 30, 2, 8).firm == pytest.approx(ceilings(180.25, 30, 0).firm)
    assert braking_to_avoid(-1, 1, 0, 0) == pytest.approx(5)


def test_after_a_cut_in_the_car_falls_back_gently_unless_it_must_brake_hard():
    assert ceilings(8, 25, 25, cut_in=True)[:2] == pytest.approx((-1, math.inf))
    assert ceilings(8, 25, 25, cut_in=True, grade_acceleration=0.5)[:2] == pytest.approx(
        (-1.5, math.inf)
    )
    assert ceilings(16, 25, 16, cut_in=True).firm < -5
    assert ceilings(8, 25, 25).firm < -8


def test_what_may_be_a_ghost_gets_little_braking_and_no_throttle():
    assert ceilings(20, 25, 0, presence="suspected").firm == -2.5
    assert ceilings(20, 25, 0, presence="suspected", grade_acceleration=0.5).firm == -2.5
    assert ceilings(8, 25, 25, presence="suspected")[:2] == (0, math.inf)


def test_near_rest_it_asks_for_no_more_than_stops_the_car():
    assert ceilings(0.5, 0.2, 0).firm == pytest.approx(-2)
    assert ceilings(0.5, 0, 0).firm == 0 < ceilings(3, 0, 0).firm


def test_the_top_speed_and_the_target_gap_leave_the_guard_its_room():
    seeing = Envelope.of(ControlSettings(max_range=60))
    top = seeing.top_speed()
    assert top * (0.6 + 0.7) + top**2 / 14 == pytest.approx(58) and ENVELOPE.top_speed() == 70
    assert sight_ceiling(Motion(20, 0.5, 0, 20.7), 20, seeing) == pytest.approx(-1.5)
    assert sight_ceiling(Motion(30, 0, 0, 30), 20, seeing) == -3.5
    weak = Envelope.of(ControlSettings(max_braking=3))
    assert weak.spare(weak.target_gap(20), 20, 20, 20) == pytest.approx(1.5)
    slow = Envelope.of(ControlSettings(response_time=2.5))
    assert slow.spare(slow.target_gap(20), 20, 20, 20) == pytest.approx(1.5 + 0.8 * 2 * 20)
    assert (slow.softening, ENVELOPE.softening) == (2.6, 1)


def test_the_comfort_limits_are_the_standards():
    limits = [limits_at(speed) for speed in (0, 5, 12.5, 20, 40)]
    assert limits == [(4, 5, 5)] * 2 + [(3, 4.25, 3.75)] + [(2, 3.5, 2.5)] * 2
    assert comfortable(-9, 1, 30, 0.1) == (0.75, "jerk")
    assert comfortable(9, -1, 30, 0.1) == (-0.75, "jerk")
    assert comfortable(-9, -3.4, 30, 0.1) == (-3.5, "braking")
    assert comfortable(9, 3, 9.5, 0.1) == (3, "acceleration")


@pytest.mark.parametrize(
    ("state", "speed", "grade_acceleration", "beyond", "lead_speed", "then"),
    [
        ("following", 0.05, 0, 0.7, 0.08, "holding"),
        ("following", 0.08, 0, 0.7, 0, "following"),
        ("following", 0.5, -1, 0.7, 0, "holding"),
        ("following", 0.6, -1, 0.7, 0, "following"),
        ("following", 0, 0, 0.9, 0, "following"),
        ("holding", 0.9, 0, 1.4, 0, "holding"),
        ("holding", 1.1, 0, 1.4, 0, "following"),
        ("holding", 0, 0, 1.6, 0, "following"),
        ("holding", 0, 0, 0, 0.12, "following"),
        ("holding", 0, 0, -1.6, 2, "holding"),
    ],
)
def test_when_the_car_holds(state, speed, grade_acceleration, beyond, lead_speed, then):
    assert (
        next_state(
            state, Scene(False, Motion(speed, grade_acceleration, 0, 0), beyond, lead_speed, 30)
        )
        == then
    )


def test_the_hold_is_light_on_the_level_and_firm_on_a_hill_or_when_the_car_slips():
    def brakes(speeds, grade_acceleration=0.0, driven=True):
        hold = Hold()
        hold.release(Motion(5 * driven, grade_acceleration, 0, 0))
        return [hold.brake(Motion(speed, grade_acceleration, 0, 0), 1.0, 1.0) for speed in speeds]

    assert brakes([0.05, 0.03, 0.015, 0.03, 0]) == pytest.approx([-0.05, -0.1, -0.25, -0.25, -0.5])
    assert brakes([0], driven=False) == [-1.25]
    assert brakes([0, 0.025, 0.1, 0]) == pytest.approx([-0.05, -1.5, -2.5, -2.5])
    assert brakes([0.05, 0], grade_acceleration=-0.3) == pytest.approx([-0.35, -1.55])
    assert brakes([0], grade_acceleration=0.15) == [-0.2]


@pytest.mark.parametrize("speed", [8, 16, 25, 33])
@pytest.mark.parametrize("rate", [1.5, 2.7, 4, 5])
def test_a_firm_stop_is_answered_in_proportion(speed, rate):
    lead, seconds, draws = stopping(speed, rate, 3), 8 + speed / rate, np.random.default_rng(0)
    assert -drive(seconds, speed, lead, given=truly, set_speed=36).command.min() < rate + 1
    noisy = drive(seconds, speed, lead, sense=lambda now: now.gap + draws.normal(0, 0.05))
    assert -noisy.acceleration.min() < rate + 1.5


@pytest.mark.parametrize(("speed", "gap"), [(14, 100), (6, 30), (28, 220)])
def test_a_stop_for_a_standing_car_is_finished(speed, gap):
    run = drive(40, speed, standing, gap, given=truly, set_speed=speed)
    assert ((run.speed > 0.1) & (run.speed < 1)).sum() / 10 < 6
    assert run.speed[-1] == 0 and run.gap[-1] == pytest.approx(3.5, abs=0.5)


def test_settings_change_while_driving_and_the_leader_is_not_forgotten():
    controller = Controller.load("road", set_speed=25, max_range=150)
    for _ in range(30):
        assert controller.step(33.5, 20, 20, 0.1) == pytest.approx(0, abs=1e-6)
    controller.configure(time_gap=2.5)
    assert controller.step(math.inf, 20, None, 0.1) == pytest.approx(-0.25)
    assert controller.status == ("following", "leader remembered, not seen", "jerk", 53.5)
    with pytest.raises(InputError, match="set_speed: expected 0 to 70"):
        controller.configure(time_gap=1.0, set_speed=-1)
    controller.configure(set_speed=5, max_range=math.inf)
    controller.step(33.5, 20, 20, 0.1)
    assert (controller.status.state, controller.status.target_gap) == ("cruising", 53.5)
    controller.configure(band=(10, 20))
    controller.step(33.5, 20, 20, 0.1)
    assert controller.status.target_gap == 15


def settled_target(noise, **settings):
    """Behind a leader at 25 m/s. Our car obeys, or the controller would infer a slope."""
    controller, car = Controller.load("road", **settings), Car(CarSettings(), 0.1, 25.0, 0.0)
    gap, targets = 60.0, []
    for error in np.random.default_rng(0).normal(0, noise, 900):
        gap += 2.5 - car.advance(controller.step(gap + error, car.speed, dt=0.1))
        targets.append(controller.status.target_gap)
    return np.mean(targets[-300:])


@pytest.mark.parametrize("settings", [{"time_gap": 1, "response_time": 0.8}, {"max_braking": 5}])
@pytest.mark.parametrize("noise", [0.05, 0.2])
def test_the_guards_gap_grows_by_the_time_that_noise_hides_a_stop_for(settings, noise):
    with_its_wander = max(noise, 0.25)
    hidden_for = math.sqrt(2 * 4 * with_its_wander / 8)
    more = settled_target(noise, **settings) - settled_target(1e-6, **settings)
    assert 0.7 < more / (25 * hidden_for) < 1.2


def test_the_usual_time_gap_has_that_time_to_spare():
    controller = Controller.load("road")
    for error in np.random.default_rng(0).normal(0, 0.2, 300):
        controller.step(60 + error, 25, dt=0.1)
    assert controller.status.target_gap == 3.5 + 1.5 * 25
