import math

import numpy as np
import pytest

from fuzzy_speed_controller.control.cockpit import Cockpit
from fuzzy_speed_controller.control.decider import Decider
from fuzzy_speed_controller.control.driver import Driver
from fuzzy_speed_controller.control.inbox import GAP, SPEED
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.files.weights_file import read_weights


@pytest.fixture
def cockpit():
    return Cockpit(Driver(Decider(read_weights("road")), ControlSettings()))


def feed(cockpit, times, stamped=True, gap=33.5):
    commands = []
    for now in times:
        assert cockpit.watch(now) is None
        cockpit.note(SPEED, 20.0, now)
        cockpit.note(GAP, gap, now)
        commands.append(cockpit.observe(round(now * 1e9) * stamped, cockpit.latest(now), now))
    return np.array(commands)


@pytest.mark.parametrize("stamped", [True, False])
def test_a_clock_that_jumps_back_causes_no_stall_timeout_or_spike(cockpit, stamped):
    times = [*np.arange(100, 102, 0.1), *np.arange(3, 5, 0.1)]
    commands = feed(cockpit, times, stamped, gap=31)[:, 0]
    assert np.abs(np.diff(commands)).max() <= 2.5 * 0.1 + 1e-9 and commands[-1] < 0
    assert cockpit.driver.status.state == "following"


def test_a_paused_clock_is_no_timeout(cockpit):
    feed(cockpit, [1.0, 1.1])
    assert [cockpit.watch(1.1) for _ in range(1000)] == [None] * 1000


def test_silence_ends_in_a_gentle_stop_and_input_ends_that(cockpit):
    feed(cockpit, [1.0, 1.1])
    commands = np.array(list(filter(None, map(cockpit.watch, np.arange(1.15, 20, 0.05)))))
    assert cockpit.driver.status[:2] == ("stopping", "stale gap and speed")
    assert np.diff(commands[:, 0]).min() >= -5 * 0.05 and commands[-1].tolist() == [-2, 0]
    cockpit.observe(20 * 10**9, cockpit.latest(20)._replace(gap=math.inf, speed=0.0), 20)
    assert cockpit.driver.status.state == "cruising"


def test_a_stale_speed_beside_a_live_gap_stops_too(cockpit):
    feed(cockpit, [1.0])
    for now in np.arange(1.1, 4, 0.1):
        cockpit.note(GAP, 33.5, now)
        cockpit.observe(0, cockpit.latest(now), now)
    assert cockpit.driver.status[:2] == ("stopping", "stale speed")
