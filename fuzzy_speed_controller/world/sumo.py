"""A scenario played in Eclipse SUMO, which moves the cars and counts collisions. Needs libsumo."""

import math
import tempfile
from pathlib import Path

import libsumo

from .road import RoadWorld
from .scenario import Scenario

CAR_LENGTH = 5.0  # m
_FREE_TYPE = 'maxSpeed="150"'
NO_CHECKS = 32  # speed mode: no safe speed, no limits, no right of way
_ROAD = 1e8  # m: the road's length
_FAR = 1e5  # m ahead, where a leader that vanished is put


def start(
    edges: dict[str, tuple[str, str, float]], traffic: str, dt: float, ballistic: bool
) -> None:
    """Start SUMO afresh on one-lane `edges` (from, to, length), joined end to end."""
    net = ['<net version="1.20">']
    spots: dict[str, int] = {}
    for name, (origin, end, length) in edges.items():
        for junction in (origin, end):
            spots.setdefault(junction, len(spots) * 100)
        shape = f"{spots[origin]},0 {spots[end]},0"
        lane = f'<lane id="{name}_0" index="0" speed="150" length="{length}" shape="{shape}"/>'
        net.append(f'<edge id="{name}" from="{origin}" to="{end}">{lane}</edge>')
    for junction, x in spots.items():
        lanes = " ".join(f"{name}_0" for name, edge in edges.items() if edge[1] == junction)
        net.append(
            f'<junction id="{junction}" type="unregulated" x="{x}" y="0" '
            f'incLanes="{lanes}" intLanes=""/>'
        )
    net += [
        f'<connection from="{a}" to="{b}" fromLane="0" toLane="0" dir="s" state="M"/>'
        for a in edges
        for b in edges
        if edges[a][1] == edges[b][0]
    ]
    options = f"--step-length {dt} --step-method.ballistic {str(ballistic).lower()} --no-step-log "
    options += "--no-warnings --collision.action warn --collision.mingap-factor 0 "
    options += "--time-to-teleport -1 --xml-validation never --xml-validation.net never"
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "road.net.xml"), Path(folder, "cars.rou.xml")
        files[0].write_text("\n".join([*net, "</net>"]))
        files[1].write_text(f"<routes>{traffic}</routes>")
        if libsumo.simulation.isLoaded():
            libsumo.close()
        libsumo.start(["sumo", "-n", str(files[0]), "-r", str(files[1]), *options.split()])
        libsumo.simulationStep()  # the cars enter


def vehicle(name: str, kind: str, position: float, speed: float) -> str:
    return (
        f'<vehicle id="{name}" type="{kind}" route="route" depart="0" departPos="{position!r}" '
        f'departSpeed="{speed!r}" insertionChecks="none"/>'
    )


class SumoWorld(RoadWorld):
    """libsumo holds one simulation, so a new world ends the one before."""

    def __init__(self, scenario: Scenario, ballistic: bool = True, model: str = "") -> None:
        """With `model`, the attributes of a vType, SUMO itself drives the followers."""
        scenario.check_for_sumo()
        super().__init__(scenario)
        self.collisions, self._touching, self._by_sumo = 0, False, bool(model)
        self._names = ["leader", *(f"follower{index}" for index in range(self.followers))]
        body = f'length="{CAR_LENGTH}" speedDev="0"'
        traffic = f'<vType id="led" {body} maxSpeed="150"/><route id="route" edges="road"/>'
        traffic += f'<vType id="own" {body} {model or _FREE_TYPE}/>'
        self._clear = self._gaps[0] == math.inf
        gaps = [min(gap, _FAR) + CAR_LENGTH for gap in self._gaps]
        traffic += vehicle("leader", "led", CAR_LENGTH + sum(gaps), self._leader.speed)
        for index, car in enumerate(self._cars):
            position = CAR_LENGTH + sum(gaps[index + 1 :])
            traffic += vehicle(self._names[index + 1], "own", position, car.speed)
        start({"road": ("start", "end", _ROAD)}, traffic, self.dt, ballistic)
        for name in self._names[: 1 if model else None]:
            libsumo.vehicle.setSpeedMode(name, NO_CHECKS)

    def move(self, time: float, commands: tuple[float, ...]) -> None:
        cars = libsumo.vehicle
        self._leader.advance(time)
        cars.setSpeed("leader", self._leader.speed)
        for name, car, command in zip(self._names[1:], self._cars, commands, strict=True):
            if not self._by_sumo:
                cars.setSpeed(name, max(car.speed + car.actuate(command) * self.dt, 0.0))
        libsumo.simulationStep()
        touching = libsumo.simulation.getCollidingVehiclesNumber() > 0
        self.collisions += touching and not self._touching
        self._touching = touching
        if gap := self._leader.swap(time):
            self._clear = gap == math.inf
            position = cars.getLanePosition(self._names[1]) + min(gap, _FAR) + CAR_LENGTH
            cars.moveTo("leader", "road_0", position)
            cars.setPreviousSpeed("leader", self._leader.speed)
        places = [cars.getLanePosition(name) for name in self._names]
        for index, car in enumerate(self._cars):
            car.speed = cars.getSpeed(self._names[index + 1])
            self._gaps[index] = places[index] - places[index + 1] - CAR_LENGTH
        self._gaps[0] = math.inf if self._clear else self._gaps[0]

    def fuel(self) -> float:
        """What the first follower burnt in the last step, in grams."""
        return float(libsumo.vehicle.getFuelConsumption(self._names[1])) * self.dt / 1000
