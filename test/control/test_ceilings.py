"""The limiter names the lowest ceiling, and slow sensors or a restless speedometer raise none."""

import math

import numpy as np
import pytest
from messages import Rig, distance, odometry
from short_drive import INF, drive, standing, truly

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.world.car import Car, CarSettings


def test_a_command_that_is_held_back_names_the_cause():
    def limiters(gap, speed=20, **more):
        return drive(4.5, speed, gap=gap, **more).limiter.tolist()

    assert limiters(120, sense=lambda now: now.gap if now.time < 3 else INF)[-1] == "leader unseen"
    assert (
        limiters(80, sense=lambda now: now.gap if now.time < 3 else math.nan)[30:]
        == ["input fault"] * 15
    )
    assert limiters(3.5, 0, lead=standing)[-1] == "hold"
    assert limiters(INF, 21, max_range=60)[-1] == "sight"
    assert limiters(INF, 0)[0] == "jerk" and limiters(33.5)[-1] == ""


@pytest.mark.parametrize("rate", [1, 2, 3])
@pytest.mark.parametrize("speed", [10, 20, 29])
@pytest.mark.parametrize("given", [truly, lambda _: None], ids=["given", "estimated"])
def test_a_slow_exact_sensor_behind_a_calm_leader_gets_no_hard_braking(rate, speed, given):
    run = drive(90, speed, lambda time: speed + math.sin(time / 4), given=given, dt=1 / rate)
    assert run.command.min() > -2.6


@pytest.mark.parametrize("every", [5, 10])
@pytest.mark.parametrize("speed", [10, 29])
def test_nor_does_it_when_the_node_must_first_find_the_rate(every, speed):
    rig, car, gap = Rig(), Car(CarSettings(), 0.1, speed, 0), 3.5 + 1.5 * speed
    for step in range(600):
        sent = {"odom": odometry(rig.time, car.speed), "gap": distance(rig.time, gap)}
        rig.step(sent if step % every == 0 else {"odom": sent["odom"]})
        command, status, *_ = rig.decision
        assert command > -2.6 and "brakes" not in status.reason
        gap += (speed + math.sin(step / 40)) / 10 - car.advance(command)


@pytest.mark.parametrize("scale", [1, 0.1])
@pytest.mark.parametrize("reads", [0.005, -0.005, 0.002])
def test_the_hold_is_steady_though_the_speed_does_not_read_0(scale, reads):
    def commands(speed):
        controller = Controller.load("road", scale=scale)
        gaps = [*[3.5] * 1200, *(3.5 + 0.02 * np.arange(30) ** 2)]
        return np.array([controller.step(gap * scale, speed, dt=0.1) for gap in gaps]) / scale

    restless, still = commands(reads), commands(0.0)
    assert np.ptp(restless[50:1200]) == 0 and restless.min() > -1.3
    assert (restless > 0).argmax() <= (still > 0).argmax() + 1
