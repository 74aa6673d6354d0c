import math

import numpy as np
import pytest

from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.control.tasks import follower_for
from fuzzy_speed_controller.control.watchdog import Perishable, Watchdog
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.perception.synchronizer import GAP, SPEED, Synchronizer


@pytest.fixture
def watchdog():
    return Watchdog(follower_for(read_weights("road"), ControlSettings()))


def feed(watchdog, times, stamped=True, gap=33.5):
    commands = []
    for now in times:
        assert watchdog.watch(now) is None
        watchdog.note(SPEED, 20.0, now)
        watchdog.note(GAP, gap, now)
        commands.append(watchdog.observe(round(now * 1e9) * stamped, watchdog.latest(now), now))
    return np.array(commands)


@pytest.mark.parametrize("stamped", [True, False])
def test_a_clock_that_jumps_back_causes_no_stall_timeout_or_spike(watchdog, stamped):
    times = [*np.arange(100, 102, 0.1), *np.arange(3, 5, 0.1)]
    commands = feed(watchdog, times, stamped, gap=31)[:, 0]
    assert np.abs(np.diff(commands)).max() <= 2.5 * 0.1 + 1e-9 and commands[-1] < 0
    assert watchdog.follower.decision.status.state == "following"


def test_a_paused_clock_is_no_timeout(watchdog):
    feed(watchdog, [1.0, 1.1])
    assert [watchdog.watch(1.1) for _ in range(1000)] == [None] * 1000


def test_silence_ends_in_a_gentle_stop_and_input_ends_that(watchdog):
    feed(watchdog, [1.0, 1.1])
    commands = np.array(list(filter(None, map(watchdog.watch, np.arange(1.15, 20, 0.05)))))
    assert watchdog.follower.decision.status[:2] == ("stopping", "stale gap and speed")
    assert np.diff(commands[:, 0]).min() >= -5 * 0.05 and commands[-1, :2].tolist() == [-2, 0]
    watchdog.observe(20 * 10**9, watchdog.latest(20)._replace(gap=math.inf, speed=0.0), 20)
    assert watchdog.follower.decision.status.state == "cruising"


def test_a_stale_speed_beside_a_live_gap_stops_too(watchdog):
    feed(watchdog, [1.0])
    for now in np.arange(1.1, 4, 0.1):
        watchdog.note(GAP, 33.5, now)
        watchdog.observe(0, watchdog.latest(now), now)
    assert watchdog.follower.decision.status[:2] == ("stopping", "stale speed")


@pytest.mark.parametrize("interval", [0.1, 0.4])
def test_the_timeout_allows_for_one_and_a_half_of_the_usual_intervals(watchdog, interval):
    feed(watchdog, [100 - interval, 100])
    steering = Perishable()
    for now in (100 - interval, 100):
        steering.set(0.3, now)
    due = 100 + 0.5 + 1.5 * interval
    assert watchdog.watch(due - 0.01) is None and steering.get(due - 0.01, 0.5, 0.0) == 0.3
    first = watchdog.watch(due + 0.01)
    assert (
        first.acceleration == pytest.approx(-2.5 * 0.05) and steering.get(due + 0.01, 0.5, 0) == 0
    )


def test_it_knows_which_input_is_silent(watchdog):
    assert watchdog.unheard(SPEED) and watchdog.unheard(GAP)
    feed(watchdog, [100, 100.1])
    watchdog.note(SPEED, 20.0, 101)
    watchdog.watch(101)
    assert not watchdog.unheard(GAP) and watchdog.follower.decision.status.reason == "stale gap"


@pytest.mark.parametrize(("pause", "reset"), [(4, False), (6, True)])
def test_a_long_step_between_stamps_is_a_reset(watchdog, pause, reset):
    feed(watchdog, np.arange(1, 3, 0.1), gap=40)
    watchdog.observe(round((2.9 + pause) * 1e9), watchdog.latest(3)._replace(gap=math.inf), 3)
    assert (watchdog.follower.decision.believed.gap == math.inf) == reset


@pytest.mark.parametrize(("apart", "paired"), [(1_500_000, True), (-2_500_000, False)])
def test_stamps_within_2_ms_are_one_instant(apart, paired):
    synchronizer = Synchronizer(with_lead_speed=False)
    synchronizer.add(SPEED, 10**9 + apart, 20.0)
    assert (synchronizer.add(GAP, 10**9, 30.0) is not None) == paired


@pytest.mark.parametrize(("behind", "paired"), [(15, True), (20, False)])
def test_one_input_may_be_fifteen_readings_behind_another(behind, paired):
    synchronizer = Synchronizer(with_lead_speed=False)
    for number in range(1, behind + 2):
        synchronizer.add(SPEED, number * 10**8, float(number))
    found = synchronizer.add(GAP, 10**8, 30.0)
    assert (found and found[1][:2]) == ((30, 1) if paired else None)
