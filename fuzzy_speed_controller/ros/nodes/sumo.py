"""sumo_node: world_node's name, topics, service and parameters, with Eclipse SUMO behind them."""

from std_msgs.msg import Int32

from ...base import extras
from ...base.errors import inside
from ...world.observation import World
from ...world.paper import as_scenario
from ...world.scenario import Scenario
from .. import qos
from ..settings import WorldSettings
from .world import WorldNode


class SumoNode(WorldNode):
    def __init__(self) -> None:
        extras.require("libsumo", "start sumo_node")
        super().__init__()
        self._collisions = self.create_publisher(Int32, "sumo/collisions", qos.LATCHED)
        self.every(0.5, lambda: self._collisions.publish(Int32(data=self._sumo.collisions)))

    def scenario_of(self, settings: WorldSettings) -> Scenario | None:
        if scenario := super().scenario_of(settings):
            with inside("scenario"):
                scenario.check_for_sumo()
        return scenario

    def new_world(self, scenario: Scenario | None) -> World:
        from ...world.sumo import SumoWorld

        self._sumo = SumoWorld(scenario or as_scenario(self.settings), ballistic=bool(scenario))
        return self._sumo
