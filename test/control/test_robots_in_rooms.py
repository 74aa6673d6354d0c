"""Robots in rooms, in a closed loop: they stop for what is in the way, and else do as asked."""

import math

import numpy as np
import pytest
from rooms import Drive, Robot, Room

from fuzzy_speed_controller.perception import beliefs

SEEDS = range(8)


@pytest.fixture(params=["tracker", "no tracker"])
def tracker(request, monkeypatch):
    if request.param == "no tracker":
        monkeypatch.setattr(beliefs, "choose_leaders", lambda *_: [])


def pillars(pitch):
    places = [complex(x + 0.5, y + 0.5) * pitch for x in range(-2, 2) for y in range(-2, 2)]
    fence = [3 * pitch * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j, 1 + 1j)]
    return Room([fence], [(each, 0.15) for each in places])


@pytest.mark.parametrize("seed", SEEDS)
def test_it_takes_a_door_and_a_corner_as_quickly_as_on_an_empty_floor(seed):
    robot = Robot.drawn(seed)
    door, hall = robot.width / 2 + 0.1, robot.width / 2 + 0.3
    room = Room([[1 + door * 1j, 1 + 5j], [1 - door * 1j, 1 - 5j]])
    room.walls += [[2.5 + hall - 5j, 2.5 + hall + 5j], [2.5 - hall + hall * 1j, 2.5 - hall + 5j]]
    drive, free = Drive(robot, room), Drive(robot, Room())
    assert drive.visit(2.5, 2.5 + 1.5j) < 1.15 * free.visit(2.5, 2.5 + 1.5j) < 40
    assert drive.least > 0.05 and not drive.said


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_stick_among_pillars_gives_no_contact_and_no_false_stop(seed):
    robot, uniform = Robot.drawn(seed), np.random.default_rng(seed).uniform
    drive, stuck = Drive(robot, pillars(robot.width + 0.9)), 0.0
    for _ in range(12):
        order = min(uniform(-0.2, 0.8), robot.top_speed), uniform(-1.5, 1.5)
        for _ in range(round(2 / robot.dt)):
            drive.tick(order := (max(order[0], 0.0), order[1]))
            is_false = order[0] > 0.05 and drive.clearance > 0.3 and drive.speed < 0.02
            stuck = stuck + robot.dt if is_false else 0.0
            assert stuck < 0.7
    assert drive.least > 0.01


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("turn", [0.0, 0.5, -1.0])
def test_a_planner_cannot_drive_it_into_a_wall(tracker, seed, turn):
    robot = Robot.drawn(seed)
    side = (robot.width / 2 + 0.25) * 1j
    drive = Drive(robot, Room([[side - 2, side + 2, 2 - side, -2 - side]]))
    drive.run(1, (robot.top_speed, 0.0)).run(4 + 2 / robot.top_speed, (robot.top_speed, turn))
    assert drive.least > 0.01
    if not turn:
        assert drive.clearance < 0.15 and drive.speed < 0.01
        assert drive.decision.status[:3] == ("holding", "", "obstacle")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("wheels", [1.0, 0.9, 0.65])
def test_alone_it_stops_for_a_wall_though_its_odometry_reads_low(tracker, seed, wheels):
    robot = Robot.drawn(seed)
    wall = 1 + 3 * robot.top_speed
    drive = Drive(robot, Room([[wall - 1 - 3j, wall + 1 + 3j]]), planned=False, wheels=wheels)
    assert drive.run(15).least > 0.01 and drive.at.real > wall - 2.5


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rules_follow_what_moves_and_it_closes_up_once_that_stands(seed):
    robot = Robot.drawn(seed)
    drive, speed, gaps = Drive(robot, Room()), max(robot.top_speed / 2, 0.12), []
    while drive.time < 32:
        drive.room.discs = [(1.5 + robot.width + speed * min(drive.time, 20), 0.2)]
        drive.tick((robot.top_speed, 0.0))
        gaps += [drive.clearance] * (17 < drive.time < 20)
    assert min(gaps) > 1.5 * speed + 2.5 * drive.driver.settings.scale
    assert 0.01 < drive.least < 0.15


