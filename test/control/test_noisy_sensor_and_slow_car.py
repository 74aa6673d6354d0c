"""An imperfect sensor and an imperfect car, through the Python interface."""

import math
import random
from collections import namedtuple

import numpy as np
import pytest
from helpers import ROOT

from fuzzy_speed_controller import Controller, InputError
from fuzzy_speed_controller.world.car import Car, CarSettings

INF = math.inf
Run = namedtuple("Run", "time gap speed position command status")
WEIGHTS = {"road": "road", "0.1.1": ROOT / "test/released/0.1.1/shipped-road/weights.yaml"}


@pytest.fixture(params=[("road", 0.1), ("road", 0.2), ("road", 0.02), ("0.1.1", 0.1)], ids=str)
def run(request):
    weights, dt = request.param

    def run(
        seconds,
        speed,
        gap=None,
        lead=None,
        sense=lambda time, gap: gap,
        given=lambda time, speed: None,
        cut_in=(INF, 0),
        pedal=lambda time: None,
        car=None,
        grade=0,
        **settings,
    ):
        """`lead` is the leader's speed by time, and `cut_in` the time and gap of a new one."""
        controller, rows, position = Controller.load(WEIGHTS[weights], **settings), [], 0.0
        car, lead = Car(CarSettings(**car or {}), dt, speed, grade), lead or (lambda _: speed)
        gap = gap or 3.5 + 1.5 * speed
        for time in np.round(np.arange(0, seconds, dt), 6).tolist():
            gap = cut_in[1] if time == cut_in[0] else gap
            command = controller.step(sense(time, gap), car.speed, given(time, lead(time)), dt)
            rows.append((time, gap, car.speed, position, command, controller.status))
            before, moved = car.speed, car.advance(command)
            if (forced := pedal(time)) is not None:
                car.speed, moved = before + forced * dt, (before + forced * dt / 2) * dt
            position += moved
            gap += (lead(time) + lead(time + dt - 1e-9)) / 2 * dt - moved
        *numbers, statuses = zip(*rows, strict=True)
        return Run(*map(np.array, numbers), statuses)

    run.dt = dt
    return run


def braking(speed, rate, at=5, to=0):
    return lambda time: max(speed - rate * max(time - at, 0), to)


def noise(deviation, seed):
    draws = random.Random(seed)
    return lambda _, gap: gap + draws.gauss(0, deviation)


def jerk(drive, dt):
    return np.sqrt(np.mean((np.diff(drive.speed, n=2) / dt**2) ** 2))


@pytest.mark.parametrize(("speed", "rate", "every"), [(20, 3, 10), (35, 8, 10), (8, 3, 2)])
def test_missed_frames_do_not_hide_a_braking_leader(run, speed, rate, every):
    def sense(time, gap):
        return INF if round(time / run.dt) % every == every - 1 else gap

    drive = run(30, speed, lead=braking(speed, rate), sense=sense, set_speed=40)
    assert drive.gap.min() >= (2 if rate < 8 else 1.5) and drive.speed[-1] == 0


def test_it_stays_still_behind_a_leader_that_comes_and_goes(run):
    drive = run(30, 0, sense=lambda time, gap: INF if time % 3 >= 2 else gap)
    assert drive.speed.max() == 0


@pytest.mark.parametrize("instead", [INF, 120])
def test_a_lost_leader_is_remembered_and_then_let_go(run, instead):
    def sense(time, gap):
        return instead if 5 <= time < 6.5 or time >= 20 else gap

    drive = run(30, 25, sense=sense, set_speed=35)
    assert np.abs(drive.command[drive.time < 21.9]).max() < 0.5 and drive.speed[-1] > 28
    assert drive.status[round(6 / run.dt)].reason == "leader remembered, not seen"
    assert drive.status[round(7 / run.dt)].reason == drive.status[-1].reason == ""


def test_it_stops_speeding_up_when_the_leader_is_lost(run):
    drive = run(6.8, 10, 80, lambda _: 20, lambda time, gap: INF if time >= 5 else gap)
    lost = drive.command[round(5 / run.dt) - 1 :]
    assert lost[0] > 0.5 and lost.max() == lost[0] and lost[round(1.2 / run.dt) :].max() < 0.1


