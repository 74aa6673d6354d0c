"""Run episodes on a world and the controller node.

For each episode: set the world's start, reset it, and ask the controller to play. The controller
hands back the whole record at the end, so the trainer is not woken at each step.
"""

import contextlib
import json
import math
import time
from typing import Any

import numpy as np
from rcl_interfaces.srv import SetParametersAtomically
from std_msgs.msg import String

from ...base.errors import RunError
from ...base.interrupts import Interrupted
from ...base.schema import plain
from ...control.weights import Weights
from ...driving.player import EpisodeRequest
from ...files.weights_file import to_document
from ...learning.episode import Episode, Record
from ...learning.starts import start_of
from ...report.progress import note, warn
from .. import qos, wire
from ..settings import WAIT
from .calls import FIRST_TRIES, PATIENCE, Caller
from .world_link import WorldLink

_START_TOLERANCE = 10.0  # m at full size that a free world may move on before the first reading
_WRONG_STARTS = 6  # in a row, which are no hiccup
_DISCOVERY = 1.0  # s for the controller to hear the world, and to report that
# An episode is played again if a free-running world drove for longer than this without us.
# On the paper's task, one command that is held for a second too long can end in a collision.
_MOST_LATENESS = 0.9  # simulated s
_TRIES = 4  # at an episode that is spoilt
_LISTENING = 0.2  # s more, in which it can tell whether the world runs freely


class RosEngine:
    def __init__(self, caller: Caller, reset_service: str, wanted_world: str) -> None:
        """It waits for the world and the controller."""
        self._caller, self._node = caller, caller.node
        self._node.create_subscription(String, wire.EPISODE_REPORT, self._on_report, qos.SPEAK)
        self._handed: Weights | None = None
        self._report: wire.Report | None = None
        self._heard_at = 0.0
        self._wrong_starts = 0
        self._quickest_start = math.inf  # s of wall time from a reset to the episode's beginning
        self._has_said_late = False
        self.world = WorldLink(caller, reset_service, wanted_world)
        self._controller = caller.client(
            SetParametersAtomically, "controller_node/set_parameters_atomically"
        )
        caller.set(self._controller, {"episode": WAIT}, FIRST_TRIES)
        self._refuse_rivals()
        if not self.world.is_ours:
            self._await_discovery()

    def _await_discovery(self) -> None:
        """A free world would run on unheard. One that waits may speak only after a reset."""
        if not self._caller.wait(lambda: self._report, PATIENCE):
            raise RunError(f"controller_node has sent no report in {PATIENCE:g} s")
        for _ in range(FIRST_TRIES):
            if self._caller.wait(lambda: self._report and not self._report.fault, _DISCOVERY):
                break
            self.world.call_the_reset()
        self._caller.wait(lambda: False, _LISTENING)

    def _refuse_rivals(self) -> None:
        node = self._node
        if (
            node.get_node_names_and_namespaces().count(("controller_node", node.get_namespace()))
            > 1
        ):
            raise RunError("another controller_node runs here; end it, or use another namespace")
        for topic in ("distance", "cmd_accel") if self.world.is_ours else ():
            if node.count_publishers(node.resolve_topic_name(topic)) > 1:
                raise RunError(f"several nodes publish '{topic}'; train in a namespace of your own")

    def __call__(self, weights: Weights, episode: Episode) -> Record:
        """An episode in which a busy machine let the world run away from us is played again."""
        tries = [self._play(weights, episode)]
        while tries[-1][0] > _MOST_LATENESS and len(tries) < _TRIES:
            tries.append(self._play(weights, episode))
        lateness, record = tries[-1]
        if lateness > _MOST_LATENESS:
            # Lateness counts per step, or the try that a late command cut short would look best.
            lateness, record = min(tries, key=lambda each: each[0] / max(each[1].steps, 1))
        if lateness > _MOST_LATENESS and not self._has_said_late:
            self._has_said_late = True
            note(
                f"In {_TRIES} tries at an episode, the controller fell behind the world, by "
                f"{lateness:.1f} simulated seconds in the one that is kept. If the result is poor, "
                "slow the world down."
            )
        if self.world.poses_problems and not (self.world.is_ours or episode.scenario):
            self._check_the_start(record, start_of(episode)["gap"])
        return record

    def _play(self, weights: Weights, episode: Episode) -> tuple[float, Record]:
        """The simulated seconds by which the controller was late, and the record."""
        report = self._report
        vehicle = (report.scale, report.top_speed) if report else (1.0, None)
        theta = tuple(weights.policy.theta.tolist())
        parameters = {}
        if self._handed is None or not weights.differs_only_in_theta(self._handed):
            parameters["weights"] = json.dumps(to_document(weights))
        tells_collisions = not self.world.is_ours and bool(
            self._node.count_publishers(self._node.resolve_topic_name(wire.COLLISION))
        )
        self.world.pose(episode, *vehicle)
        reset_at = time.monotonic()
        request = EpisodeRequest(
            time.time_ns(), episode, theta, self.world.reset(), tells_collisions
        )
        self._caller.set(self._controller, parameters | {"episode": json.dumps(plain(request))})
        starting, self._handed = time.monotonic() - reset_at, weights
        self._quickest_start = min(self._quickest_start, starting)
        table = self._await_table(request.number)
        assert self._report
        late_start = (starting - self._quickest_start) * self._report.pace
        return late_start + self._report.backlog, Record(np.array(table), weights.period)

    def let_go(self) -> None:
        """Have the controller stop the vehicle, if it still answers."""
        if not self.world.is_ours and time.monotonic() - self._heard_at < PATIENCE:
            with contextlib.suppress(RunError, Interrupted):
                self._caller.set(self._controller, {"episode": WAIT})

    def _check_the_start(self, record: Record, gap: float) -> None:
        if self._wrong_starts == _WRONG_STARTS:  # It has been said.
            return
        is_wrong = abs(record.gap[0] - gap) > _START_TOLERANCE
        self._wrong_starts = self._wrong_starts + 1 if is_wrong else 0
        if self._wrong_starts == _WRONG_STARTS:
            warn(
                f"an episode began at a gap of {record.gap[0]:.3g} m and not {gap:.3g} m, at full "
                "size; check that the reset uses the parameter gap, and check gap.offset"
            )

    def _state(self, number: int) -> tuple[int, list[list[float]] | None]:
        report = self._report
        return (report.readings, report.table) if report and report.number == number else (0, None)

    def _await_table(self, number: int) -> list[list[float]]:
        while (before := self._state(number))[1] is None:
            if not self._caller.wait(lambda known=before: self._state(number) != known, PATIENCE):  # type: ignore[misc]
                raise RunError(f"no step for {PATIENCE:g} s: {self._why_no_step()}")
        return before[1]

    def _why_no_step(self) -> str:
        if self._report is None or time.monotonic() - self._heard_at > PATIENCE / 2:
            return "controller_node has stopped answering"
        if self._report.fault and not self.world.is_ours:
            return self._report.fault
        return "the world has stopped, or its messages do not get through"

    def _on_report(self, message: Any) -> None:
        self._report, self._heard_at = wire.Report(**json.loads(message.data)), time.monotonic()