def test_a_standstill_gap_and_a_corridor_that_are_set_hold_under_a_planner():
    wall, door = Room([[3 - 2j, 3 + 2j]]), Room([[2 + 0.32j, 2 + 2j], [2 - 0.32j, 2 - 2j]])
    kept = Drive(Robot(), wall, standstill_gap=3.5).run(10, (0.5, 0.0))
    assert kept.clearance == pytest.approx(3.5 * 0.4 / 1.8, abs=0.05)
    assert Drive(Robot(), door).run(8, (0.5, 0.0)).at.real > 3
    assert Drive(Robot(), door, **{"gap.corridor": 0.8}).run(8, (0.5, 0.0)).at.real < 1.8


def test_parts_of_its_own_body_in_the_scan_do_not_stop_it():
    drive = Drive(Robot(), Room())
    for _ in range(40):
        drive.room.discs = [(drive.at + 0.17 + side, 0.01) for side in (0.17j, -0.17j)]
        drive.tick((0.5, 0.0))
    assert drive.at.real > 1.7


def test_it_stops_for_a_post_at_the_corner_that_a_round_body_leaves_free():
    drive = Drive(Robot(noise=0.0), Room())
    drive.run(1.5, (0.5, 0.0)).run(3, (0.0, 0.0))
    drive.room.discs = [(drive.at + 0.17 + 0.18j, 0.02)]
    assert drive.run(3, (0.3, 0.0)).least > 0


@pytest.mark.parametrize("planned", [True, False])
@pytest.mark.parametrize("half_width", [0.5, 1.0])
def test_a_noise_free_scan_of_a_long_corridor_is_not_frozen(planned, half_width):
    walls = [[1 + side, 99 + side] for side in (half_width * 1j, -half_width * 1j)]
    drive = Drive(Robot(noise=0.0), Room(walls), planned).run(20, planned and (0.8, 0.0))
    assert drive.at.real > 12 and not drive.said


def test_nor_is_it_when_the_robot_is_set_down_in_one():
    drive = Drive(Robot(noise=0.0), pillars(1.3)).run(2, (0.8, 0.0))
    drive.room = Room([[-9 + side, 99 + side] for side in (0.6j, -0.6j)])
    assert drive.run(10, (0.8, 0.0)).at.real > 8 and not drive.said


@pytest.mark.parametrize("planned", [True, False])
@pytest.mark.parametrize("near", [0.16, 0.19, 0.22])
def test_a_pillar_that_it_turns_away_from_is_not_remembered_in_the_blind_zone(planned, near):
    """A TurtleBot3, whose scan is blind to 5 cm beyond its bumper."""
    robot = Robot(0.14, 0.22, 1.0, reach=3.5, blind=0.12, dt=0.2)
    drive = Drive(robot, Room(discs=[(near + 0.1, 0.15)]), planned, **{"gap.corridor": 0.3})
    for _ in range(15):
        drive.tick(planned and (0.0, 0.0))
        drive.turn = 0.0
    for _ in range(16):
        drive.yaw, drive.turn = drive.yaw + 0.2, 1.0
        drive.tick(planned and (0.0, 0.0))
    drive.run(8, planned and (0.2, 0.0))
    assert abs(drive.at) > 0.5 and drive.decision.status.reason == ""


def test_a_scanner_that_sends_nan_for_no_return_drives_with_the_setting_that_is_named():
    def in_a_hall(**parameters):
        drive = Drive(Robot(), Room([[side - 9, side + 30] for side in (3j, -3j)]), **parameters)
        drive.no_return = math.nan
        return drive.run(4, (0.5, 0.0))

    blind, told = in_a_hall(), in_a_hall(**{"gap.not_a_number": "clear"})
    assert blind.at == 0 and "gap.not_a_number:=clear" in blind.complaints
    assert told.at.real > 1.5 and not told.said


def test_with_the_scan_lost_it_still_stops_before_the_wall_that_it_saw():
    drive = Drive(Robot(top_speed=1.5), Room([[4 - 2j, 4 + 2j]])).run(2, (1.5, 0.0))
    drive.robot.reach, drive.no_return = 0.06, math.nan
    assert drive.run(6, (1.5, 0.0)).least > 0.01 and drive.decision.status.state == "stopping"


def test_one_key_press_holds_for_the_limits_own_timeout():
    drive = Drive(Robot(), Room(), **{"speed_limit.timeout": 60})
    drive.tick((0.3, 0.2))
    drive.run(10)
    assert (drive.speed, drive.turn) == pytest.approx((0.3, 0.2)) and not drive.said
