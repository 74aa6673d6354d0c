"""gazebo_node: world_node's name, topics, service and parameters, with Gazebo behind them."""

from ...base.errors import InputError
from ...gazebo.stepped import SteppedWorld
from ...world.observation import World
from ...world.paper import as_scenario
from ...world.scenario import Scenario
from .gazebo_link import GazeboLink
from .world import WorldNode


class GazeboNode(WorldNode):
    def __init__(self) -> None:
        self._link = GazeboLink()
        super().__init__()

    def new_world(self, scenario: Scenario | None) -> World:
        period = self._link.period
        scenario = scenario or as_scenario(self.settings, period)
        if abs(scenario.dt - period) > 1e-6 or scenario.followers > 1:
            raise InputError(f"scenario: this Gazebo has one follower, and steps of {period:g} s")
        return SteppedWorld(scenario, self._link)

    def close(self) -> None:
        self._link.close()
        super().close()
