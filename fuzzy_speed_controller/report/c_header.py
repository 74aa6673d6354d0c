"""The policy as a C header that needs no library at all."""

import math
import re
from importlib.resources import files
from string import Template

from ..base.errors import InputError
from ..control.signals import SIGNALS
from ..control.weights import Weights
from ..fuzzy.sets import Shape
from ..perception.estimate import TREND_TIME
from .words import sentence


def _comment(text: str) -> str:
    return re.sub(r"[^\w ,.+-]", " ", text, flags=re.ASCII)


def _corners(shape: Shape) -> str:
    return ", ".join(f"{{{position!r}, {height!r}}}" for position, height in shape)


def c_header(weights: Weights, time_gap: float) -> str:
    policy = weights.policy
    base, output = policy.rule_base, policy.rule_base.output
    signals = [SIGNALS[variable.signal].in_c for variable in base.inputs.values()]
    if not all(signals):
        name = base.signals[signals.index("")]
        raise InputError(f"the signal '{name}' has no C expression in control/signals.py")
    shapes = [shape for _, shape in base.input_sets] + list(output.terms.values())
    held = [
        f"    held[{index}] = fuzzy_speed_degree({index}, {signals[column]});"
        for index, (column, _) in enumerate(base.input_sets)
    ]
    rules = [
        f"    /* {_comment(sentence(rule))} */\n"
        f"    support[{list(output.terms).index(rule.then)}] += {weight!r}"
        f"{''.join(f' * held[{index}]' for index in sets)};"
        for rule, weight, sets in zip(
            base.rules, policy.theta.tolist(), base.rule_sets, strict=True
        )
    ]
    pull = 2 * policy.constants.smoothing
    template = Template(files(__package__).joinpath("policy.h.in").read_text())
    return template.substitute(
        corners=",\n".join(f"    {_corners(shape)}" for shape in shapes),
        starts=", ".join(str(sum(map(len, shapes[:end]))) for end in range(len(shapes) + 1)),
        input_sets=len(base.input_sets),
        terms=len(output.terms),
        held="\n".join(held),
        rules="\n".join(rules),
        time_gap=repr(float(time_gap)),
        trend_time=repr(TREND_TIME if weights.task == "road" else 1e300),
        points=len(output.grid),
        low=repr(float(output.range[0])),
        step=repr(float(output.step)),
        scale=repr(float(output.scale)),
        temperature=repr(float(policy.constants.temperature)),
        period=repr(weights.period),
        kept=f"fuzzy_speed_exp({math.log(pull / (1 + pull))!r} * periods)" if pull else "0.0",
        rounds=int(weights.task == "paper"),
    )
