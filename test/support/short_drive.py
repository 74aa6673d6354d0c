"""A short drive through the Python interface, with any sensor that a test can write down."""

import math
from collections import namedtuple

import numpy as np

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.world.car import Car, CarSettings

INF = math.inf
Now = namedtuple("Now", "time gap speed acceleration lead_speed")
Drive = namedtuple("Drive", [*Now._fields, "command", "limiter"])


def drive(
    seconds,
    speed,
    lead=None,
    gap=None,
    sense=lambda now: now.gap,
    given=lambda now: None,
    speedometer=1.0,
    dt=0.1,
    weights="road",
    **settings,
):
    """`lead` is the leader's speed by time. The drive ends at a collision."""
    controller, car = Controller.load(weights, **settings), Car(CarSettings(), dt, speed, 0)
    lead, rows, acceleration = lead or (lambda _: speed), [], 0.0
    gap = gap or 3.5 + settings.get("time_gap", 1.5) * speed
    for time in np.round(np.arange(0, seconds, dt), 6).tolist():
        now = Now(time, gap, car.speed, acceleration, lead(time))
        command = controller.step(sense(now), car.speed * speedometer, given(now), dt)
        rows.append((*now, command, controller.status.limiter))
        if gap <= 0:
            break
        gap += (lead(time) + lead(time + dt)) / 2 * dt - car.advance(command)
        acceleration = (car.speed - now.speed) / dt
    return Drive(*map(np.array, zip(*rows, strict=True)))


def stopping(speed, rate, at=5):
    return lambda time: max(speed - rate * max(time - at, 0), 0)


def standing(_):
    return 0


def truly(now):
    return now.lead_speed


def jerk(run):
    return np.sqrt(np.mean((np.diff(run.acceleration) / np.diff(run.time)) ** 2))
