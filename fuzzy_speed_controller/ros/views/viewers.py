"""The rviz and rqt programs that `rviz:=true` and `plot:=true` open. This module needs no ROS."""

import atexit
import sys
import tempfile
from pathlib import Path

from ...files.shipped import config_folder
from ..launching.bringup import Given, namespace_of, switch


def viewers(given: Given) -> list[tuple[str, list[str]]]:
    """The ROS package that each needs, and its command."""
    folder, wanted = config_folder() / "views", []
    if switch(given, "rviz"):
        wanted.append(("rviz2", ["rviz2", "-d", str(folder / "follow.rviz")]))
    if switch(given, "plot"):
        path = folder / "follow.perspective"
        if namespace := namespace_of(given):  # rqt_plot takes absolute names only
            text = path.read_text().replace("'/plot/", f"'/{namespace}/plot/")
            with tempfile.NamedTemporaryFile("w", suffix=".perspective", delete=False) as copy:
                copy.write(text)
            path = Path(copy.name)
            atexit.register(path.unlink, missing_ok=True)
        rqt = [sys.executable, "-m", f"{__package__}.rqt"]
        wanted.append(("rqt_gui", [*rqt, "--perspective-file", str(path)]))
    return wanted
