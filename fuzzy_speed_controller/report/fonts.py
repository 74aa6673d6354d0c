"""Fonts for users' own words, in whatever script. Importing this needs matplotlib."""

import contextlib
import functools

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from .progress import warn

_USUAL = "DejaVu Sans"  # it comes with matplotlib


@functools.cache
def _family_with(character: str) -> str | None:
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name != _USUAL):
        with contextlib.suppress(OSError, RuntimeError):
            # The last resort has only boxes.
            if "Last Resort" not in font.name and FT2Font(font.fname).get_char_index(
                ord(character)
            ):
                return font.name
    warn(f"no installed font has '{character}', so pictures show its code; try Noto's fonts")
    return None


def drawable(text: str) -> str:
    return "".join(c if c.isascii() or _family_with(c) else f"<U+{ord(c):04X}>" for c in text)


def fit_fonts(figure: Figure) -> None:
    for text in figure.findobj(Text):
        assert isinstance(text, Text)
        families = {_family_with(c) or _USUAL for c in text.get_text() if not c.isascii()}
        if families - {_USUAL}:
            text.set_fontfamily([_USUAL, *sorted(families - {_USUAL})])
