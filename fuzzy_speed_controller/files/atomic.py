"""Writes that leave either the old file or the new one, whole."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

from ..base.errors import InputError, RunError


def write_atomically(path: Path, content: str | bytes) -> None:
    draft = path.with_name(f".{path.name}.tmp")
    try:
        with draft.open("wb") as file:
            with contextlib.suppress(FileNotFoundError):
                _copy_the_access(path, draft)
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise RunError(f"{path}: cannot be written: {error.strerror}") from None


def _copy_the_access(old: Path, new: Path) -> None:
    """A private file stays private, and stays its owner's if root rewrites it."""
    before = old.stat()
    with contextlib.suppress(PermissionError):
        os.chown(new, before.st_uid, before.st_gid)
    with contextlib.suppress(PermissionError):  # Some file systems have no modes.
        shutil.copymode(old, new)


def ensure_writable(folder: Path) -> None:
    """Create the folder, and find out now rather than after the work if it takes no files."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"?")
    except OSError as error:
        raise InputError(f"{folder}: cannot write to this folder: {error.strerror}") from None