@pytest.mark.parametrize("too_close", [INF, -INF])
@pytest.mark.parametrize("speed", [3, 20])
def test_a_leader_in_the_blind_zone_is_still_there(run, speed, too_close):
    def lead(time):
        return braking(speed, 2)(time) + min(max(time - 80, 0), 10)

    drive = run(100, speed, lead=lead, sense=lambda _, g: g if g >= 5 else too_close, min_range=5)
    waiting = (drive.time > 45) & (drive.time < 80)
    assert drive.gap.min() >= 2 and drive.speed[waiting].max() == 0 and drive.speed[-1] > 8
    assert drive.command.min() > -3.5
    assert drive.status[round(79 / run.dt)][:2] == (
        "holding",
        "leader remembered in the blind zone",
    )


def test_reset_releases_the_hold_in_the_blind_zone():
    controller = Controller.load("road", min_range=5)
    for gap in [*np.arange(8, 5, -0.1), *[INF] * 100]:
        command = controller.step(gap, 1.0 if gap < INF else 0.0)
    assert command < 0
    controller.reset()
    assert controller.step(INF, 0.0) > 0


@pytest.mark.parametrize("behind", [INF, 48.5])
def test_a_ghost_costs_little(run, behind):
    def sense(time, gap):
        return 40 - 30 * (time - 5) if 5 <= time < 5 + 1.5 * run.dt else gap

    drive = run(15, 30, behind, sense=sense)
    assert drive.speed.min() > 29 and drive.command.min() > -3


def test_a_ghost_is_not_taken_for_a_leader_that_was_lost(run):
    def sense(time, gap):
        ghost = 6.6 <= time < 6.6 + 1.5 * run.dt
        return 35 - 30 * (time - 6.6) if ghost else gap if time < 5 else INF

    assert run(10, 30, sense=sense).speed.min() > 29


@pytest.mark.parametrize("before", [INF, 48.5])
@pytest.mark.parametrize("deviation", [0, 0.2])
def test_a_real_obstacle_is_acted_on_within_three_tenths(run, before, deviation):
    drive = run(6, 30, before, lambda t: 30 * (t < 5), noise(deviation, 0), cut_in=(5, 40))
    assert drive.command[drive.time <= 5.2].min() <= -2.5
    assert drive.command[drive.time <= 5 + max(0.3, 2 * run.dt)].min() == -8


def test_something_that_fits_no_track_is_still_believed(run):
    draws = random.Random(0)
    drive = run(7, 20, INF, sense=lambda t, gap: draws.uniform(3, 25) if t > 5 else gap)
    assert drive.command[-1] < -1


@pytest.mark.parametrize("wrong", [0, 15, 60])
def test_one_wrong_leaders_speed_is_ignored(run, wrong):
    drive = run(10, 25, given=lambda time, speed: wrong if time == 5 else speed)
    assert np.abs(drive.command).max() < 0.05


@pytest.mark.parametrize("seed", range(5))
def test_distant_noise_is_no_reason_to_brake(run, seed):
    drive = run(60, 30, 110, sense=noise(1.5, seed))
    assert drive.speed.min() > 29.5 and drive.command.min() > -1.5


@pytest.mark.parametrize("kind", ["noise", "steps", "steps, drifting"])
def test_a_rough_gap_gives_a_smooth_ride(run, kind):
    sense = noise(0.2, 1) if kind == "noise" else lambda _, gap: round(gap / 0.5) * 0.5
    drift = 0.3 * ("drifting" in kind)
    drive = run(120, 25, 41.3, lambda time: 25 + drift * math.sin(time / 4), sense)
    assert jerk(drive, run.dt) <= 0.25


def test_a_wall_that_sweeps_past_gets_no_hard_braking(run):
    def sense(time, _):
        return 150 - 40 * (time - 5) if 5 <= time < 5.4 else INF

    assert run(10, 13, sense=sense, set_speed=13).command.min() > -1


@pytest.mark.parametrize("before", [INF, 41])
@pytest.mark.parametrize("settings", [{}, {"response_time": 0}])
def test_a_close_cut_in_that_brakes_is_not_hit(run, before, settings):
    if run.dt > 0.1:
        pytest.skip("three readings at 5 Hz take longer than there is")

    def lead(time):
        return 25 if time < 5 else braking(23.4, 6)(time)

    car = {"delay": 0, "lag": 0}
    drive = run(12, 25, before, lead, cut_in=(5, 6.6), car=car, set_speed=25, **settings)
    assert drive.gap.min() > 0


