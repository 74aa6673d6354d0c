"""leader_node: plays a scenario in Gazebo in real time, and judges the drive by the true poses."""

import json
import time
from typing import Any

from sensor_msgs.msg import LaserScan
from std_msgs.msg import Int32
from std_srvs.srv import SetBool

from ...base import interrupts
from ...base.errors import RunError
from ...files.scenario_file import scenario_from_parameter
from ...gazebo.playing import Playing
from ...gazebo.script import Script
from .. import qos, wire
from ..settings import LeaderSettings
from .gazebo_cars import GazeboCars
from .runtime import SettingsNode

STARTUP_TIMEOUT = 90.0  # s of wall time, as Gazebo may first have to compile its shaders


class LeaderNode(SettingsNode[LeaderSettings]):
    def __init__(self) -> None:
        super().__init__("leader_node", LeaderSettings())
        scenario, _ = scenario_from_parameter(self.settings.scenario, self.settings, "")
        assert scenario
        self._script = Script(scenario)
        self._cars = GazeboCars(self, self._on_truth, our_topic="cmd_vel")
        self._places = self.create_publisher(Int32, f"{wire.GAZEBO}/place", qos.SPEAK)
        self._enable = self.create_client(SetBool, "controller_node/enable")
        self._scans = self.create_subscription(LaserScan, "scan", self._on_scan, qos.LISTEN)
        self._sees = False
        self._moved_off_at: float | None = None  # s of Gazebo's clock
        self._playing: Playing | None = None
        self._began_at = time.monotonic()

    def _on_scan(self, _message: Any) -> None:
        self._sees = True

    def _missing(self) -> list[str]:
        parts = {
            "Gazebo's poses": self._cars.time >= 0,
            "its lidar": self._sees,
            "the bridge": self._cars.are_listening and self._places.get_subscription_count(),
            "the controller": self._enable.service_is_ready(),
        }
        return [name for name, is_there in parts.items() if not is_there]

    def spin_once(self) -> None:
        super().spin_once()
        if self._moved_off_at is None and time.monotonic() - self._began_at > STARTUP_TIMEOUT:
            missing = " and ".join(self._missing())
            raise RunError(f"still waiting for {missing} after {STARTUP_TIMEOUT:g} s")

    def _on_truth(self) -> None:
        now = self._cars.time
        if self._playing:
            with self.failing_plainly():
                self._play(self._playing, now)
        elif self._moved_off_at is not None:
            self._run_up(now - self._moved_off_at)
        elif not self._missing():
            self.destroy_subscription(self._scans)
            self.get_logger().info("bringing both cars up to speed")
            self._moved_off_at = now

    def _run_up(self, elapsed: float) -> None:
        speed, lead_speed = self._script.run_up_speeds(elapsed)
        self._cars.command("follower", speed)
        self._cars.command("leader", lead_speed)
        if elapsed >= self._script.run_up_time:
            self.get_logger().info(f"playing {self._script.scenario.about or 'the scenario'}")
            self._playing, self._began_at = Playing(self._script, self._cars.time), time.monotonic()
            self._play(self._playing, self._cars.time)

    def _play(self, playing: Playing, now: float) -> None:
        cue = playing.step(now, self._cars.truth)
        self._cars.command("leader", cue.lead_speed)
        if cue.placing:
            self._places.publish(Int32(data=cue.placing))
        if cue.hands_over:
            self._enable.call_async(SetBool.Request(data=True))
        self.done = playing.is_over

    def run(self) -> int:
        super().run()
        interrupts.check()
        assert self._playing
        verdict = self._playing.verdict(time.monotonic() - self._began_at)
        print(json.dumps(verdict._asdict()) if self.settings.json else verdict.text, flush=True)
        return int(verdict.collision)
