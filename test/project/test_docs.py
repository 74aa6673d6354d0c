"""The reference is held to the code. UPDATE_DOCS=1 rewrites its parameter tables."""

import json
import os
import re
import shlex

import pytest
from helpers import ROOT, cli
from public_names import documented_interfaces

from fuzzy_speed_controller.base.schema import leaves
from fuzzy_speed_controller.cli.main import COMMANDS
from fuzzy_speed_controller.control.signals import SIGNALS
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.inputs.settings import Input
from fuzzy_speed_controller.learning.step_rewards import QUANTITIES
from fuzzy_speed_controller.report.words import sentence
from fuzzy_speed_controller.ros.settings import NODES
from fuzzy_speed_controller.world.scenario import Scenario

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TABLES = {node: ("nodes.md", kind()) for node, kind in NODES.items() if node != "leader_node"}
TABLES["scenario"] = ("files.md", Scenario())
SAID_OF_ALL_INPUTS = [about["doc"] for _, _, about in leaves(Input())]


def table(settings):
    """What the page says of all inputs is not repeated for each."""
    lines = ["| Name | Default | Meaning |", "|---|---|---|"]
    for name, value, about in leaves(settings):
        is_shared = about and "." in name and about["doc"] in SAID_OF_ALL_INPUTS
        if about and not (is_shared and value in ("", 1)):
            shown = f"{value:.4g}" if isinstance(value, float) else json.dumps(value)
            default = f"`{shown}` {about['unit']}".strip()
            lines.append(f"| `{name}` | {default} | {'' if is_shared else about['doc']} |")
    return "\n".join(lines)


@pytest.mark.parametrize("name", TABLES)
def test_the_parameter_tables_are_current(name):
    path, settings = ROOT / "docs" / TABLES[name][0], TABLES[name][1]
    before, marker, rest = path.read_text().partition(f"<!-- generated: {name} -->\n")
    old, end, after = rest.partition("\n<!-- end -->")
    if os.environ.get("UPDATE_DOCS"):
        path.write_text(before + marker + table(settings) + end + after)
    else:
        assert old == table(settings)


@pytest.mark.parametrize("executable", ["world_node", "controller_node", "trainer_node"])
def test_the_topics_and_services_are_those_of_the_running_node(ros, executable):
    documented = documented_interfaces(executable)
    node = ros.node
    lists = {
        "out": node.get_publisher_names_and_types_by_node,
        "in": node.get_subscriber_names_and_types_by_node,
        "service": node.get_service_names_and_types_by_node,
    }

    def live():
        return executable in node.get_node_names() and {
            (way, re.sub(r"rule_\d+", "rule_N", name), re.sub("/(msg|srv)/", "/", kinds[0]))
            for way, ask in lists.items()
            for name, kinds in ask(executable, "/")
            if not kinds[0].startswith(("rcl_interfaces", "type_description"))
        }

    ros.start(executable)
    ros.until(lambda: live() == documented, f"the graph to be {sorted(documented)}", 30)


def test_every_signal_and_reward_quantity_is_documented():
    text = "".join(page.read_text() for page in PAGES)
    assert [name for name in (*SIGNALS, *QUANTITIES) if f"`{name}`" not in text] == []


def test_the_road_rules_are_listed_as_they_are_shipped():
    rules = "\n".join(map(sentence, read_weights("road").policy.rule_base.rules))
    assert rules in (ROOT / "docs/road.md").read_text()


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text().lower(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_links_lead_somewhere_and_flags_exist():
    flags = {}
    for page in PAGES:
        text = page.read_text()
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {name}#{anchor}"
        for command, rest in re.findall(r"^ *fuzzy-speed (\w+)(.*)", text, re.MULTILINE):
            words = shlex.split(rest, comments=True)
            flags.setdefault(command, set()).update(w for w in words if w.startswith("--"))
    assert flags.keys() == set(COMMANDS)
    for command, used in flags.items():
        assert used <= set(re.findall(r"--[\w-]+", cli(command, "--help").stdout))
