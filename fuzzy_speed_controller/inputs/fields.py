"""Message types by name and their fields by path, so that no simulator becomes a dependency."""

import dataclasses
import importlib
import re
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from ..base.errors import InputError, inside, unknown
from ..files.message_fields import USUAL, Usual
from .messages import type_of
from .settings import Input, Output


def name_of(message: Any) -> str:
    """Of its type, without the package. A message from a bag has that in its class's name."""
    return type(message).__name__.rpartition("__")[2]


def usual_fields(message: Any) -> Usual:
    return USUAL.get(name_of(message), Usual())


def command_fields(example: Any, output: Output) -> tuple[str, str]:
    """Those of the target speed and of the acceleration. With pedals, both may be empty."""
    if output.speed_field or output.acceleration_field or output.throttle_field:
        return output.speed_field, output.acceleration_field
    if not any(usual := usual_fields(example)[:2]):
        raise InputError(
            f"name the speed_field, acceleration_field or pedals of {name_of(example)}"
        )
    return usual


def field_names(value: Any) -> list[str]:
    if dataclasses.is_dataclass(value):  # from a bag
        return [field.name for field in dataclasses.fields(value)]
    return list(getattr(value, "get_fields_and_field_types", dict)())


def load_type(name: str) -> Any:
    found = re.fullmatch(r"([a-z]\w*)/(?:msg/)?([A-Z]\w*)", name)
    if not found:
        raise InputError(f"type: expected one such as std_msgs/msg/Float32, found '{name}'")
    try:
        module = importlib.import_module(f"{found[1]}.msg")
    except ImportError:
        raise InputError(f"type: the package {found[1]} is not installed, or not sourced") from None
    if not hasattr(module, found[2]):
        raise InputError(f"type: {unknown('message', found[2], dir(module))}")
    return getattr(module, found[2])


def installed_example(_topic: str, name: str) -> Any:
    return load_type(name)()


def _value_at(message: Any, path: str) -> Any:
    value = message
    for part in path.split("."):
        if part not in (names := field_names(value)):
            raise InputError(f"{name_of(message)} has no '{path}': {unknown('field', part, names)}")
        value = getattr(value, part)
    return value


def getter(example: Any, path: str) -> Callable[[Any], float]:
    """The path may end in an index, as in data[2]; one past the end reads as NaN."""
    path, _, index = path.rstrip("]").partition("[")
    value, read = _value_at(example, path), attrgetter(path)
    if index.isdecimal() and hasattr(value, "__len__") and not isinstance(value, str):
        place = int(index)
        return lambda message: float(next(iter(read(message)[place:]), "nan"))
    if index or isinstance(value, bool) or not isinstance(value, (int, float)):
        raise InputError(f"{name_of(example)}.{path} is not a number")
    return read


def number_reader(example: Any, settings: Input, usual: str) -> Callable[[Any], float]:
    path = settings.field or usual or ("data" if hasattr(example, "data") else "")
    if not path:
        raise InputError(f"field: name the field of {type_of(example)} to read")
    with inside("field"):
        read, scale = getter(example, path), settings.scale
    return read if scale == 1 else lambda message: read(message) * scale


def setter(message: Any, path: str) -> Callable[[float], None]:
    """The path may end in an index, up to which a list of floats is filled with zeros."""
    path, _, index = path.rstrip("]").partition("[")
    example = _value_at(message, path)
    if index:
        values = attrgetter(path)(message)
        if not (
            index.isdecimal() and int(index) < 1000 and getattr(values, "typecode", "?") in "fd"
        ):
            raise InputError(
                f"{type(message).__name__}.{path} is no list of floating-point numbers"
            )
        values.extend([0.0] * (int(index) + 1 - len(values)))
        return lambda value: values.__setitem__(int(index), float(value))
    if not isinstance(example, float):
        raise InputError(f"{type(message).__name__}.{path} is not a floating-point number")
    parent, _, name = path.rpartition(".")
    holder = attrgetter(parent)(message) if parent else message
    if hasattr(holder, f"is_defined_{name}"):  # Autoware's way to say that a field counts
        setattr(holder, f"is_defined_{name}", True)
    return lambda value: setattr(holder, name, float(value))


def stamps_in(message: Any) -> list[Any]:
    """Every field called `stamp`, at any depth."""
    found = []
    for name in message.get_fields_and_field_types():
        value = getattr(message, name)
        if name == "stamp" and hasattr(value, "nanosec"):
            found.append(value)
        elif hasattr(value, "get_fields_and_field_types"):
            found += stamps_in(value)
    return found
