"""The trainer's link to a world: its reset service, and the parameters of that service's node."""

import json
from typing import Any

from rcl_interfaces.msg import ParameterType
from rcl_interfaces.srv import GetParameters, ListParameters, SetParametersAtomically
from rclpy.node import NodeNameNonExistentError
from std_srvs.srv import Empty, Trigger

from ...base.errors import RunError
from ...base.schema import plain
from ...learning.episode import Episode
from ...learning.starts import START_PARAMETERS, start_of
from ...report.progress import note, warn
from ..wire import GAZEBO
from .calls import FIRST_TRIES, Caller

_RESETS = {"std_srvs/srv/Trigger": Trigger, "std_srvs/srv/Empty": Empty}
_ONLY_OURS = {"mode", "scenario", "publish_clock"}  # parameters that mark our own world
_ONLY_THERE = {"sumo": "sumo/collisions", "gazebo": f"{GAZEBO}/leader/cmd_vel"}  # topics
_NUMBERS = {ParameterType.PARAMETER_INTEGER: round, ParameterType.PARAMETER_DOUBLE: float}
_DISCOVERY = 2.0  # s in which the rest of a node's services show up


class WorldLink:
    def __init__(self, caller: Caller, service: str, wanted: str) -> None:
        """`wanted` is the kind of world that the user has named, if any."""
        self._caller, self._node = caller, caller.node
        service = self._node.resolve_service_name(service)
        caller.await_service(service, lambda: self._owner_of(service))
        self._owner = self._owner_of(service)
        [kind, *_] = self._services_of(*self._owner)[service]
        if kind not in _RESETS:
            raise RunError(f"{service} is a {kind}; a reset must be {' or '.join(_RESETS)}")
        self._reset = caller.client(_RESETS[kind], service)
        self._sent: dict[str, Any] = {}
        self._tries = FIRST_TRIES  # of each request, until the first reset has been answered
        names = self._parameter_names()
        self.is_ours = wanted != "external" and names >= _ONLY_OURS
        if wanted not in ("", "external") and not self.is_ours:
            raise RunError(f"{service} is not our world's; to train there, set world to external")
        if names:
            self._setter = self._client(SetParametersAtomically, "set_parameters_atomically")
        if self.is_ours:
            caller.set(self._setter, {"mode": "lockstep"}, FIRST_TRIES)
            self._casts = {}
        else:
            self._casts = self._casts_of([name for name in START_PARAMETERS if name in names])
            self._say_what_is_set()
        self.name = wanted or (self._which_of_ours() if self.is_ours else "external")

    def _which_of_ours(self) -> str:
        for name, topic in _ONLY_THERE.items():
            if self._node.count_publishers(self._node.resolve_topic_name(topic)):
                return name
        return "builtin"

    @property
    def poses_problems(self) -> bool:
        """Whether an episode can be made to start as a problem says."""
        return self.is_ours or {"gap", "speed", "lead_speed"} <= self._casts.keys()

    def _services_of(self, name: str, namespace: str) -> dict[str, list[str]]:
        try:
            return dict(self._node.get_service_names_and_types_by_node(name, namespace))
        except NodeNameNonExistentError:  # It has just left.
            return {}

    def _owner_of(self, service: str) -> Any:
        nodes = self._node.get_node_names_and_namespaces()
        return next((each for each in nodes if service in self._services_of(*each)), None)

    def _service(self, name: str) -> str:
        node, namespace = self._owner
        return f"{namespace.rstrip('/')}/{node}/{name}"

    def _client(self, kind: Any, name: str) -> Any:
        return self._caller.client(kind, self._service(name))

    def _parameter_names(self) -> set[str]:
        listing = self._service("list_parameters")
        if not self._caller.wait(lambda: listing in self._services_of(*self._owner), _DISCOVERY):
            return set()
        client = self._client(ListParameters, "list_parameters")
        return set(self._caller.call(client, ListParameters.Request(), FIRST_TRIES).result.names)

    def _casts_of(self, names: list[str]) -> dict[str, Any]:
        """A parameter takes only values of the type that it was declared with."""
        if not names:
            return {}
        client = self._client(GetParameters, "get_parameters")
        casts = {}
        for name in names:
            values = self._caller.call(
                client, GetParameters.Request(names=[name]), FIRST_TRIES
            ).values
            if values and values[0].type != ParameterType.PARAMETER_NOT_SET:
                casts[name] = _NUMBERS.get(values[0].type)
            else:
                casts[name] = round if name == "seed" else float
            if casts[name] is None:
                raise RunError(f"the world's parameter '{name}' is not a number")
            if casts[name] is round and name != "seed":
                warn(f"the world's parameter '{name}' is an integer, so its values are rounded")
        return casts

    def _say_what_is_set(self) -> None:
        if missing := [name for name in START_PARAMETERS if name not in self._casts]:
            note(f"{self._owner[0]} has no parameter {', '.join(missing)} for the trainer to set.")

    def pose(self, episode: Episode, scale: float, top_speed: float | None) -> None:
        """Set the parameters that say where the next reset puts the cars."""
        if self.is_ours:
            road = json.dumps(plain(episode.scenario)) if episode.scenario else ""
            values = plain(episode.problem) | {"scenario": road}
            # Nobody else changes these, while an external world may use them as its state.
            changes = {k: v for k, v in values.items() if self._sent.get(k) != v}
            self._sent = values
        else:
            start = start_of(episode, scale, top_speed)
            changes = {name: cast(start[name]) for name, cast in self._casts.items()}
        if changes:
            self._caller.set(self._setter, changes, self._tries)

    def reset(self) -> int | None:
        """Returns the stamp of the episode's first reading, if the world is our own."""
        reply = self.call_the_reset()
        return int(json.loads(reply.message)["start"]) if self.is_ours else None

    def call_the_reset(self) -> Any:
        reply = self._caller.call(self._reset, self._reset.srv_type.Request(), self._tries)
        self._tries = 1
        if not getattr(reply, "success", True):
            raise RunError(f"the world refused to reset: {reply.message or 'success was false'}")
        return reply
