"""Read a text file however it was saved, within a size limit."""

import codecs
from pathlib import Path

from ..base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, most_bytes: int, numbers_only: bool = False) -> str:
    """The text with plain line ends. Faults do not name the file: wrap the call in `inside`.

    With `numbers_only`, letters of an unknown code page are let through as U+FFFD.
    """
    try:
        if path.exists() and not path.is_file():
            raise InputError("not a regular file")
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most_bytes:
        raise InputError(f"larger than the limit of {most_bytes / 2**20:g} MiB")
    return (
        _decode(data, "replace" if numbers_only else "strict")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )


def _decode(data: bytes, errors: str) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:  # UTF-16 without its mark
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding, errors)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(f"line {line}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
