"""Units, in the many ways that logs spell them."""

import re
import unicodedata

from ...world.units import KMH

SPEED_UNITS = {"m/s": 1.0, "km/h": KMH, "mph": 0.44704, "ft/s": 0.3048, "knots": 1852 / 3600}
TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0}
_PER_SECOND = r"( ?/ ?|[ _]per[ _])(s|secs?|second)"
_PER_HOUR = r"( ?/ ?|[ _]per[ _])(h|hr|hour)"
_SPELLINGS = {
    "km/h": rf"(km|kilomet(er|re)s?){_PER_HOUR}|kmh|km_h|kph|kmph|km h-1",
    "m/s": rf"(m|met(er|re)s?){_PER_SECOND}|mps|m_s|m s-1|ms-1",
    "mph": rf"(mi|miles?){_PER_HOUR}|mph",
    "ft/s": rf"(ft|feet|foot){_PER_SECOND}|ft_s",
    "knots": "knots?|kts?|kn",
    "s": "s|secs?|seconds?",
    "ms": "ms|msecs?|millis|milliseconds?",
    "us": "us|\N{GREEK SMALL LETTER MU}s|usecs?|micros|microseconds?",
    "ns": "ns|nsecs?|nanos|nanoseconds?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
}
ANY_UNIT = "|".join(_SPELLINGS.values())


def plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().lower()


def unit_named(word: str, among: dict[str, float]) -> str | None:
    word = plain(word).strip("[]() -")
    return next((unit for unit in among if re.fullmatch(_SPELLINGS[unit], word)), None)


def split_title(title: str, among: dict[str, float]) -> tuple[str, str | None]:
    """A column's title without its unit, and that unit."""
    # Words run together, as in speedKmh, come apart first.
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title))
    for unit in among:
        words = _SPELLINGS[unit]
        ending = rf"(?<![\s_\[(/,-])[\s_\[(/,-]+(in )?({words})[\])\s]*$"
        if found := re.search(rf"[\[(]\s*({words})\s*[\])]|{ending}", text):
            return f"{text[: found.start()]} {text[found.end() :]}".strip(), unit
    return text, None
