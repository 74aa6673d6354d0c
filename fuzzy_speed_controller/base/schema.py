"""Build frozen dataclasses from untrusted mappings, listing every fault at once.

Files, flags and ROS parameters all come through here, so they accept and refuse the same things.
A dataclass checks what concerns several of its fields in `__post_init__`. A field `x_` is
called `x` outside, which leaves that name to a property that fills it in when it is unset.
"""

import dataclasses
import functools
import math
import numbers
import reprlib
import types
import typing
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Literal, TypeVar

from .errors import InputError, refuse, unknown

T = TypeVar("T")
REQUIRED: Any = dataclasses.MISSING


def setting(
    default: Any, doc: str, unit: str = "", low: float = -math.inf, high: float = math.inf
) -> Any:
    """A described field. `low` and `high` bound every number in it, inclusively."""
    metadata = {"doc": doc, "unit": unit, "low": low, "high": high}
    return dataclasses.field(default=default, metadata=metadata)


def required(kind: Any, name: str) -> Any:
    """The field `name` of the dataclass `kind`, without its default."""
    return dataclasses.field(metadata=_fields(kind)[name][1].metadata)


def build(kind: type[T], data: object, base: T | None = None) -> T:
    """`data` as a `kind`. Keys that are left out keep their defaults, or the values of `base`."""
    return typing.cast(T, _convert(kind, data, "", {}, base))


def change(current: T, changes: Mapping[str, object]) -> T:
    """A checked copy of `current`. Keys may be dotted, as ROS parameter names are."""
    return typing.cast(T, _convert(type(current), _nest(changes), "", {}, current))


