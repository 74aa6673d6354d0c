"""Episodes on a world's messages, with no DDS between, so that the test chooses their order."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import random_weights

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from geometry_msgs.msg import TwistStamped
from sensor_msgs.msg import LaserScan, Range

from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.driving.backlog import Backlog
from fuzzy_speed_controller.driving.episode_driver import EpisodeDriver
from fuzzy_speed_controller.driving.player import EpisodeRequest, Player
from fuzzy_speed_controller.files.scenario_file import with_sensor
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.inputs.messages import set_stamp
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.inputs.sources import Inputs
from fuzzy_speed_controller.learning.episode import Episode
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.world.observation import Observation
from fuzzy_speed_controller.world.problems import Problem
from fuzzy_speed_controller.world.traffic import generate

PROBLEM = Problem(lead_speed=10, speed=10, gap=50, band=(30, 45))
TRAINED = read_weights("paper-task")
ROAD = read_weights("road")
SECOND = 10**9


class Table:
    """A player, and the world's side of its topics."""

    def __init__(self, **settings):
        self.settings = change(ControllerSettings(), settings)
        self.player, self.wall = Player(EpisodeDriver), 1e9
        self.sources = {each.role: each for each in Inputs(self.settings).sources}

    def request(self, weights, episode, **more):
        return self.player.begin(
            EpisodeRequest(1, episode, (), **more), self.settings, weights, self.wall
        )

    def show(self, seconds, seen, reach=1e4):
        """The answers to one reading."""
        messages = {"speed": TwistStamped(), "lead_speed": TwistStamped()}
        messages["speed"].twist.linear.x = float(seen[1])
        messages["lead_speed"].twist.linear.x = float(seen[2])
        messages["gap"] = Range(range=float(np.float32(seen[0])), max_range=reach)
        self.wall += 1e-3
        answers = []
        for role, message in messages.items():
            set_stamp(message.header.stamp, round(seconds * SECOND))
            answers.append(self.player.take(self.sources[role], message, self.wall))
        return list(filter(None, answers))

    def drive(self, dt, state, first=0.0, jitter=0.0):
        """A car with no lag of its own. It gives the commands, one for each reading."""
        (gap, speed, lead_speed), commands, time = state, [], first
        noise = np.random.default_rng(0)
        while answers := self.show(time + jitter * noise.random(), (gap, speed, lead_speed)):
            [answer] = answers
            commands.append(answer.command.acceleration)
            speed = max(speed + commands[-1] * dt, 0.0)
            gap, time = gap + (lead_speed - speed) * dt, time + dt
        return np.array(commands)


def played_in_our_world(table, weights, episode, start=50):
    world, step, strays = episode.world(), 0, np.random.default_rng(0)
    table.request(weights, episode, start=start * SECOND)
    while True:
        now = start + step * world.dt
        old = now - world.dt * strays.integers(1, 30)
        assert table.show(old, (1, 2, 3)) == [] or old == pytest.approx(now - world.dt)
        if not (answers := table.show(now, world.observe())):
            return table.player.record
        assert table.show(now, world.observe()) == []
        world.step(answers[0].command.acceleration)
        step += 1


@pytest.mark.parametrize("sampling", ["none", "pi", "pi_prime"])
@pytest.mark.parametrize("seed", range(3))
def test_our_worlds_record_is_the_local_one_whatever_comes_late_or_twice(sampling, seed):
    weights, episode = random_weights(seed), Episode(PROBLEM, sampling=sampling, key=7)
    record = played_in_our_world(Table(), weights, episode)
    assert np.array_equal(record.table, run_locally(weights, episode).table)


@pytest.mark.parametrize("sensor", ["", "rough", "real"])
@pytest.mark.parametrize("number", [0, 4, 9, 10, 17])
def test_so_is_its_record_on_the_road(sensor, number):
    road = with_sensor(generate(number, number, 20), sensor)
    road = replace(road, sensor=replace(road.sensor, range=1e4))
    episode = Episode(steps=200, sampling="pi_prime", key=3, hold=4, scenario=road)
    record = played_in_our_world(Table(), ROAD, episode)
    assert np.array_equal(record.table, run_locally(ROAD, episode).table)


