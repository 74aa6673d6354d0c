"""Write Gazebo's world file from the parts in config/gazebo/."""

import math
from pathlib import Path
from string import Template

from ..files.shipped import config_folder
from .scenery import write_scenery
from .script import CAR_LENGTH, Placing, Script

CARS = ("follower", "leader")
CONTROL_SERVICE = "/world/road/control"
HARDEST = {"follower": 8.0, "leader": 20.0}  # m/s^2 at which each changes its speed, at most
STEPS_IN_A_PERIOD = 20  # of the physics, for each command of a training
DRIVE_STEP = 0.01  # s of the physics in a drive
TRUTH_RATE = 20.0  # Hz in a drive
ODOMETRY_RATE = 25.0  # Hz in a drive

_COLOURS = {"follower": "0.0 0.4 0.85 1", "leader": "0.95 0.45 0.05 1"}
_AXLES = {"front": 1.35, "rear": -1.35}  # m ahead of the car's middle
_SIDES = {"left": 0.8, "right": -0.8}  # m
_MARGIN = 1000.0  # m of road beyond where the cars can get
_TRAINING_ROAD = 50_000.0  # m
_PAUSED_RATE = 10_000.0  # Hz of physics steps at most. With no limit, a paused Gazebo fills a core.
_OFF_THE_ROAD = -_MARGIN / 2, -100.0  # m: where a leader that has left is put
_BUMPERS = (
    '<collision name="body"><pose>0 0 0.6 0 0 0</pose>'
    f"<geometry><box><size>{CAR_LENGTH} 1.8 0.7</size></box></geometry></collision>"
)


def _part(file_name: str, /, **values: object) -> str:
    text = (config_folder() / "gazebo" / f"{file_name}.sdf").read_text()
    return Template(text).substitute(values)


def _system(name: str, body: str = "") -> str:
    library = "".join(f"-{each.lower()}" if each.isupper() else each for each in name)
    return (
        f'<plugin filename="gz-sim{library}-system" name="gz::sim::systems::{name}">{body}</plugin>'
    )


def _car(name: str, x: float, equipment: str, truth_rate: float) -> str:
    """The tyres of one car do not touch those of the other."""
    wheels, collides_with = [], 1 << CARS.index(name)
    for axle, ahead in _AXLES.items():
        for side, left in _SIDES.items():
            wheel = {"name": f"{axle}_{side}", "x": ahead, "y": left}
            carrier = f"{axle}_{side}_hub" if axle == "front" else "base_link"
            wheels += [_part("kingpin", **wheel)] if axle == "front" else []
            wheels.append(_part("wheel", carrier=carrier, collides_with=collides_with, **wheel))
    return _part(
        "car",
        name=name,
        x=x,
        colour=_COLOURS[name],
        hardest=HARDEST[name],
        wheels="\n".join(wheels),
        equipment=equipment,
        odometry_rate=ODOMETRY_RATE,
        truth_rate=truth_rate,
    )


def _write(folder: Path, distance: float, contents: list[str], **values: object) -> Path:
    path, length = folder / "road.sdf", distance + 2 * _MARGIN
    ground = {"middle": distance / 2, "length": length}
    path.write_text(_part("world", contents="\n".join(contents), **ground, **values))
    return path


def _placer(number: int, placing: Placing) -> str:
    """Moves the cars when its number comes on /place, as older bridges have no service for that."""
    ours, ahead = placing.position, placing.position + CAR_LENGTH + placing.gap
    places = {"follower": (ours, 0.0), "leader": (ahead, 0.0)}
    if placing.gap == math.inf:
        places = {"leader": _OFF_THE_ROAD}
    request = " ".join(
        f"pose {{name: '{name}' position {{x: {x} y: {y} z: -0.0001}} orientation {{w: 1}}}}"
        for name, (x, y) in places.items()
    )
    # Without a delay, the system can wake before it has counted the call, and then makes none.
    return _system(
        "TriggeredPublisher",
        f'<input type="gz.msgs.Int32" topic="/place"><match field="data">{number}</match></input>'
        '<service name="/world/road/set_pose_vector" reqType="gz.msgs.Pose_V" '
        f'repType="gz.msgs.Boolean" timeout="1000" reqMsg="{request}"/><delay_ms>1</delay_ms>',
    )


def write_drive(folder: Path, script: Script, camera: bool) -> Path:
    """A world that runs by the wall clock, in which our car has a lidar."""
    sensors = _part("lidar", noise=script.lidar_noise) + (_part("camera") if camera else "")
    ahead = CAR_LENGTH + script.gap_at_rest if script.gap_at_rest < math.inf else _MARGIN / 2
    contents = [
        _system("UserCommands"),
        _system("SceneBroadcaster"),
        _system("Sensors", "<render_engine>ogre2</render_engine>"),
        _car("follower", 0.0, _BUMPERS + sensors, TRUTH_RATE),
        _car("leader", ahead, _BUMPERS, TRUTH_RATE),
        *(_placer(*each) for each in enumerate(script.placings, start=1)),
    ]
    scenery = write_scenery(folder, -_MARGIN, script.distance + _MARGIN)
    pace = {"step": DRIVE_STEP, "speed_factor": 1}
    return _write(folder, script.distance, contents, scenery=scenery, **pace)


def _receipt(number: int, name: str) -> str:
    return _system(
        "TriggeredPublisher",
        f'<input type="gz.msgs.Twist" topic="/{name}/cmd_vel"/>'
        f'<output type="gz.msgs.Int32" topic="/receipt">data: {number}</output>',
    )


def write_training(folder: Path, period: float) -> Path:
    """A world that is stepped for each command. Nothing is drawn, and the cars may overlap."""
    step = period / STEPS_IN_A_PERIOD
    truth_rate = 1 / (period - step / 2)  # so that rounding cannot make it a step late
    contents = [
        _car("follower", 0.0, "", truth_rate),
        _car("leader", 10 * CAR_LENGTH, "", truth_rate),
        *(_receipt(*each) for each in enumerate(CARS)),
    ]
    pace = {"step": step, "speed_factor": step * _PAUSED_RATE}
    return _write(folder, _TRAINING_ROAD, contents, scenery="", **pace)
