"""Cars to calibrate, their drives, and bags of those. benchmarks/calibration.py uses them too."""

import math
import random
from collections import deque

import numpy as np
from messages import header, make

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.calibration.samples import DriveLog
from fuzzy_speed_controller.calibration.trial import Trial
from fuzzy_speed_controller.world.car import Car, CarSettings

DT = 0.01  # s


def random_car(draws):
    spans = (0, 0.6), (0.05, 0.9), (1, 4), (3, 8)
    return CarSettings(*(draws.uniform(*span) for span in spans))


class Plant:
    """Our world's car behind any kind of command, with a slope by the distance, and drag."""

    def __init__(
        self, kind, car, speed=0.0, grade=lambda _: 0.0, drag=0.0, curve=None, top=math.inf
    ):
        self._top_speed = top
        self.kind, self.settings, self.position = kind, car, 0.0
        self._car, self._grade, self._drag = Car(car, DT, speed, 0.0), grade, drag
        self._targets = deque([speed] * round(car.delay / DT))
        self.curve = curve or (self._pedals if kind == "pedal" else lambda command: command)

    def _pedals(self, pedal):
        """A throttle that is soft at first, and a brake that bites at once."""
        car = self.settings
        return (
            car.max_acceleration * pedal**1.5 if pedal > 0 else -car.max_braking * (-pedal) ** 0.5
        )

    @property
    def speed(self):
        return self._car.speed

    def advance(self, command, seconds):
        car, settings = self._car, self.settings
        for _ in range(round(seconds / DT)):
            if self.kind == "speed":
                self._targets.append(command)
                error = self._targets.popleft() - car.speed
                wish = error * (1 - math.exp(-DT / settings.lag)) / DT
                acceleration = min(max(wish, -settings.max_braking), settings.max_acceleration)
            else:
                pull = -9.81 * self._grade(self.position) - self._drag * car.speed**2
                acceleration = car.actuate(self.curve(command)) + pull
            car.speed = min(max(car.speed + acceleration * DT, 0.0), self._top_speed)
            self.position += car.speed * DT


class UnequalPlant:
    """Its engine and its brakes have a lag each. They act side by side, or share one actuator."""

    kind = "acceleration"

    def __init__(self, engine_lag, brake_lag, shared):
        self._lags, self._shared = (engine_lag, brake_lag), shared
        self._forces, self.speed, self.position = [0.0, 0.0], 0.0, 0.0

    def advance(self, command, seconds):
        asked = min(max(command, 0), 3), max(min(command, 0), -6)
        lags = [self._lags[command < 0]] * 2 if self._shared else self._lags
        for _ in range(round(seconds / DT)):
            for side in (0, 1):
                fade = math.exp(-DT / lags[side])
                self._forces[side] = asked[side] + (self._forces[side] - asked[side]) * fade
            self.speed = max(self.speed + sum(self._forces) * DT, 0.0)
            self.position += self.speed * DT


def steps(kind, seed, most=1.0):
    """A driver who holds random commands, up to a share of what is beyond any car's limits."""
    draws, held = random.Random(seed), {"until": 0.0, "command": 0.0}
    up, down = (6 * most, 10 * most) if kind == "acceleration" else (most, most)

    def driver(time, speed):
        if time >= held["until"]:
            level = draws.choice([1, 1, 0, draws.random(), draws.random() ** 2])
            faster = draws.uniform(6, 22) > speed
            command = level * (up if faster else -down)
            if kind == "speed":
                command = max(speed + level * 12 * most * (1 if faster else -1), 0)
            held.update(until=time + draws.uniform(1, 3), command=command)
        return held["command"]

    return driver


def drive(plant, driver, seconds=120, noise=0.1, seed=0, period=lambda: 0.1):
    """The driver sees the noisy speed, as a controller would."""
    draws, time, rows = random.Random(seed), 0.0, []
    while time < seconds:
        speed = plant.speed + draws.gauss(0, noise)
        rows.append((time, speed, command := driver(time, speed)))
        plant.advance(command, step := round(period(), 2))
        time += step
    times, speeds, commands = np.array(rows).T
    return DriveLog(plant.kind, times, speeds, times, commands)


def world_drive(car, driver, seed, seconds=120, noise=0.1):
    """The messages of each step of our own world, in which the driver sees the noisy speed."""
    draws, plant, steps = random.Random(seed), Car(car, 0.1, 0.0, 0.0), []
    for step in range(seconds * 10):
        time, speed = step / 10, plant.speed + draws.gauss(0, noise)
        plant.advance(command := driver(time, speed))
        steps.append({"/speed": speed_at(time, speed), "/cmd_accel": accel_at(time, command)})
    return steps


def speed_at(time, speed):
    return make("geometry_msgs/TwistStamped", header=header(time), twist={"linear": {"x": speed}})


def accel_at(time, command):
    return make("geometry_msgs/AccelStamped", header=header(time), accel={"linear": {"x": command}})


def in_traffic(car, seed):
    """Our controller, behind a leader that changes its speed gently and now and then stops hard."""
    draws, controller = random.Random(seed), Controller.load("road", set_speed=25)
    controller.configure(response_time=car.delay + car.lag)
    leader = {"gap": 60.0, "speed": 10.0, "until": 0.0}

    def driver(time, speed):
        if time >= leader["until"]:
            goal, rate = draws.choice([0, 8, 15, 22]), draws.choice([1, 2, 3])
            leader.update(until=time + draws.uniform(5, 12), goal=goal, rate=rate)
        most = leader["rate"] / 10
        leader["speed"] += min(max(leader["goal"] - leader["speed"], -most), most)
        leader["gap"] = max(leader["gap"] + (leader["speed"] - speed) / 10, 1.0)
        return controller.step(leader["gap"], speed, leader["speed"], dt=0.1)

    return driver


def misses(car, found):
    """Of the response in s, and of each limit as a share of it. None for what was not shown."""
    error = found["lag"] and abs(found["delay"] + found["lag"] - car.delay - car.lag)
    errors = {"response": error}
    for name in ("max_acceleration", "max_braking"):
        errors[name] = found[name] and abs(found[name] / getattr(car, name) - 1)
    return errors


def trial_drive(plant, settings, distance, obstacle=math.inf, noise=0.0, seed=0):
    """The test drive and its log. `obstacle` is where something stands, in m from the start."""
    trial, draws, rows = Trial(settings, distance, [plant.kind]), random.Random(seed), []
    while not trial.over:
        speed, sight = plant.speed + draws.gauss(0, noise), settings.max_range or math.inf
        gap = obstacle - plant.position
        command = trial.step(speed, gap if gap < sight else math.inf, sight, 0.1)
        rows.append((len(rows) / 10, speed, getattr(command, plant.kind)))
        plant.advance(rows[-1][2], 0.1)
        assert len(rows) < 3000
    times, speeds, commands = np.array(rows).T
    return trial, DriveLog(plant.kind, times, speeds, times, commands)
