"""Find the files under config/, in a checkout and in a pip or colcon installation alike."""

import functools
import os
from pathlib import Path
from xml.etree import ElementTree

from ..base.errors import InputError, RunError

PACKAGE = "fuzzy_speed_controller"


@functools.cache
def config_folder() -> Path:
    root = Path(__file__).resolve().parents[2]
    if (root / "resource" / PACKAGE).is_file():
        return root / "config"
    for prefix in (root, *root.parents):
        if (folder := prefix / "share" / PACKAGE / "config").is_dir():
            return folder
    raise RunError(f"share/{PACKAGE}/config is missing above {root}; install the package again")


def version() -> str:
    return ElementTree.parse(config_folder().parent / "package.xml").findtext("version", "")


def names(kind: str) -> list[str]:
    return sorted(path.stem for path in (config_folder() / kind).glob("*.yaml"))


def locate(kind: str, source: str | Path) -> Path:
    """The file for a shipped name in config/`kind`, or else `source` as a path."""
    path = Path(os.path.expanduser(source))
    if isinstance(source, str):
        name = source if os.path.exists(path) else source.lower()
        if name in names(kind):
            return config_folder() / kind / f"{name}.yaml"
    if not os.path.exists(path):
        shipped = ", ".join(names(kind)) or "none"
        raise InputError(f"{source}: no such file, and not a shipped name ({kind}: {shipped})")
    return path
