"""A scenario as Gazebo plays it in real time: a run-up, and then the places that the cars take.

Gazebo cannot give a car a speed, so both start at rest and reach theirs by their wheels. It can
move a car and keep its speed. That puts the two at the scenario's gap, and stands in for another
leader that cuts in or is revealed.
"""

import math
from typing import NamedTuple

from ..world.leader import LeadCar
from ..world.road import RoadWorld
from ..world.scenario import Scenario
from ..world.sensor import SensorSettings

CAR_LENGTH = 4.5  # m
RUN_UP_ACCELERATION = 6.0  # m/s^2 of the faster car
SETTLING_TIME = 0.5  # s at the starting speeds before the scenario begins
LIDAR_NOISE = 0.01  # m, unless the scenario's sensor has more


class Placing(NamedTuple):
    time: float  # s into the scenario
    position: float  # m along the road, of our car. It is about where the car is by then.
    gap: float  # m; inf takes the leader off the road


class Script:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.start = gap, speed, lead_speed = RoadWorld(scenario).truth()
        self._ramp_time = max(speed, lead_speed) / RUN_UP_ACCELERATION
        self.run_up_time = self._ramp_time + SETTLING_TIME
        time_at_speed = self._ramp_time / 2 + SETTLING_TIME
        closing = max(speed - lead_speed, 0.0) * time_at_speed
        self.gap_at_rest = gap + closing
        self.placings = [Placing(0.0, speed * time_at_speed, gap)]
        self.distance = self._follow_the_leader(speed * time_at_speed)

    def _follow_the_leader(self, position: float) -> float:
        """Add a placing for each new leader. Returns how far either car can get."""
        scenario = self.scenario
        leader, alone = LeadCar(scenario.leader, scenario.dt), self.start.gap == math.inf
        leader.swap(0.0)
        for step in range(1, scenario.steps + 1):
            time = step * scenario.dt
            covered = leader.advance(time)
            position += scenario.set_speed * scenario.dt if alone else covered
            if gap := leader.swap(time):
                alone = gap == math.inf
                self.placings.append(Placing(time, position, gap))
        return position + sum(each.gap for each in self.placings if each.gap < math.inf)

    def run_up_speeds(self, time: float) -> tuple[float, float]:
        """Ours and the leader's, at a time since they moved off."""
        share = min(time / self._ramp_time, 1.0) if self._ramp_time else 1.0
        return self.start.speed * share, self.start.lead_speed * share

    @property
    def lidar_noise(self) -> float:
        return max(self.scenario.sensor.gap_noise, LIDAR_NOISE)

    def left_out(self) -> list[str]:
        """What the scenario asks for, and Gazebo's world does not have."""
        scenario, sensor = self.scenario, self.scenario.sensor
        usual = Scenario()
        noise_alone = SensorSettings(gap_noise=sensor.gap_noise, lead_speed=sensor.lead_speed)
        parts = {
            "further followers": scenario.followers > 1,
            "a grade": scenario.grade != usual.grade,
            "a car of its own": scenario.car != usual.car,
            "sensor faults other than noise": sensor != noise_alone,
        }
        return [name for name, is_asked_for in parts.items() if is_asked_for]
