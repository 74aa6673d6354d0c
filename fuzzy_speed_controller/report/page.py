"""One self-contained HTML page on a set of weights. Users' words enter it only escaped."""

import base64
import hashlib
import html
import json
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..control.weights import Weights
from ..learning.episode import Record
from .figures import rendered
from .words import ranked_rules


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _replay(weights: Weights, record: Record) -> str:
    def rounded(values: Any) -> Any:
        return np.round(values, 3).tolist()

    data = {
        "dt": record.dt,
        "gap": rounded(record.gap),
        "target": rounded(record.target),
        "speed": rounded(record.speed),
        "leadSpeed": rounded(record.lead_speed),
        "command": rounded(record.command),
        "firing": rounded(weights.policy.rule_base.firing(record.x)),
    }
    return json.dumps(data, separators=(",", ":"))


def page(
    title: str, facts: list[str], weights: Weights, record: Record, pictures: dict[str, Figure]
) -> str:
    script = _asset("replay.js")
    rules = [
        f'<tr data-rule="{rule["rule"]}" data-weight="{rule["weight"]:.6f}"><td>{rule["rule"]}</td>'
        f"<td>{html.escape(rule['text'])}</td><td>{rule['weight']:.3f}</td>"
        '<td><meter aria-label="firing"></meter></td></tr>'
        for rule in ranked_rules(weights.policy)
    ]
    images = [
        f'<h2>{name}</h2>\n<img alt="{name}" '
        f'src="data:image/png;base64,{base64.b64encode(rendered(figure)).decode()}">'
        for name, figure in pictures.items()
    ]
    return Template(_asset("page.html")).substitute(
        title=html.escape(title),
        facts="\n".join(f"<li>{html.escape(fact)}</li>" for fact in facts),
        rules="\n".join(rules),
        images="\n".join(images),
        data=_replay(weights, record),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
