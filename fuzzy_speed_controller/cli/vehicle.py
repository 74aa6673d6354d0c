"""The vehicle's width and top speed: the flags, the prompts, and the words for what follows."""

import os
import select
import sys
import time
from argparse import ArgumentParser, Namespace
from typing import Any

from ..base import interrupts, schema
from ..base.errors import InputError, inside
from ..control.size import CAR_WIDTH
from ..inputs.settings import ControllerSettings
from ..report.progress import note
from .common import add_setting_flags, given_flags

_NAMES = ("width", "top_speed")
_PATIENCE = 30.0  # s for an answer, after which a script that was started on a terminal goes on
# Each with the parameters that make it needless.
_PROMPTS = {
    "width": ("How wide is the vehicle, in m?", {"width", "gap.corridor"}),
    "top_speed": ("What is its top speed, in m/s?", {"top_speed", "set_speed"}),
}


def add_vehicle_flags(parser: ArgumentParser) -> None:
    add_setting_flags(parser, ControllerSettings(), _NAMES, show_defaults=False)


def vehicle_changes(arguments: Namespace, known: set[str]) -> dict[str, float]:
    """The flags, and on a terminal the answers to what they and the `known` parameters leave."""
    with inside("argument"):
        given = _checked(given_flags(arguments, _NAMES))
    if arguments.json or not _has_the_terminal():
        return given
    for name, (question, answering) in _PROMPTS.items():
        while not answering & {*known, *given}:
            if (answer := _ask(f"{question} (Enter skips) ")) is None:
                return given
            if not answer:
                break
            try:
                given |= _checked({name: answer})
            except InputError as error:
                note(str(error))
    return given


def _checked(values: dict[str, Any]) -> dict[str, float]:
    settings = schema.change(ControllerSettings(), values)
    return {name: getattr(settings, name) for name in values}


def _has_the_terminal() -> bool:
    """A job in the background would be suspended for reading from it."""
    try:
        return all(map(os.isatty, (0, 1, 2))) and os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False


def _ask(question: str) -> str | None:
    """None if nobody answers."""
    print(question, end="", file=sys.stderr, flush=True)
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        interrupts.check()
        if select.select([0], [], [], 0.1)[0]:
            if line := os.read(0, 1024):
                return line.decode(errors="replace").strip()
            break
    note("\nNo answer, so going on without.")
    return None


def vehicle_data(settings: ControllerSettings, known: set[str]) -> dict[str, Any]:
    """What the controller takes the vehicle to be, and which of that nobody has told it."""
    assumed = []
    if not (settings.width or settings.gap.corridor):
        assumed.append(f"the vehicle is {CAR_WIDTH * settings.scale:.2g} m wide; give --width")
    elif not settings.width and "scale" not in known:
        assumed.append("the vehicle keeps a full-size car's gaps; give --width")
    if not (settings.top_speed or "set_speed" in known):
        assumed.append(f"it may go at {settings.set_speed:g} m/s; give --top-speed")
    return {
        "width": settings.width,
        "top_speed": settings.top_speed,
        "scale": settings.scale,
        "corridor": settings.gap.corridor or settings.corridor,
        "standstill_gap": settings.standstill_gap * settings.scale,
        "assumed": assumed,
    }


def vehicle_lines(data: dict[str, Any]) -> list[str]:
    return [
        f"The scale is {data['scale']:.2g}, the corridor is {data['corridor']:.2g} m wide, and the "
        f"gap at rest is {data['standstill_gap']:.2g} m.",
        *(f"  Assumed: {each}." for each in data["assumed"]),
    ]
