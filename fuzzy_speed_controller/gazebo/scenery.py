"""What the road looks like. Each colour is one mesh, so that a long road costs little to draw."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

LANE_WIDTH = 3.5  # m. We drive in the right lane of two.
DASH_LENGTH = 4.0  # m
DASH_SPACING = 12.0  # m
LINE_WIDTH = 0.15  # m
TREE_SPACING = 30.0  # m
TREE_DISTANCE = 14.0  # m from the middle of the road
GRASS_WIDTH = 2000.0  # m

Corner = tuple[float, float, float]
Triangle = tuple[Corner, Corner, Corner]


def _strip(start: float, end: float, y: float, width: float, z: float) -> Iterator[Triangle]:
    right, left = y - width / 2, y + width / 2
    yield (start, right, z), (end, right, z), (end, left, z)
    yield (start, right, z), (end, left, z), (start, left, z)


def _cone(x: float, y: float, radius: float, bottom: float, top: float) -> Iterator[Triangle]:
    angles = np.linspace(0, 2 * np.pi, 8)
    rim = [(x + radius * np.cos(each), y + radius * np.sin(each), bottom) for each in angles]
    yield from ((a, b, (x, y, top)) for a, b in zip(rim, rim[1:], strict=False))


def _markings(start: float, end: float) -> Iterator[Triangle]:
    for edge in (-LANE_WIDTH / 2, 1.5 * LANE_WIDTH):
        yield from _strip(start, end, edge, LINE_WIDTH, 0.01)
    for x in np.arange(start, end, DASH_SPACING).tolist():
        yield from _strip(x, x + DASH_LENGTH, LANE_WIDTH / 2, LINE_WIDTH, 0.01)


def _mesh_text(triangles: list[Triangle]) -> str:
    """In Wavefront's format, with one normal for each triangle."""
    lines = []
    for number, corners in enumerate(np.array(triangles), start=1):
        normal = np.cross(corners[1] - corners[0], corners[2] - corners[0])
        lines += ["v {:.3f} {:.3f} {:.3f}".format(*corner) for corner in corners]
        lines.append("vn {:.3f} {:.3f} {:.3f}".format(*normal / np.linalg.norm(normal)))
        lines.append("f " + " ".join(f"{3 * number - back}//{number}" for back in (2, 1, 0)))
    return "mtllib plain.mtl\nusemtl plain\n" + "\n".join(lines) + "\n"


def write_scenery(folder: Path, start: float, end: float) -> str:
    """Write the meshes for a road from `start` to `end`, and return their visuals as SDF."""
    middle = LANE_WIDTH / 2
    trees = [
        (x + side * TREE_SPACING / 4, middle + side * TREE_DISTANCE)
        for x in np.arange(start, end, TREE_SPACING).tolist()
        for side in (-1, 1)
    ]
    parts = {
        "grass": ("0.36 0.55 0.27 1", _strip(start, end, middle, GRASS_WIDTH, -0.05)),
        "asphalt": ("0.3 0.3 0.32 1", _strip(start, end, middle, 2 * LANE_WIDTH + 1.5, 0.0)),
        "markings": ("1 1 1 1", _markings(start, end)),
        "trunks": ("0.35 0.22 0.1 1", (t for x, y in trees for t in _cone(x, y, 0.3, 0, 6))),
        "crowns": ("0.1 0.38 0.16 1", (t for x, y in trees for t in _cone(x, y, 2.0, 1.5, 8))),
    }
    (folder / "plain.mtl").write_text("newmtl plain\nKd 1 1 1\n")
    visuals = []
    for name, (colour, triangles) in parts.items():
        (folder / f"{name}.obj").write_text(_mesh_text(list(triangles)))
        visuals.append(
            f'<visual name="{name}"><geometry><mesh><uri>{name}.obj</uri></mesh></geometry>'
            f"<material><ambient>{colour}</ambient><diffuse>{colour}</diffuse></material></visual>"
        )
    return "\n".join(visuals)
