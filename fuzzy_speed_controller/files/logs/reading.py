"""Tell what kind of file a log is, and read it."""

import contextlib
import shlex
from dataclasses import replace
from pathlib import Path

from ...base.errors import InputError, inside
from .bag import read_bag
from .damage import MARKS, ZSTD
from .options import TraceOptions, given_options
from .samples import Log
from .table import read_table

_BAGS = (b"#ROSBAG", b"#ROSRECORD V", b"#ROSLOG V", b"\x89MCAP", b"SQLite format 3")
_SAVE = "a spreadsheet; save the sheet as CSV"
_OTHERS = {
    b"\xd0\xcf\x11\xe0": _SAVE,
    b"PK\x03\x04": "a zip archive; unpack it",
    b"\x1f\x8b": "compressed with gzip; unpack it",
    ZSTD: "compressed with zstd; give its bag's folder, or unpack it with unzstd",
    b"\xfd7zXZ": "compressed with xz; unpack it",
    b"\x04\x22\x4d\x18": "compressed with lz4; unpack it",
    b"PAR1": "Parquet; save its times and speeds as CSV",
    b"MATLAB": "a MATLAB file; save its times and speeds as CSV",
    b"%PDF": "a PDF; a log must be a table of text",
}


def _without_metadata(folder: Path) -> str:
    found = sorted(each for each in folder.glob("*") if each.suffix in (*MARKS, ".zstd"))
    if not found:
        return "a folder, but no bag: it has no metadata.yaml"
    first, head = found[0], "the folder has no metadata.yaml"
    if first.suffix == ".zstd":
        return f"{head}; unpack {first} with unzstd, and give that file"
    if first.suffix == ".bag":
        return f"{head}; give a ROS 1 bag as its file, such as {first}"
    return (
        f"{head}, as when a recorder is killed; give {first} itself, "
        f"or rebuild it with: ros2 bag reindex {shlex.quote(str(folder))}"
    )


def is_a_bag(path: Path) -> bool:
    """A damaged one counts: opening it says what is wrong."""
    if path.is_dir():
        if not (path / "metadata.yaml").is_file():
            raise InputError(_without_metadata(path))
        return True
    start, named = b"", False
    with contextlib.suppress(OSError, ValueError):  # the reader of text says why
        if path.is_file():
            named = path.suffix in MARKS
            with path.open("rb") as file:
                start = file.read(4096)
    for mark, what in _OTHERS.items():
        if start.startswith(mark):
            sheet = any(word in start for word in (b"xl/", b"[Content_Types]", b"opendocument"))
            raise InputError(f"this is {_SAVE if sheet else what}")
    no_table = len(start) < 16 or b"\0" in start or start.startswith(b"version https://git-lfs")
    return start.startswith(_BAGS) or (named and no_table)


def read_log(path: Path, options: TraceOptions) -> Log:
    path = path.parent if path.name == "metadata.yaml" else path
    with inside(path):
        bag = is_a_bag(path)
        log = read_bag(path, options) if bag else read_table(path, options)
    unused = ("time_column", "time_unit", "vehicle") if bag else ("topic",)
    warnings = [
        f"{name} is ignored: this is {'a' if bag else 'no'} bag"
        for name in unused
        if name in given_options(options)
    ]
    return replace(log, warnings=(*log.warnings, *warnings))