@pytest.mark.parametrize(("speed", "gap"), [(30, 130), (30, 600), (0, 600)])
def test_it_goes_no_faster_than_it_can_stop_within_its_sight(run, speed, gap):
    drive = run(70, speed, gap, lambda _: 0, lambda _, g: g if g < 60 else INF, max_range=60)
    assert drive.gap.min() > 1 and drive.speed[-1] == 0
    assert drive.speed[drive.gap < 60].max() < 24
    assert "sight" in {status.limiter for status in drive.status}


@pytest.mark.parametrize(
    ("delay", "lag"), [(0, 0), (0.4, 0.5), (0.6, 0.8), (1.4, 0), (0, 2), (1.5, 1.5), (3, 0)]
)
@pytest.mark.parametrize("time_gap", [1, 1.5])
@pytest.mark.slow
def test_a_slow_car_settles(run, delay, lag, time_gap):
    car, settings = {"delay": delay, "lag": lag}, {"response_time": delay + lag}
    lead = braking(25, 1, at=40, to=18)
    drive = run(180, 25, 41 + 50 * (delay + lag), lead, car=car, time_gap=time_gap, **settings)
    late = drive.time > 150
    assert np.abs(drive.speed[late] - 18).max() < 0.1
    assert drive.gap[-1] == pytest.approx(drive.status[-1].target_gap, abs=0.5)
    assert "guard" not in {status.limiter for status in drive.status[round(40 / run.dt) :]}


@pytest.mark.parametrize(("own", "theirs"), [(3, 8), (1, 1), (9.5, 12)])
def test_the_braking_of_both_cars_is_allowed_for(run, own, theirs):
    settings = {"max_braking": own, "lead_braking": theirs, "time_gap": 1}
    drive = run(160, 20, 90, braking(20, theirs, at=90), car={"max_braking": own}, **settings)
    assert drive.gap.min() > 0.5 and drive.command.min() >= -own and drive.speed[-1] == 0


def test_braking_and_ranges_are_in_real_units_whatever_the_scale():
    big = Controller.load("road", min_range=2, max_range=60, max_braking=5, lead_braking=9)
    small = Controller.load(
        "road",
        scale=0.1,
        set_speed=3,
        min_range=0.2,
        max_range=6,
        max_braking=0.5,
        lead_braking=0.9,
    )
    for gap in np.arange(80, 10, -2.0):
        assert small.step(gap / 10, 2) == pytest.approx(big.step(gap, 20) / 10)
    assert big.step(10, 20) == -5


@pytest.mark.parametrize("bad", [{"min_range": 9, "max_range": 8}, {"max_braking": 0}])
def test_impossible_limits_are_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Controller.load("road", **bad)


def rolled_back(drive, until=INF):
    return (np.maximum.accumulate(drive.position) - drive.position)[drive.time < until].max()


@pytest.mark.parametrize("grade", [0.08, 0.03, 0.11, -0.08])
@pytest.mark.parametrize("speed", [5, 15])
def test_it_stops_and_moves_off_on_a_hill(run, grade, speed):
    def lead(time):
        return braking(speed, 2)(time) + min(max(time - 50, 0), 8)

    drive = run(70, speed, lead=lead, car={"rolls_back": True}, grade=grade)
    assert rolled_back(drive, until=50) < 0.1 and rolled_back(drive) < 0.3 and drive.gap.min() > 1.5
    assert drive.speed[round(49 / run.dt)] == 0 and drive.speed[-1] > 7


@pytest.mark.parametrize("rolls_back", [True, False])
def test_it_climbs_at_a_crawl(run, rolls_back):
    drive = run(30, 0, INF, car={"rolls_back": rolls_back}, grade=0.1, set_speed=1)
    assert rolled_back(drive) < 1.6 and drive.position[-1] > 20
    assert drive.speed[-1] == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("most", "set_speed"), [(0.55, 15), (0.25, 10), (1.2, 30)])
def test_a_weak_engine_is_no_slope(run, most, set_speed):
    drive = run(70, 0, INF, car={"max_acceleration": most}, set_speed=set_speed)
    assert set_speed - 0.1 < drive.speed.max() < set_speed + 0.5


@pytest.mark.parametrize(("forced", "seconds"), [(0.5, 4), (0.5, 1.5), (0.1, 20), (-1, 4)])
def test_a_drivers_pedal_is_no_slope(run, forced, seconds):
    drive = run(50, 25, INF, pedal=lambda t: forced if 5 <= t < 5 + seconds else None, set_speed=25)
    assert ((25 - drive.speed) * np.sign(forced)).max() < (0.3 if seconds < 20 else 0.4)
