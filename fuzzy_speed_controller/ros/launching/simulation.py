"""The Gazebo and the bridge that a plan needs beside its nodes. This module needs no ROS."""

import atexit
import os
import secrets
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...base.errors import InputError
from ...files.shipped import config_folder
from ...gazebo import installation, scene
from ...gazebo.script import Script
from .. import main, wire


class Program(NamedTuple):
    name: str
    words: list[str]
    environment: dict[str, str]  # besides our own


@dataclass(frozen=True)
class Simulation:
    world_file: Path
    is_stepped: bool  # It is paused between a training's commands.
    gui: bool = False

    def gazebo_arguments(self) -> list[str]:
        """For `gz sim`."""
        words = [] if self.gui else ["-s", "--headless-rendering"]
        return [*words, *([] if self.is_stepped else ["-r"]), "-v", "1", str(self.world_file)]

    def bridge_arguments(self, namespace: str, with_services: bool = True) -> list[str]:
        """For ros_gz_bridge's parameter_bridge. Older ones read no services from the file."""
        path = (
            config_folder() / "gazebo" / f"{'training' if self.is_stepped else 'drive'}_bridge.yaml"
        )
        words = ["--ros-args", "-r", f"__ns:=/{namespace}", "-p", f"config_file:={path}"]
        if self.is_stepped and with_services:
            control = f"{scene.CONTROL_SERVICE}@ros_gz_interfaces/srv/ControlWorld"
            words = [control, *words, "-r", f"{scene.CONTROL_SERVICE}:={wire.GAZEBO}/control"]
        return [*words, "--log-level", "warn"]

    def programs(self, namespace: str) -> list[Program]:
        """For starting them without ros2 launch."""
        program, environment = installation.server()
        if real := installation.real_bridge():
            bridge = [str(real), *self.bridge_arguments(namespace)]
        else:
            relay = [sys.executable, "-m", main.__name__, "relay_node"]
            bridge = [*relay, *self.bridge_arguments(namespace, with_services=False)]
        gazebo = [program, "sim", *self.gazebo_arguments()]
        return [Program("Gazebo", gazebo, environment), Program("the bridge", bridge, {})]


def _new_folder() -> Path:
    """It lasts as long as this process."""
    installation.require()
    folder = Path(tempfile.mkdtemp(prefix="fuzzy-speed-gazebo-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def for_a_drive(script: Script, gui: bool, camera: bool) -> Simulation:
    if gui and sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        raise InputError("gui: there is no display to open Gazebo's window on")
    return Simulation(scene.write_drive(_new_folder(), script, camera), False, gui)


def for_a_training(period: float) -> Simulation:
    return Simulation(scene.write_training(_new_folder(), period), is_stepped=True)


def keep_to_itself() -> None:
    """Set what children inherit, so that this Gazebo stays on loopback and hears no other."""
    os.environ.setdefault("GZ_IP", "127.0.0.1")
    os.environ.setdefault("GZ_PARTITION", f"fuzzy-speed-{secrets.token_hex(4)}")
