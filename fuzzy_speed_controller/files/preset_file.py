"""A preset as the description of a vehicle: reading that, and writing a measurement into it."""

import io
import math
import re
from dataclasses import replace
from typing import Any

from ..base import schema
from ..base.errors import InputError, inside
from ..control.envelope import Envelope
from ..control.settings import ControlSettings
from ..learning.recipe import Recipe
from ..world.car import CarSettings
from ..world.sensor import SensorSettings
from ..world.slowing import FASTEST_SHARE, FASTEST_TRAFFIC
from .parameter_file import MARKER, applies_to, parameters_in, read_parameters
from .shipped import locate
from .yaml_io import dump_yaml, parse_yaml

NODE = "controller_node"
_SECTION = f"/**/{NODE}"
_OF_THE_CAR = ("response_time", "max_acceleration", "max_braking")
_SLOWEST = 0.01  # m/s
_MOST_ACCELERATION = 20.0  # m/s^2 at full size, which a simulated car may have


def with_vehicle(recipe: Recipe, preset: str) -> tuple[Recipe, str]:
    """The recipe for the preset's car and sensor range, at full size, and that in words."""
    path = locate("sims", preset)
    with inside(path):
        if not (values := read_parameters(path, NODE)):
            raise InputError(f"has no section for {NODE}")
        own = {name for name, _, _ in schema.leaves(ControlSettings())}
        settings = schema.change(ControlSettings(), {k: v for k, v in values.items() if k in own})
        car, sensor = _car(settings, recipe.car, "response_time" in values), recipe.sensor
        if settings.max_range:
            reach = min(max(settings.max_range / settings.scale, 1.0), SensorSettings.range)
            with inside("max_range"):
                sensor = replace(sensor, range=reach)
        car = replace(car, top_speed=_top_speed(settings) or car.top_speed)
    words = (
        f"The car of {path}, at full size: {car.delay:g} s of delay, {car.lag:g} s of lag, "
        f"{car.max_acceleration:.3g} m/s^2 of engine and {car.max_braking:.3g} of brakes. "
        f"Its sensor sees {sensor.range:.3g} m."
    )
    if car.top_speed:
        words += f" It can reach {car.top_speed:.3g} m/s, and the traffic is slowed to suit that."
    if unknown := [name for name in _OF_THE_CAR if name not in values]:
        words += f" The file has no {' or '.join(unknown)}, for which the recipe's car stands in."
    return replace(recipe, car=car, sensor=sensor), words


def _top_speed(settings: ControlSettings) -> float | None:
    """At full size: the vehicle's own, or that from which it can stop within its sensor's range."""
    if (by_sight := Envelope.of(settings).top_speed()) < _SLOWEST:
        raise InputError(f"max_range: {settings.max_range:g} m is too short to stop in")
    top_speed = min(by_sight, (settings.top_speed or math.inf) / settings.scale)
    return (
        round(max(top_speed, _SLOWEST), 3) if top_speed * FASTEST_SHARE < FASTEST_TRAFFIC else None
    )


def _car(settings: ControlSettings, usual: CarSettings, has_response: bool) -> CarSettings:
    """At full size, at which the rules learn and drive. `scale` changes no time."""
    car = usual
    for name in ("max_acceleration", "max_braking"):
        if limit := getattr(settings, name):
            car = replace(car, **{name: min(limit / settings.scale, _MOST_ACCELERATION)})
    if not has_response:
        return car if settings.delay is None else replace(car, delay=settings.delay)
    response = settings.response_time
    share = CarSettings.delay / (CarSettings.delay + CarSettings.lag)
    delay = round(response * share, 3) if settings.delay is None else min(settings.delay, response)
    return replace(car, delay=delay, lag=round(response - delay, 3))


def new_preset(values: dict[str, Any]) -> str:
    document = {_SECTION: {MARKER: dict(sorted(values.items()))}}
    return "# Written by fuzzy-speed calibrate.\n" + dump_yaml(document)


def edited(text: str, changes: dict[str, Any]) -> str:
    """With these dotted parameters set. Comments and the rest stay."""
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError
    from ruamel.yaml.util import load_yaml_guess_indent

    before = parameters_in(parse_yaml(text), NODE)
    for name in changes.keys() - before.keys():
        text = _answering(text, name)
    editor = YAML()
    editor.preserve_quotes, editor.width = True, 4096
    try:
        editor.indent(mapping=load_yaml_guess_indent(text)[1] or 2)
        document = editor.load(text)
    except YAMLError as error:
        raise InputError(f"cannot be edited: {str(error).splitlines()[0]}") from None
    sections = _own_sections(document, [])
    if not sections or sections[-1][0].endswith("*"):  # which other nodes read too
        document[_SECTION] = document.get(_SECTION) or {MARKER: {}}
        sections.append((_SECTION, document[_SECTION][MARKER]))
    for name, value in changes.items():
        _put(sections[-1][1], name, _as_written(editor, value))
    editor.dump(document, result := io.StringIO())
    if parameters_in(parse_yaml(result.getvalue()), NODE) != before | changes:
        raise InputError("cannot be edited without changing other settings; choose another --out")
    return result.getvalue()


def _answering(text: str, name: str) -> str:
    """Uncomment connect's question, or the user who answered it later would set `name` twice."""
    question = rf"^( +)# ({re.escape(name)}): +(#.*\?)$"
    answered = re.sub(question, r"\1\2: null     \3", text, count=1, flags=re.MULTILINE)
    try:
        return answered if name in parameters_in(parse_yaml(answered), NODE) else text
    except InputError:
        return text


def _as_written(editor: Any, value: Any) -> Any:
    """A list goes on one line."""
    return editor.load(str(value)) if isinstance(value, list) else value


def _own_sections(data: Any, names: list[str]) -> list[tuple[str, Any]]:
    found = []
    for key, value in data.items():
        if str(key).lower() != MARKER:
            found += _own_sections(value, [*names, str(key).strip("/").lower()])
        elif applies_to("/".join(names), NODE):
            found.append(("/".join(names), value))
    return found


def _put(section: Any, name: str, value: Any) -> None:
    """Where the file has it already, be that dotted or nested."""
    keys = {str(key).lower(): key for key in section}
    group, _, rest = name.partition(".")
    if name not in keys and rest and isinstance(section.get(keys.get(group)), dict):
        _put(section[keys[group]], rest, value)
    else:
        section[keys.get(name, name)] = value
