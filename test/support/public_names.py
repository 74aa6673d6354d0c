"""Every public name, one a line. A release stores the output in released/VERSION/names.txt."""

import argparse
import dataclasses
import importlib
import inspect
import re

from helpers import ROOT

import fuzzy_speed_controller
from fuzzy_speed_controller.base.schema import leaves
from fuzzy_speed_controller.cli.main import COMMANDS
from fuzzy_speed_controller.ros.launching import bringup
from fuzzy_speed_controller.ros.settings import NODES

INTERNAL = ("episode", "training/episode")


def public_names():
    controller = fuzzy_speed_controller.Controller
    for method in ("load", "configure", "step", "step_objects", "reset"):
        parameters = inspect.signature(getattr(controller, method)).parameters.values()
        for place, each in enumerate(parameters):
            given = "by name" if each.kind == each.KEYWORD_ONLY else f"in place {place}"
            yield f"python {method} {each.name} {given}"
    fields = dataclasses.fields(fuzzy_speed_controller.Obstacle)
    yield from (f"python Obstacle {each.name} in place {n}" for n, each in enumerate(fields))
    yield from (f"python status.{name}" for name in controller.load("road").status._fields)
    for command in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"fuzzy_speed_controller.cli.{command}").add_arguments(parser)
        for flag in re.findall(r"--[\w-]+", parser.format_usage()):
            yield f"flag {command} {flag}"
    for path in sorted((ROOT / "launch").glob("*.launch.py")):
        launch = getattr(bringup, re.search(r"describe\((\w+)", path.read_text())[1])
        yield from (f"argument {path.name} {name}" for name in launch.arguments())
    for node, settings in NODES.items():
        names = [name for name, _, _ in leaves(settings()) if name not in INTERNAL]
        yield from (f"parameter {node} {name}" for name in names)
        for way, name, kind in sorted(documented_interfaces(node)):
            if name.lstrip("/") not in INTERNAL:
                yield f"{way} {node} {name} {kind}"
    for path in sorted((ROOT / "config").glob("*/*.yaml")):
        if path.parent.name != "gazebo":  # No user names those files.
            yield f"shipped {path.parent.name} {path.stem}"


def documented_interfaces(node):
    """A node's topics and services in the reference, which test_docs holds to the running node."""
    section = (ROOT / "docs/nodes.md").read_text().split(f"## {node}")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (out|in|service) \| (`.*?`) \| `(\w+)/(\w+)`", section, re.MULTILINE)
    return {
        (way, "/" + name.replace("~", node).lstrip("/"), f"{package}/{kind}")
        for way, names, package, kind in rows
        for name in re.findall("`(.*?)`", names)
    }


if __name__ == "__main__":
    print("\n".join(public_names()))
