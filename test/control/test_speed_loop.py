"""From an acceleration to a target speed, for bases that do not do just as they are told."""

import math

import numpy as np
import pytest
from messages import Rig, distance, odometry

from fuzzy_speed_controller.control.actuator import last_command, target_speed
from fuzzy_speed_controller.control.follower import Decision
from fuzzy_speed_controller.control.pedals import Pedals
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.control.speed_loop import SpeedLoop
from fuzzy_speed_controller.world.observation import Observation

F1TENTH = {"scale": 0.1, "set_speed": 3.0, "response_time": 0.25, "max_braking": 9.51}
GAZEBO = {"max_braking": 1.0, "lead_braking": 1.0, "max_range": 10.0}


class Base(Rig):
    """It makes `gives(target)` of a target, with a lag and a bounded acceleration."""

    def __init__(self, gives=float, most=8.0, lag=0.1, reads=1.0, **parameters):
        super().__init__(**{"output.type": "geometry_msgs/msg/Twist"}, **parameters)
        self.gives, self.most, self.lag, self.reads = gives, most, lag, reads
        self.speed, self.gap = 0.0, math.inf

    def run(self, seconds, lead=lambda _: 0.0, sight=200.0):
        """The speeds, the targets and the gaps."""
        rows = []
        for _ in range(round(10 * seconds)):
            seen = self.gap if self.gap < sight else math.inf
            sent = odometry(self.time, self.speed * self.reads), distance(self.time, seen, 0, sight)
            self.step(dict(zip(("odom", "gap"), sent, strict=True)))
            target = self.driver.command.speed
            for _ in range(5):
                asked = (self.gives(target) - self.speed) / self.lag
                self.speed += min(max(asked, -self.most), self.most) * 0.02
                self.gap += (lead(self.time) - self.speed) * 0.02
            rows.append((self.speed, target, self.gap))
        return np.array(rows).T


@pytest.mark.parametrize(
    ("acceleration", "speed", "last", "target"),
    [
        (2, 10, 10.5, 10.7),
        (2, 10, 15, 15),  # It stops integrating while the base does not follow.
        (-2, 10, 15, 9.8),  # Braking starts from the real speed.
        (2, 13, 5, 10.2),
        (2, 29.95, 29.95, 30),
        (-2, 0.5, 0, 0.01),  # Exactly 0 would be an emergency stop in some cars.
        (-2, 0.2, 0, 0),
    ],
)
def test_the_target_is_the_integral_of_the_acceleration(acceleration, speed, last, target):
    loop = SpeedLoop()
    loop.target = last
    decision = Decision(acceleration, believed=Observation(50, speed, speed))
    assert target_speed(decision, loop, ControlSettings(), 0.1) == pytest.approx(target, abs=0.05)


@pytest.mark.parametrize(
    ("cap", "most", "room"), [(1, 3, 1.2), (0.5, 1, 0.7), (2, 3, 4), (2.5, 1, 6)]
)
def test_a_base_that_is_capped_stops_for_a_car_that_is_put_ahead(cap, most, room):
    base = Base(lambda target: min(target, cap), most, 0.02, **GAZEBO)
    speeds, _, _ = base.run(30)
    base.gap = room
    assert speeds[-1] == pytest.approx(cap) and base.run(10)[2].min() > 0.05


@pytest.mark.parametrize("gain", [1.03, 1.1, 1.25, 1.6])
@pytest.mark.parametrize("settings", [F1TENTH, {"set_speed": 20.0}], ids=["model", "car"])
def test_a_base_that_runs_fast_holds_the_set_speed(gain, settings):
    speeds = Base(lambda target: gain * target, **settings).run(60)[0] / settings["set_speed"]
    assert speeds[-100:] == pytest.approx(1, abs=0.02)
    assert speeds.max() < (1.1 if gain < 1.3 else gain)


@pytest.mark.parametrize("gain", [0.79, 0.82, 0.95])
@pytest.mark.parametrize("set_speed", [3, 20])
def test_a_base_that_runs_slow_is_sent_the_set_speed(gain, set_speed):
    speeds, _, _ = Base(lambda target: gain * target, set_speed=set_speed).run(40)
    assert speeds[-1] == pytest.approx(gain * set_speed)


@pytest.mark.parametrize("least", [0.3, 1.0])
@pytest.mark.parametrize("settings", [F1TENTH, {"set_speed": 20.0}], ids=["model", "car"])
def test_a_base_with_a_dead_band_moves(least, settings):
    speeds, _, _ = Base(lambda target: target * (target > least), **settings).run(40)
    assert speeds[-1] == pytest.approx(settings["set_speed"], rel=0.02)


@pytest.mark.parametrize(("gain", "most"), [(1, 8), (0.82, 8), (1.15, 8), (1, 1)])
def test_behind_a_leader_any_base_settles_at_the_target_gap(gain, most):
    base = Base(lambda target: gain * target, most, 0.3, max_braking=most, lead_braking=most)
    base.gap = 20.0
    speeds, _, gaps = base.run(120, lambda time: min(time, 15) + (time > 60) * -3)
    assert gaps[-1] == pytest.approx(base.decision.status.target_gap, abs=0.5)
    assert speeds.max() < 19 and np.diff(speeds).min() * 10 > -2.5


@pytest.mark.parametrize("reads", [0.9, 0.7])
def test_a_model_whose_twist_reads_low_stops_for_a_wall_at_the_edge_of_sight(reads):
    base = Base(reads=reads, most=9.51, lead_braking=9.51, **F1TENTH)
    base.gap = 25.0
    speeds, _, gaps = base.run(30, sight=10.0)
    assert speeds.max() > 2.9 and gaps.min() > 0.03 and speeds[-1] < 0.01


def test_a_base_that_is_held_fast_is_not_sent_ever_more():
    assert Base(lambda _: 0.001).run(60)[1].max() < 2.5


def test_the_last_word_is_a_gentle_stop_in_every_form():
    assert last_command(ControlSettings(), Pedals(3, 8)) == (-2, 0, -0.25)
