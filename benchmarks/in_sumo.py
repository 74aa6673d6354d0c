"""Our controller beside SUMO's ACC and IDM behind a stop-and-go leader, and on a ring road."""

import libsumo
import numpy as np

from fuzzy_speed_controller import Controller
from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.learning.drives import Drive, measure
from fuzzy_speed_controller.report.tables import table
from fuzzy_speed_controller.world import sumo
from fuzzy_speed_controller.world.car import Car, CarSettings

DT = 0.1  # s
RING = 300.0  # m
CARS = 22
ALIKE = 'tau="1.5" minGap="3.5" maxSpeed="40" accel="1.4" decel="2" emergencyDecel="8"'


def follow(name: str) -> list[str]:
    scenario, controller = read_scenario("stop-and-go", TraceOptions()), Controller.load("road")
    model = "" if name == "fuzzy" else f'carFollowModel="{name}" {ALIKE}'
    world, rows, fuel = sumo.SumoWorld(scenario, model=model), [], 0.0
    for _ in range(scenario.steps):
        rows.append(world.truth())
        world.step(controller.step(*world.observe(), DT))
        fuel += world.fuel()
    gap, speed, lead_speed = np.array(rows).T[:, None]
    found = measure(Drive(gap, speed, lead_speed, 0 * gap, 0 * gap, DT))
    soonest = (gap / np.maximum(speed - lead_speed, 1e-9)).min()
    numbers = (found.mean_time_gap, found.rms_jerk, soonest, found.close_call_time, fuel)
    return [name, str(world.collisions), *(f"{number:.2f}" for number in numbers)]


def ring(label: str, set_speed: float | None) -> list[str]:
    """Sluggish IDM drivers make a wave. After 300 s, our controller takes one car over."""
    traffic = '<vType id="human" carFollowModel="IDM" accel="0.7" decel="1.5" tau="1" minGap="2" '
    traffic += 'maxSpeed="30" speedDev="0"/><route id="route" edges="a b" repeat="100"/>'
    traffic += '<route id="other" edges="b a" repeat="100"/>'
    for number in range(CARS):
        half, place = divmod(number * (RING / CARS - 0.1) + 5, RING / 2)
        car = sumo.vehicle(str(number), "human", place, 0.0)
        traffic += car.replace('route="route"', 'route="other"') if half else car
    sumo.start({"a": ("x", "y", RING / 2), "b": ("y", "x", RING / 2)}, traffic, DT, ballistic=True)
    cars, speeds, fuel, collisions = libsumo.vehicle, [], 0.0, 0
    controller, actuator = (
        Controller.load("road", set_speed=set_speed),
        Car(CarSettings(), DT, 0, 0),
    )
    for step in range(9000):
        if set_speed and step >= 3000:
            cars.setSpeedMode("0", sumo.NO_CHECKS)
            (ahead, room), speed = cars.getLeader("0", RING), cars.getSpeed("0")
            command = controller.step(room + cars.getMinGap("0"), speed, cars.getSpeed(ahead), DT)
            cars.setSpeed("0", max(speed + actuator.actuate(command) * DT, 0.0))
        libsumo.simulationStep()
        collisions += libsumo.simulation.getCollidingVehiclesNumber()
        if step >= 6000:
            speeds += [cars.getSpeed(name) for name in cars.getIDList()]
            fuel += sum(cars.getFuelConsumption(name) for name in cars.getIDList())
    numbers = (np.mean(speeds), np.std(speeds), np.min(speeds), fuel / np.sum(speeds))
    return [label, str(collisions), *(f"{number:.2f}" for number in numbers)]


if __name__ == "__main__":
    header = ["Time gap s", "RMS jerk", "Least s to collision", "Close calls s", "Fuel g"]
    print(table(["Follower", "Collisions", *header], [follow(n) for n in ("fuzzy", "ACC", "IDM")]))
    cases = {
        "no controlled car": None,
        "one, set speed 30 m/s": 30.0,
        "one, set speed 4.5 m/s": 4.5,
    }
    header = ["Ring", "Collisions", "Mean m/s", "Deviation m/s", "Slowest m/s", "Fuel g/km"]
    print(table(header, [ring(label, speed) for label, speed in cases.items()]))
