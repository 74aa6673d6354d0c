"""YAML in and out. What comes in is data only, and bounded in size, depth and expansion."""

import json
from pathlib import Path
from typing import Any

import yaml

from ..base.errors import InputError
from .text import read_text

MOST_BYTES = 2**20
MOST_JSON_BYTES = 2**26
MOST_VALUES = 50_000  # counted with every alias expanded
MOST_DEPTH = 20
_COMMENT = r"""([^'"]*\s)?#"""

_Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _StrictLoader(_Loader):  # type: ignore[misc]
    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1}: '{key.value}' given twice")
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def read_yaml(path: Path) -> Any:
    return parse_yaml(read_yaml_text(path))


def read_yaml_text(path: Path) -> str:
    return read_text(path, MOST_BYTES, unread=_COMMENT)


def parse_yaml(text: str) -> Any:
    try:
        _check_size(text)
        return yaml.load(text, _StrictLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        hint = _invisible_cause(text, mark.line) if mark else ""
        raise InputError(f"{place}not valid YAML: {error.problem}{hint}") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}") from None


def _invisible_cause(text: str, line: int) -> str:
    near = "".join(text.split("\n")[max(line - 1, 0) : line + 1])
    for character, name in (("\t", "tab"), ("\N{NO-BREAK SPACE}", "no-break space")):
        if character in near:
            return f"; replace the {name} in this line or the one above with spaces"
    return ""


def _check_size(text: str) -> None:
    """Count from the parser's events, before anything is built."""
    count, sizes = 0, {}
    opened: list[tuple[str | None, int]] = []
    event: Any
    for event in yaml.parse(text, _Loader):
        line = f"line {event.start_mark.line + 1}"
        if getattr(event, "tag", None):
            raise InputError(f"{line}: tags such as '{event.tag[:60]}' are not accepted")
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = MOST_VALUES  # an alias inside its own anchor never ends
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if count > MOST_VALUES:
            raise InputError(f"{line}: more than {MOST_VALUES} values, counting aliases in full")
        if len(opened) > MOST_DEPTH:
            raise InputError(f"{line}: nested deeper than {MOST_DEPTH} levels")


class OneLine(dict[str, Any]):
    """A mapping that `dump_yaml` keeps on one line."""


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _list(dumper: yaml.SafeDumper, items: list[Any]) -> yaml.Node:
    flow = not any(isinstance(item, dict) for item in items)
    return dumper.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=flow)


_Dumper.add_representer(list, _list)
_Dumper.add_representer(
    OneLine, lambda dumper, data: dumper.represent_mapping("tag:yaml.org,2002:map", data, True)
)


def dump_yaml(data: object) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, width=1000, allow_unicode=True)


def read_json(path: Path) -> Any:
    """One of our own larger files, such as a checkpoint."""
    return parse_json(read_text(path, MOST_JSON_BYTES))


def parse_json(text: str) -> Any:
    """JSON is YAML too, but its own parser is a hundred times faster."""
    if len(text) > MOST_JSON_BYTES:
        raise InputError(f"larger than the limit of {MOST_JSON_BYTES / 2**20:g} MiB")
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
