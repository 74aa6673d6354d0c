"""Read a text file however it was saved, within a size limit."""

import codecs
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from ..base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PRIVATE = 0xE000  # where Unicode's letters for private use begin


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
    mark, encoding = _encoding(data)
    data = data.removeprefix(mark)
    try:
        return _with_plain_ends(data.decode(encoding))
    except UnicodeDecodeError:
        text = _with_plain_ends(data.decode(encoding, "replace"))
    for found in re.finditer("^(.*?)\N{REPLACEMENT CHARACTER}", text, re.MULTILINE):
        if unread is None or not re.match(unread, found[1]):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {line}: not UTF-8 or UTF-16 text; save it as UTF-8")
    return text


def rewritten(data: bytes, edit: Callable[[str], str]) -> bytes:
    """A file's bytes with its text edited, in the encoding and with the line ends that it had."""
    mark, encoding = _encoding(data)
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError:
        # Bytes of an unknown code page become private letters for a while, which YAML accepts.
        text = "".join(chr(byte if byte < 0x80 else _PRIVATE + byte) for byte in data[len(mark) :])
        encoding = ""
    ends = Counter(re.findall(r"\r\n|\r|\n", text)).most_common(1)
    text = edit(_with_plain_ends(text)).replace("\n", ends[0][0] if ends else "\n")
    if encoding:
        return mark + text.encode(encoding)
    return mark + b"".join(map(_byte_again, text))


def _byte_again(letter: str) -> bytes:
    byte = ord(letter) - _PRIVATE
    return bytes([byte]) if 0 <= byte <= 0xFF else letter.encode()


def _with_plain_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> tuple[bytes, str]:
    """The byte order mark, if there is one, and the encoding of what follows it."""
    if marked := next((each for each in _MARKS if data.startswith(each[0])), None):
        return marked
    if b"\0" in data[:2]:  # UTF-16 without its mark
        return b"", "utf-16-be" if data[0] == 0 else "utf-16-le"
    return b"", "utf-8"
