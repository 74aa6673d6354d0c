"""Packaging for both colcon and pip. The version is package.xml's."""

import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

NAME = "fuzzy_speed_controller"
MANIFEST = ElementTree.parse(Path(__file__).with_name("package.xml"))
LAUNCHER = ("bin", ["resource/fuzzy-speed"])
NODES = ("world_node", "controller_node", "trainer_node", "sumo_node", "gazebo_node", "leader_node")
MESSAGES = (
    "std-msgs",
    "std-srvs",
    "geometry-msgs",
    "sensor-msgs",
    "nav-msgs",
    "diagnostic-msgs",
    "visualization-msgs",
)


def shared_files() -> list[tuple[str, list[str]]]:
    paths = sorted([*Path("launch").glob("*.launch.py"), *Path("config").rglob("*.*")])
    return [(f"share/{NAME}/{path.parent}", [str(path)]) for path in paths]


setup(
    name=NAME,
    version=MANIFEST.findtext("version"),
    description=MANIFEST.findtext("description"),
    license="Apache-2.0",
    python_requires=">=3.10",
    packages=find_packages(include=[NAME, f"{NAME}.*"]),
    package_data={NAME: ["py.typed", "report/*.in", "report/*.html", "report/*.js"]},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{NAME}"]),
        (f"share/{NAME}", ["package.xml"]),
        # pip puts the command itself there.
        *([] if {"bdist_wheel", "editable_wheel"} & set(sys.argv) else [LAUNCHER]),
        *shared_files(),
    ],
    install_requires=["numpy>=1.21", "PyYAML>=5.4"],
    extras_require={
        "ros": ["ros-rclpy[fastrtps]>=7.1.6,<8", *(f"ros-{name}" for name in MESSAGES)],
        "plot": ["matplotlib>=3.5"],
        "fast": ["numba>=0.60"],
        "cluster": ["distributed>=2024.1"],
        "sumo": ["libsumo>=1.20"],
        "gym": ["gymnasium>=1.0"],
        "dates": ["python-dateutil>=2.8"],
        "bags": ["rosbags>=0.11.9"],
        "calibrate": ["scipy>=1.8", "ruamel.yaml>=0.17"],
        "test": ["pytest"],
    },
    entry_points={
        "console_scripts": [
            f"fuzzy-speed = {NAME}.cli.main:main",
            *(f"{node} = {NAME}.ros.main:{node}" for node in NODES),
        ]
    },
)
