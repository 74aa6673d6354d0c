"""Why the rules give the command that they give."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..control.signals import SIGNALS, Situation
from ..control.weights import Weights
from ..fuzzy.sets import degree
from .words import rule_line, sentence


def explain(weights: Weights, situation: Situation) -> dict[str, Any]:
    """Each rule's effect is the command with it, less the command with its weight at 0."""
    policy, x = weights.policy, weights.inputs(situation)
    base = policy.rule_base
    firing, command = base.firing(np.array([x]))[0], policy.centre(x) * base.output.scale
    rules = []
    for index in np.flatnonzero(firing * policy.theta).tolist():
        rest = replace(policy, theta=np.where(np.arange(len(firing)) == index, 0, policy.theta))
        rules.append(
            {
                "rule": index + 1,
                "text": sentence(base.rules[index]),
                "weight": float(policy.theta[index]),
                "firing": float(firing[index]),
                "effect": command - rest.centre(x) * base.output.scale,
            }
        )
    inputs = {
        name: {
            "value": value,
            "unit": SIGNALS[variable.signal].unit,
            "meaning": SIGNALS[variable.signal].meaning,
            "terms": {term: degree(shape, value) for term, shape in variable.terms.items()},
        }
        for (name, variable), value in zip(base.inputs.items(), x, strict=True)
    }
    rules.sort(key=lambda rule: -abs(rule["effect"]))
    return {"inputs": inputs, "firing": rules, "acceleration": command}


def explanation_text(data: dict[str, Any]) -> str:
    lines = []
    for each in data["inputs"].values():
        held = ", ".join(f"{term} {value:.2f}" for term, value in each["terms"].items() if value)
        held = held or "in no set"
        lines.append(f"{each['meaning'].capitalize()}: {each['value']:.2f} {each['unit']} ({held})")
    lines += [
        f"The rules ask for {data['acceleration']:+.2f} m/s^2, before smoothing and limits.",
        "A rule's effect is how much of that goes when the rule alone is taken out.",
        "The effects do not add up to the command, as the rules share one weighted mean.",
        "  effect  firing  weight",
    ]
    for rule in data["firing"]:
        lines.append(f"  {rule['effect']:+6.2f}  {rule['firing']:6.2f} {rule_line(rule)}")
    return "\n".join(lines)


def control_surface(
    weights: Weights, around: Situation, gaps: Any, speeds: Any, lead_speeds: Any
) -> Any:
    """The settled command in m/s^2 for each gap (rows) and each pair of speeds (columns)."""
    scale = weights.policy.rule_base.output.scale
    x = [
        weights.inputs(around._replace(gap=gap, speed=speed, lead_speed=lead))
        for gap in gaps
        for speed, lead in zip(speeds, lead_speeds, strict=True)
    ]
    return (weights.policy.y_g(np.array(x)) * scale).reshape(len(gaps), -1)
