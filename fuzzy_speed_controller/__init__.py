"""A car-following speed controller made of readable, learned fuzzy rules.

`Controller` and `InputError` are the whole Python interface; the subpackages are internal.
"""

from typing import TYPE_CHECKING

from .base.errors import InputError

if TYPE_CHECKING:
    from .api import Controller

__all__ = ["Controller", "InputError"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a program can take over Ctrl-C before numpy is imported.
    if name == "Controller":
        from .api import Controller

        return Controller
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
