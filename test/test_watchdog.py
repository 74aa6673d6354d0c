import math

import numpy as np
import pytest

from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.control.tasks import follower_for
from fuzzy_speed_controller.control.watchdog import Watchdog
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.perception.synchronizer import GAP, SPEED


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
