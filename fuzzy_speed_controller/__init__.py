"""A car-following speed controller made of readable, learned fuzzy rules.

`Controller`, `Obstacle` and `InputError` are the whole Python interface; the rest is internal.
"""

from typing import TYPE_CHECKING

from .base.errors import InputError

if TYPE_CHECKING:
    from .api import Controller
    from .control.obstacles import Obstacle

__all__ = ["Controller", "InputError", "Obstacle"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a program can take over Ctrl-C before numpy is imported.
    if name in ("Controller", "Obstacle"):
        from . import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