@pytest.mark.parametrize(
    ("dt", "jitter"), [(0.02, 0), (0.1, 0), (0.1, 0.004), (1 / 15, 0), (0.3, 0), (1, 0.01), (2, 0)]
)
@pytest.mark.parametrize("first", [0, 1234.567])
def test_at_any_rate_an_action_is_held_for_the_period_and_a_row_is_kept_for_it(dt, jitter, first):
    table, episode = Table(), Episode(PROBLEM, steps=30, sampling="pi_prime", key=1)
    table.request(TRAINED, episode)
    commands, record = table.drive(dt, (50, 10, 10), first, jitter), table.player.record
    assert (record.steps, record.dt) == (30, 1.0) and len(commands) == pytest.approx(30 / dt, abs=1)
    assert 10 < np.count_nonzero(np.diff(commands)) < min(30, len(commands))
    # A period that is no whole number of steps begins up to half a step off.
    off = 0.15 * np.abs(np.diff(record.command)).max() if dt == 0.3 else 0.0
    assert np.diff(record.speed) == pytest.approx(record.command, abs=0.08 + 2 * off)


def test_the_offset_and_a_target_speed_are_those_of_driving():
    table = Table(**{"gap.offset": 4.0, "output.type": "geometry_msgs/msg/Twist"})
    table.request(TRAINED, Episode(PROBLEM))
    [answer] = table.show(0, (84, 10, 10))
    assert answer.command.acceleration > 1
    assert answer.command.speed == pytest.approx(10 + answer.command.acceleration)
    table.show(1, (3.9, 10, 10))
    assert table.player.record.gap == pytest.approx([80, -0.1], abs=1e-5)


def test_a_small_vehicle_is_recorded_at_full_size():
    table = Table(scale=0.1)
    table.request(TRAINED, Episode(PROBLEM))
    table.drive(1, (5, 1, 1))
    full_size = run_locally(TRAINED, Episode(PROBLEM))
    assert table.player.record.gap == pytest.approx(full_size.gap, abs=1e-3)


def finished_table():
    table = Table()
    table.request(TRAINED, Episode(PROBLEM, steps=3))
    for second in range(4):
        answers = table.show(second, (37, 10, 10))
    assert table.player.record.steps == 3 and answers == []
    return table


@pytest.mark.parametrize("first", [0, 3, 4, 500], ids=["to 0", "stands", "runs on", "jumps"])
@pytest.mark.parametrize("before_the_order", [True, False])
def test_an_episode_begins_with_the_reading_after_the_reset(first, before_the_order):
    table = finished_table()
    assert table.show(3, (37, 10, 10)) == []  # A world that waits may repeat its last reading.
    answers = table.show(first, (60, 8, 8)) if before_the_order else []
    answers += filter(None, [table.request(TRAINED, Episode(PROBLEM, steps=1))])
    answers += [] if before_the_order else table.show(first, (60, 8, 8))
    assert len(answers) == 1 and table.show(first + 1, (59, 9, 8)) == []
    assert table.player.record.table[:, :2].tolist() == [[60, 8], [59, 9]]


@pytest.mark.parametrize("clock_goes_back", [True, False])
@pytest.mark.parametrize("late", [0, 1, 12])
def test_a_free_worlds_readings_from_before_its_reset_took_effect_are_left_out(
    clock_goes_back, late
):
    table, times = finished_table(), 3.1 + np.arange(6 + late) / 10
    for time in times[:6]:
        table.show(time, (37, 10, 10))
    table.request(TRAINED, Episode(PROBLEM, steps=20))
    for time in times[6:]:
        table.show(time, (37, 10, 10))
    first = 0 if clock_goes_back else times[-1] + 0.1
    table.show(first, (60, 8, 8))
    table.drive(0.1, (60, 8, 8), first + 0.1)
    assert table.player.record.table[0, :2].tolist() == [60, 8]


def test_a_lost_command_is_sent_again_but_not_at_once():
    table = Table()
    table.request(TRAINED, Episode(PROBLEM))
    first = table.show(0, (50, 10, 10))
    assert table.show(0, (50, 10, 10)) == [] and table.player.watch(table.wall + 1) is None
    table.wall += 0.2
    assert table.show(0, (50, 10, 10)) == first == [table.player.watch(table.wall + 2)]


