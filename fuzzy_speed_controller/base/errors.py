"""The failures that reach a user as a message and not as a traceback."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_MOST_FAULTS = 12


class InputError(ValueError):
    """A file, flag or parameter is wrong. Each fault names its place and its cause."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        hidden = len(self.faults) - _MOST_FAULTS
        more = [f"and {hidden} more faults"] if hidden > 0 else []
        return "\n".join([*self.faults[:_MOST_FAULTS], *more])


class RunError(RuntimeError):
    """The input was fine, but the work could not be finished."""


@contextmanager
def inside(place: object) -> Iterator[None]:
    """Put a file name or a key in front of every fault raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {fault}" for fault in error.faults)) from None


def refuse(faults: Iterable[str]) -> None:
    """Raise all the faults at once, if there are any."""
    if found := list(faults):
        raise InputError(*found)


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """The fault for a misspelt name, with a valid one that is near, or all if they are few."""
    shown, names = str(name)[:60], list(known)
    nearest = difflib.get_close_matches(shown, names, n=1, cutoff=0.65)
    hint = f"; there are {', '.join(names)}" if 0 < len(names) <= _MOST_FAULTS else ""
    return f"unknown {kind} '{shown}'" + (f"; the nearest is '{nearest[0]}'" if nearest else hint)
