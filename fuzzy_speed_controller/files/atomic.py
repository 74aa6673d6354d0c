"""Writes that leave either the old file or the new one, whole."""

import contextlib
import os
import tempfile
from pathlib import Path

from ..base.errors import InputError, RunError


def write_atomically(path: Path, content: str | bytes) -> None:
    draft = path.with_name(f".{path.name}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise RunError(f"{path}: cannot be written: {error.strerror}") from None


def ensure_writable(folder: Path) -> None:
    """Create the folder, and find out now rather than after the work if it takes no files."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"?")
    except OSError as error:
        raise InputError(f"{folder}: cannot write to this folder: {error.strerror}") from None
