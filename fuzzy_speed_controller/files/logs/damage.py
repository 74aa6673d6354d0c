"""Say what is wrong with a bag's files, and how to save what is left."""

import os
import re
import shlex
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import yaml

from ...base.errors import InputError

MARKS = {".bag": b"#ROSBAG V2.0\n", ".mcap": b"\x89MCAP0\r\n", ".db3": b"SQLite format 3\0"}
ZSTD = b"\x28\xb5\x2f\xfd"
_CUT = "it is cut short, as when a recorder is killed or a copy is unfinished"


def unreadable(cause: str) -> InputError:
    return InputError(f"not readable as a bag: {cause}")


@contextmanager
def reading(cause: str, advice: str = "") -> Iterator[None]:
    """`cause` is what a failure in the block shows, unless the library knows better."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each storage, compression and codec has errors of its own
        words = " ".join(str(error).split()).rstrip(".")
        words = "".join(each if each.isprintable() else "?" for each in words[:300])
        if words.startswith(("Could not load YAML", "A metadata key", "Invalid bag metadata")):
            cause = "its metadata.yaml is damaged"
        elif (isinstance(error, OSError) and error.filename) or "not supported" in words:
            raise unreadable(words) from None
        if words == "Profile is not ros2":
            raise unreadable("an MCAP file, but its profile is not ros2") from None
        raise unreadable(f"{cause} ({words or type(error).__name__}){advice}") from None


def listed_files(folder: Path) -> list[Path]:
    data = (metadata := folder / "metadata.yaml").read_bytes()
    it_is, instead = "its metadata.yaml is", "give a data file of the folder itself"
    if not data.strip():
        raise unreadable(f"{it_is} empty; {instead}")
    try:
        text = data.decode()
    except UnicodeDecodeError:
        raise unreadable(f"{it_is} not UTF-8 text; save it as that, or {instead}") from None
    with reading(f"{it_is} not in this locale's encoding", "; set PYTHONUTF8=1"):
        metadata.read_text()  # as rosbags does
    with suppress(yaml.YAMLError, LookupError, TypeError, ValueError):  # rosbags says what is wrong
        names = yaml.safe_load(text)["rosbag2_bagfile_information"]["relative_file_paths"]
        if isinstance(names, list):
            return [folder / Path(name).name for name in names]
    return []


def fault_of(file: Path, alone: bool) -> str:
    """What the two ends of a data file show to be wrong with it, if anything."""
    if not file.exists():
        return "metadata.yaml lists this file, but it is missing"
    with file.open("rb") as stream:
        start, size = stream.read(4096), stream.seek(0, os.SEEK_END)
        stream.seek(max(size - 8, 0))
        end = stream.read()
    name = shlex.quote(str(file))
    if not size:
        return "the file is empty"
    if start.startswith(b"version https://git-lfs"):
        return "it is only a pointer of Git LFS; fetch the file with: git lfs pull"
    if old := re.match(rb"#ROS[A-Z]+ V(1\.\d)\n", start):
        return _fault_of_old_format(old[1].decode(), _index_position(start), size, name)
    if start.startswith(ZSTD):
        return ""
    suffix = next((key for key, mark in MARKS.items() if start.startswith(mark[:size])), None)
    if suffix is None:
        return "its first bytes are not a bag's: they are damaged, or it is another kind of file"
    if size < 100:
        return f"{_CUT}, and holds no messages"
    if suffix == ".mcap" and end != MARKS[suffix]:
        return (
            "its end is missing or damaged, as when a recorder is killed or a copy is unfinished; "
            f"save the rest with: mcap recover {name} -o whole.mcap"
        )
    if suffix == ".bag" and (index := _index_position(start)) is not None and not 0 < index <= size:
        cause = _CUT if index else "it has no index, as when its recorder is killed"
        return f"{cause}; save the rest with: rosbag reindex {name}"
    if alone and file.suffix != suffix:
        return f"its kind is told by its name; rename it to end in {suffix}"
    return _fault_of_database(file, start, size) if suffix == ".db3" else ""


def _index_position(start: bytes) -> int | None:
    """From the header of a ROS 1 bag. It is 0 until the bag is closed."""
    _, found, rest = start[:256].partition(b"index_pos=")
    return int.from_bytes(rest[:8], "little") if found else None


def _fault_of_old_format(version: str, index: int | None, size: int, name: str) -> str:
    """Noetic's `rosbag fix` and `filter` fail on an indexed 1.2, and `decrypt` on any other."""
    cause = f"it is a ROS 1 bag of format {version}, and only 2.0 is read"
    if version != "1.2":
        return cause
    if index is None:
        return f"{cause}; convert it with: rosbag reindex {name}"
    if 0 < index < size:
        return f"{cause}; convert it with: rosbag decrypt {name} (though it is not encrypted)"
    return f"{cause}; it has lost its index too, so convert it with the script in docs/files.md"


def _fault_of_database(file: Path, start: bytes, size: int) -> str:
    """rosbags would pass over SQLite's log, and take the rest of a cut page for zeros."""
    name, log = shlex.quote(str(file)), file.with_name(f"{file.name}-wal")
    if log.is_file() and log.stat().st_size:
        return (
            f"it was not closed, and a part of it is still in {log.name}; once the recorder has "
            f"ended, merge them with: sqlite3 {name} 'PRAGMA wal_checkpoint(TRUNCATE)'"
        )
    page, changes, pages, counted_at = struct.unpack_from(">16xH6xII60xI", start)
    whole = pages * (65536 if page == 1 else page)
    if changes == counted_at and size < whole:
        return (
            f"{_CUT} ({size} of {whole} bytes); "
            f"save the rest with: sqlite3 {name} 'PRAGMA writable_schema=ON' '.clone whole.db3'"
        )
    if {"#", "?"} & set(str(file)):  # rosbags makes a URI of it
        return "a database cannot be opened with a # or ? in its path; rename it"
    return ""
