"""A sprung car on a hilly road in MuJoCo, another car ahead, and rays to see it with. No ROS."""

import math
from typing import NamedTuple

import mujoco
import numpy as np

MASS = 1500.0  # kg in all
WHEEL = 0.33  # m of radius
FRONT = 2.3  # m from the middle of either car to its ends
RIDE_HEIGHT = 0.55  # m from the road to the car's origin
ACTUATOR_LAG = 0.15  # s
CURVE = 40.0  # m over which the road goes from one grade to the next
_OWN = 1
_WORLD = np.array([1, 1, 0, 0, 0, 0], np.uint8)  # Rays see our own body, but no wheels.


class Sensor(NamedTuple):
    at: tuple[float, float, float]  # m from the car's origin
    directions: np.ndarray  # unit vectors, by row and column
    reach: float  # m


def fan(ups: np.ndarray, lefts: np.ndarray) -> np.ndarray:
    up, left = np.meshgrid(np.radians(ups), np.radians(lefts), indexing="ij")
    return np.stack([np.cos(up) * np.cos(left), np.cos(up) * np.sin(left), np.sin(up)], axis=-1)


def pinhole(width: int, height: int, degrees: float) -> np.ndarray:
    focal = width / 2 / math.tan(math.radians(degrees) / 2)
    up, left = np.mgrid[height / 2 - 0.5 : -height / 2 : -1, width / 2 - 0.5 : -width / 2 : -1]
    rays = np.stack([np.full(up.shape, focal), left, up], axis=-1)
    return rays / np.linalg.norm(rays, axis=-1, keepdims=True)


SENSORS = {
    "lidar": Sensor((0, 0, 1.25), fan(np.linspace(-20, 11, 32), np.arange(-180, 180, 1.0)), 80),
    "scan": Sensor((FRONT + 0.01, 0, 0), fan(np.zeros(1), np.arange(-90, 90.1, 0.5)), 40),
    "camera": Sensor((0.9, 0, 0.85), pinhole(128, 72, 70), 40),
}


class Road:
    """Level, then up at `grade`, level, down, and level again."""

    def __init__(self, foot: float, length: float, grade: float) -> None:
        starts = foot + np.array([0, 1, 2, 3]) * (length + CURVE)
        places = np.ravel([starts, starts + CURVE], order="F")
        grades = [0, grade, grade, 0, 0, -grade, -grade, 0]
        bends = np.concatenate([np.linspace(each, each + CURVE, 6) for each in starts])
        self.x = np.concatenate([[-200], bends, [3000]])
        slopes = np.interp((self.x[1:] + self.x[:-1]) / 2, places, grades)
        self.z = np.append(0, np.cumsum(slopes * np.diff(self.x)))

    def height(self, x: float) -> float:
        return float(np.interp(x, self.x, self.z))

    def slabs(self) -> str:
        geoms = []
        for start, end in zip(self.x + 1j * self.z, (self.x + 1j * self.z)[1:], strict=False):
            along = (end - start) / abs(end - start)
            middle = (start + end) / 2 - 0.5j * along
            geoms.append(
                f'<geom type="box" size="{abs(end - start) / 2} 30 0.5" conaffinity="1" '
                f'pos="{middle.real} 0 {middle.imag}" euler="0 {-np.angle(along)} 0"/>'
            )
        return "\n".join(geoms)


def _shell(group: int) -> str:
    return f"""<geom type="box" size="{FRONT} 0.9 0.35" pos="0 0 0.05" mass="1320" group="{group}"/>
      <geom type="box" size="1.1 0.8 0.25" pos="-0.3 0 0.65" mass="100" group="{group}"/>"""


def _axle(name: str, x: float) -> str:
    """The springs are preloaded to carry the car at its ride height."""
    return f"""<body pos="{x} 0 {WHEEL - RIDE_HEIGHT}">
      <joint type="slide" axis="0 0 1" stiffness="55000" damping="5500" springref="-0.127"/>
      <joint name="{name}" axis="0 1 0" armature="2" solreffriction="0.004 1"/>
      <geom type="sphere" size="{WHEEL}" mass="40" contype="1" friction="1.1" group="2"/></body>"""


class Simulation:
    def __init__(self, road: Road, sensor: Sensor, seed: int) -> None:
        self.road, self.sensor, self._random = road, sensor, np.random.default_rng(seed)
        self.model = mujoco.MjModel.from_xml_string(f"""<mujoco>
          <compiler angle="radian"/>
          <option timestep="0.002" integrator="implicitfast" noslip_iterations="2"/>
          <default><geom contype="0" conaffinity="0"/></default>
          <worldbody>{road.slabs()}
            <body name="leader" mocap="true">{_shell(0)}</body>
            <body name="car" pos="0 0 {RIDE_HEIGHT}">
              <joint type="slide" axis="1 0 0"/><joint type="slide" axis="0 0 1"/>
              <joint axis="0 1 0"/>{_shell(_OWN)}{_axle("front", 1.35)}{_axle("rear", -1.35)}
            </body>
          </worldbody></mujoco>""")
        self.data, self._force = mujoco.MjData(self.model), 0.0
        self._wheels = [self.model.joint(name).dofadr[0] for name in ("front", "rear")]

    @property
    def position(self) -> float:
        return float(self.data.qpos[0])

    @property
    def speed(self) -> float:
        pitch = self.data.qpos[2]
        return float(self.data.qvel[0] * math.cos(pitch) - self.data.qvel[1] * math.sin(pitch))

    def put_leader(self, x: float) -> None:
        rear, front = self.road.height(x - 1.35), self.road.height(x + 1.35)
        half = -math.atan2(front - rear, 2.7) / 2
        self.data.mocap_pos[0] = x, 0, (rear + front) / 2 + RIDE_HEIGHT
        self.data.mocap_quat[0] = math.cos(half), 0, math.sin(half), 0

    def drive(self, acceleration: float, seconds: float) -> None:
        """The engine and the brakes give what that takes on the level."""
        step = self.model.opt.timestep
        for _ in range(round(seconds / step)):
            self._force += (MASS * acceleration - self._force) * step / ACTUATOR_LAG
            torque = self._force * WHEEL / 2
            self.data.qfrc_applied[self._wheels] = max(torque, 0)
            self.model.dof_frictionloss[self._wheels] = max(-torque, 0)
            mujoco.mj_step(self.model, self.data)

    def ranges(self) -> np.ndarray:
        """Along the sensor's directions, with 2 cm of noise; inf where nothing is in reach."""
        mujoco.mj_forward(self.model, self.data)
        car, (at, directions, reach) = self.data.body("car"), self.sensor
        turn = car.xmat.reshape(3, 3)
        rays = (directions.reshape(-1, 3) @ turn.T).ravel()
        found, geoms = np.empty(len(rays) // 3), np.empty(len(rays) // 3, np.int32)
        origin, count = car.xpos + turn @ at, len(found)
        mujoco.mj_multiRay(
            self.model, self.data, origin, rays, _WORLD, 1, -1, geoms, found, None, count, reach
        )
        found = np.where((found > 0) & (found < reach), found, math.inf)
        return (found + self._random.normal(0, 0.02, count)).reshape(directions.shape[:2])