@pytest.mark.parametrize("speaks_on", [True, False])
def test_the_worlds_word_on_collisions_is_preferred_to_the_gap(speaks_on):
    table, road = Table(), generate(0, 0, 10)
    table.request(ROAD, Episode(steps=100, scenario=road), tells_collisions=True)
    table.player.take_collision(True, table.wall)  # the last episode's
    for step, gap in enumerate([0.3, 0.1, -0.1, 0.2, math.inf]):
        assert table.show(step / 10, (gap, 1, 0))
    table.player.take_collision(True, table.wall)
    if speaks_on:
        assert table.show(0.5, (math.inf, 1, math.nan)) == []
    else:
        table.player.watch(table.wall + 1)
    gaps = table.player.record.gap
    assert len(gaps) == 6 and gaps[-1] < 0 <= gaps[:-1].min()


@pytest.mark.parametrize("overlap", [0.1, 1.0, 1.8])
@pytest.mark.parametrize("on_the_road", [False, True])
def test_a_scan_that_ends_inside_our_car_is_a_collision_if_the_world_tells_of_none(
    overlap, on_the_road
):
    kind = {"gap.type": "sensor_msgs/msg/LaserScan", "gap.offset": 2.0, "lead_speed.topic": ""}
    table, road = Table(**kind), generate(0, 0, 10) if on_the_road else None
    table.request(ROAD if road else TRAINED, Episode(PROBLEM, scenario=road))
    for second, gap in enumerate([5, 3, 1, -overlap]):
        speed, scan = TwistStamped(), LaserScan(ranges=[gap + 2.0] * 11, range_max=100.0)
        speed.twist.linear.x, scan.angle_min, scan.angle_increment = 10.0, -0.05, 0.01
        assert table.player.record is None
        for role, message in (("speed", speed), ("gap", scan)):
            set_stamp(message.header.stamp, (second + 1) * SECOND)
            table.player.take(table.sources[role], message, table.wall)
    assert table.player.record.gap[-1] < 0


def test_on_the_papers_task_a_miss_is_bridged_and_a_lost_leader_ends_the_episode():
    table = Table()
    table.request(TRAINED, Episode(PROBLEM))
    for step in range(100):
        unseen = step in (10, 20) or step > 40
        table.show(step / 10, (math.inf if unseen else 40, 10, math.nan if unseen else 10))
    assert table.player.record.gap.tolist() == [40] * 5 + [200]


@pytest.mark.parametrize(
    ("seconds", "seen", "fault"),
    [
        (lambda n: 0, lambda n: (50 - n, 10, 9), "stamps on distance do not advance"),
        (lambda n: 7, lambda n: (50 - n, 10, 9), "stamps on distance do not advance"),
        (lambda n: 1e9 + n / 1000, lambda n: (50, 10, 10), "simulated time, not the date"),
        (lambda n: n, lambda n: (-3, 10, 9), "cars overlap after the reset"),
        (lambda n: n, lambda n: (math.inf, 10, 9), "no leader is in sight"),
        (lambda n: n, lambda n: (math.nan, 10, 9), "the gap is NaN"),
        (lambda n: n, lambda n: (50, math.nan, 9), "the speed is NaN"),
    ],
)
def test_a_world_that_breaks_the_contract_makes_no_progress_and_is_told_how(seconds, seen, fault):
    table = Table()
    table.request(TRAINED, Episode(PROBLEM))
    for step in range(100):
        table.show(seconds(step), Observation(*seen(step)))
    assert fault in table.player.fault
    assert table.player.record is None and table.player.readings <= 50


def test_a_gap_that_is_repeated_until_its_speed_gets_through_is_no_fault():
    table, gap = Table(), Range(range=50.0, max_range=1e4)
    table.request(TRAINED, Episode(PROBLEM, steps=2), start=SECOND)
    set_stamp(gap.header.stamp, SECOND)
    assert not any(table.player.take(table.sources["gap"], gap, table.wall) for _ in range(20))
    table.drive(1, (50, 10, 10), first=1)
    assert table.player.record.steps == 2


@pytest.mark.parametrize("held_up_for", [0, 1, 4])
def test_readings_that_waited_for_a_busy_controller_show_as_a_backlog(held_up_for):
    walls = np.arange(20) * 0.01
    walls[8 : 8 + held_up_for] = walls[8 + held_up_for] - 1e-4 * np.arange(held_up_for, 0, -1)
    walls[15:] += 0.3  # The world itself was held up here, which does no harm.
    backlog, readings = Backlog(), list(enumerate(walls))
    backlog.measure(readings)
    assert (backlog.pace, backlog.longest) == (pytest.approx(100), held_up_for)
    backlog.measure(readings[:8] + readings[8 + held_up_for :])  # They may be skipped as well.
    assert backlog.longest == held_up_for
