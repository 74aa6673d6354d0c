"""The rviz and rqt programs that `rviz:=true` and `plot:=true` open. This module needs no ROS."""

import atexit
import sys
import tempfile
from pathlib import Path

import yaml

from ...files.shipped import config_folder
from ...inputs.settings import ControllerSettings
from ..launching.bringup import Given, namespace_of, switch


def _copy(path: Path, text: str) -> Path:
    """`path`, or a file that lasts as long as this process if `text` differs from it."""
    if text == path.read_text():
        return path
    with tempfile.NamedTemporaryFile("w", suffix=path.suffix, delete=False) as copy:
        copy.write(text)
    atexit.register(Path(copy.name).unlink, missing_ok=True)
    return Path(copy.name)


def _rviz_file(path: Path, settings: ControllerSettings) -> Path:
    """The camera looks along the road, so any gap is in view. Only its distance needs fitting."""
    config = yaml.safe_load(path.read_text())
    manager = config["Visualization Manager"]
    manager["Global Options"]["Fixed Frame"], view = settings.frame_id, manager["Views"]["Current"]
    view["Distance"] *= settings.scale
    view["Focal Point"] = {axis: at * settings.scale for axis, at in view["Focal Point"].items()}
    return _copy(path, yaml.safe_dump(config))


def viewers(
    given: Given, controller: ControllerSettings, namespace: str | None = None
) -> list[tuple[str, list[str]]]:
    """The ROS package that each needs, and its command. `namespace` wins over the given one."""
    folder, wanted = config_folder() / "views", []
    if switch(given, "rviz"):
        path = _rviz_file(folder / "follow.rviz", controller)
        wanted.append(("rviz2", ["rviz2", "-d", str(path)]))
    if switch(given, "plot"):
        path = folder / f"{'train' if controller.episode else 'follow'}.perspective"
        prefix = f"/{namespace or namespace_of(given)}".rstrip("/")
        # rqt_plot takes absolute names only.
        path = _copy(path, path.read_text().replace("'/", f"'{prefix}/"))
        rqt = [sys.executable, "-m", f"{__package__}.rqt"]
        wanted.append(("rqt_gui", [*rqt, "--perspective-file", str(path)]))
    return wanted