def plain(value: Any) -> Any:
    """The inverse of `build`: nothing but dicts, lists and scalars."""
    if dataclasses.is_dataclass(value):
        return {_name(f): plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return value


def leaves(settings: Any, prefix: str = "") -> Iterator[tuple[str, Any, Mapping[str, Any]]]:
    """The dotted name, value and description of every setting."""
    for field in dataclasses.fields(settings):
        value = getattr(settings, field.name)
        if dataclasses.is_dataclass(value):
            yield from leaves(value, f"{prefix}{field.name}.")
        else:
            yield prefix + _name(field), plain(value), field.metadata


def flatten(data: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Nested mappings as one with dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in data.items():
        if isinstance(value, Mapping):
            flat.update(flatten(value, f"{prefix}{key}."))
        else:
            flat[f"{prefix}{key}"] = value
    return flat


def _nest(data: Mapping[str, object]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for name, value in flatten(data).items():
        *groups, key = name.split(".")
        level = nested
        for group in groups:
            level = level.setdefault(group, {})
            if not isinstance(level, dict):
                raise InputError(f"{name}: '{group}' is given both a value and keys")
        level[key] = value
    return nested


def _name(field: dataclasses.Field[Any]) -> str:
    return field.name.removesuffix("_")


@functools.cache
def _fields(kind: type) -> dict[str, tuple[Any, dataclasses.Field[Any]]]:
    hints = typing.get_type_hints(kind)
    return {_name(field): (hints[field.name], field) for field in dataclasses.fields(kind)}


def _at(place: str, cause: str) -> str:
    return f"{place}: {cause}" if place else cause


def _expected(place: str, what: str, value: object) -> InputError:
    found = "nothing" if value is None else reprlib.repr(value)
    return InputError(_at(place, f"expected {what}, found {found}"))


def _each(jobs: list[Callable[[], Any]], faults: list[str]) -> list[Any]:
    results = []
    for job in jobs:
        try:
            results.append(job())
        except InputError as error:
            faults.extend(error.faults)
    refuse(faults)
    return results


def _convert(kind: Any, value: Any, place: str, limits: Mapping[str, Any], base: Any) -> Any:
    if kind is float or kind is int:
        return _number(kind, value, place, limits)
    if kind is str:
        if isinstance(value, bool) or not isinstance(value, (str, int, float)):
            raise _expected(place, "text", value)
        return str(value)
    if kind is bool:
        if str(value).lower() not in ("true", "false"):
            raise _expected(place, "true or false", value)
        return str(value).lower() == "true"
    if kind is Any:
        return value
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is Literal:
        if str(value).lower() not in arguments:
            raise _expected(place, "one of " + ", ".join(arguments), value)
        return str(value).lower()
    if origin in (types.UnionType, typing.Union):  # only ever `X | None`
        return None if value is None else _convert(arguments[0], value, place, limits, base)
    if origin is tuple:
        return _sequence(arguments, value, place, limits)
    if not isinstance(value, Mapping):
        raise _expected(place, "keys and values", value)
    entries = {str(key).strip().lower(): item for key, item in value.items()}
    if len(entries) < len(value):
        raise InputError(_at(place, "two keys differ only in letter case"))
    prefix = f"{place}." if place else ""
    if origin is dict:
        convert = functools.partial(_convert, arguments[1], limits=limits, base=None)
        names = [
            str(key).strip() for key in value
        ]  # These are the user's own, and keep their case.
        pairs = zip(names, entries.values(), strict=True)
        jobs: list[Any] = [functools.partial(convert, item, prefix + name) for name, item in pairs]
        return dict(zip(names, _each(jobs, []), strict=True))
    return _record(kind, entries, place, base)


def _number(kind: type, value: Any, place: str, limits: Mapping[str, Any]) -> float:
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, str)):
        raise _expected(place, "a number", value)
    try:
        number = float(value)  # text too: YAML 1.1 does not take 1e-3 for a number
    except (ValueError, OverflowError):
        raise _expected(place, "a number such as 1.5", value) from None
    if not math.isfinite(number):
        raise _expected(place, "a finite number", value)
    if kind is int:
        if not number.is_integer():
            raise _expected(place, "a whole number", value)
        number = int(str(value)) if str(value).isdecimal() else int(number)
    low, high = limits.get("low", -math.inf), limits.get("high", math.inf)
    if not low <= number <= high:
        span = f"at least {low:g}" if high == math.inf else f"{low:g} to {high:g}"
        raise _expected(place, f"{span} {limits.get('unit', '')}".strip(), number)
    return number


def _sequence(
    kinds: tuple[Any, ...], value: Any, place: str, limits: Mapping[str, Any]
) -> tuple[Any, ...]:
    if isinstance(value, (str, bytes, Mapping)) or not hasattr(value, "__len__"):
        raise _expected(place, "a list", value)
    if kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(value)
    elif len(kinds) != len(value):
        raise _expected(place, f"a list of {len(kinds)}", value)
    jobs: list[Any] = [
        functools.partial(_convert, kind, item, f"{place}[{number}]", limits, None)
        for number, (kind, item) in enumerate(zip(kinds, value, strict=True), start=1)
    ]
    return tuple(_each(jobs, []))


def _record(kind: type, entries: dict[str, Any], place: str, base: Any) -> Any:
    fields, prefix = _fields(kind), f"{place}." if place else ""
    values = {} if base is None else {k: getattr(base, f.name) for k, (_, f) in fields.items()}
    faults = [_at(place, unknown("key", key, fields)) for key in entries if key not in fields]
    jobs: dict[str, Any] = {}
    for name, (hint, field) in fields.items():
        if name in entries:
            old = values.get(name, None if field.default is REQUIRED else field.default)
            arguments = (hint, entries[name], prefix + name, field.metadata, old)
            jobs[name] = functools.partial(_convert, *arguments)
        elif base is None and field.default is REQUIRED and field.default_factory is REQUIRED:
            faults.append(f"{prefix}{name}: missing")
    values.update(zip(jobs, _each(list(jobs.values()), faults), strict=True))
    try:
        return kind(**{fields[name][1].name: value for name, value in values.items()})
    except InputError as error:
        raise InputError(*(_at(place, fault) for fault in error.faults)) from None
