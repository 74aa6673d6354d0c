"""Read a text file however it was saved, within a size limit."""

import codecs
import re
from pathlib import Path

from ..base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, most_bytes: int, unread: str | None = None) -> str:
    """The text with plain line ends. Faults do not name the file: wrap the call in `inside`.

    Letters of an unknown code page are let through, as U+FFFD, where they are of no account: after
    a start of the line that the pattern `unread` matches.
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
    encoding = _encoding(data)
    try:
        return _with_plain_ends(data.decode(encoding))
    except UnicodeDecodeError:
        text = _with_plain_ends(data.decode(encoding, "replace"))
    for found in re.finditer("^(.*?)\N{REPLACEMENT CHARACTER}", text, re.MULTILINE):
        if unread is None or not re.match(unread, found[1]):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {line}: not UTF-8 or UTF-16 text; save it as UTF-8")
    return text


def _with_plain_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if b"\0" in data[:2]:  # UTF-16 without its mark
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8-sig"
