import ast

from helpers import ROOT

PACKAGE = ROOT / "fuzzy_speed_controller"
LAYERS = [
    "base",
    "fuzzy",
    "world",
    "perception",
    "control",
    "learning",
    "calibration",
    "files",
    "report",
    "gazebo",
    "api",
    "training",
    "judging",
    "gym",
    "inputs",
    "driving",
    "tools",
    "ros",
    "cli",
]


def imports():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                yield parts[0], (node.module or node.names[0].name).split(".")[0]
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield parts[0], "outside." + node.module.split(".")[0]
            elif isinstance(node, ast.Import):
                yield from ((parts[0], "outside." + n.name.split(".")[0]) for n in node.names)


def test_imports_run_one_way():
    inner = {(a, b) for a, b in imports() if not a.startswith("__") and "outside" not in b}
    assert ("cli", "ros") in inner
    assert [(a, b) for a, b in inner if LAYERS.index(a) < LAYERS.index(b)] == []


def test_the_nodes_do_not_depend_on_the_tools():
    texts = {path.name: path.read_text() for path in (PACKAGE / "ros/nodes").glob("*.py")}
    assert "controller.py" in texts
    assert [name for name, text in texts.items() if ".tools" in text] == []


def test_only_the_ros_layer_imports_ros():
    users = {a for a, b in imports() if b == "outside.rclpy" or b.endswith(("_msgs", "_srvs"))}
    assert users == {"ros"}
