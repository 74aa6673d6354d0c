"""weights.yaml, and the rule base files that training starts from."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base import schema
from ..base.errors import InputError, inside
from ..control.weights import Task, Weights, check_signals
from ..fuzzy.policy import Constants, Policy
from ..fuzzy.rules import Input, Output, Rule, RuleBase
from .shipped import locate
from .versions import without_version
from .yaml_io import OneLine, dump_yaml, parse_json, read_yaml

FORMAT_VERSION = 1
FILE_NAME = "weights.yaml"
_HEADER = """\
# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
"""


@dataclass(frozen=True)
class _WeightedRule(Rule):
    weight: float = schema.setting(schema.REQUIRED, "theta", low=0, high=1e6)


@dataclass(frozen=True)
class _Document:
    task: Task
    constants: Constants
    inputs: dict[str, Input]
    output: Output
    rule_count: int  # shows a file that was cut short between two rules
    rules: tuple[_WeightedRule, ...]
    training: dict[str, Any] = field(default_factory=dict)


def _as_defined(name: str, defined: Iterable[str]) -> str:
    """A rule may write a name in any letter case."""
    return next((each for each in defined if each.lower() == name.lower()), name)


def _spelt_as_defined(rule: Rule, inputs: dict[str, Input], output: Output) -> Rule:
    when = {}
    for written, term in rule.when.items():
        name = _as_defined(written, inputs)
        when[name] = _as_defined(term, inputs[name].terms if name in inputs else ())
    return Rule(when, _as_defined(rule.then, output.terms))


def _rule_base(inputs: dict[str, Input], output: Output, rules: tuple[Rule, ...]) -> RuleBase:
    rules = tuple(_spelt_as_defined(rule, inputs, output) for rule in rules)
    inputs = {name: replace(each, signal=each.signal.lower()) for name, each in inputs.items()}
    rule_base = RuleBase(inputs, output, rules)
    check_signals(rule_base)
    return rule_base


@dataclass(frozen=True)
class _RulesDocument:
    inputs: dict[str, Input]
    output: Output
    rules: tuple[Rule, ...]


def read_rule_base(source: str) -> RuleBase:
    path = locate("rules", source)
    with inside(path):
        document = schema.build(_RulesDocument, read_yaml(path))
        return _rule_base(document.inputs, document.output, document.rules)


def read_weights(source: str | Path) -> Weights:
    """From a shipped name, a weights file or a run's folder."""
    path = locate("weights", source)
    path = path / FILE_NAME if os.path.isdir(path) else path
    with inside(path):
        return from_document(read_yaml(path))


def weights_from_parameter(value: str) -> Weights:
    with inside("weights"):
        return from_document(parse_json(value)) if value.startswith("{") else read_weights(value)


def from_document(data: object) -> Weights:
    document = schema.build(_Document, without_version(data, "weights", FORMAT_VERSION))
    if len(document.rules) != document.rule_count:
        raise InputError(
            f"rules: {len(document.rules)} found but rule_count is {document.rule_count}; "
            "the file is cut short, or its weights are for another rule base"
        )
    theta = np.array([rule.weight for rule in document.rules])
    rule_base = _rule_base(document.inputs, document.output, document.rules)
    if not theta.any():
        raise InputError("rules: every weight is 0")
    return Weights(Policy(rule_base, theta, document.constants), document.task)


def to_document(weights: Weights, training: dict[str, Any] | None = None) -> dict[str, Any]:
    policy = weights.policy
    base = schema.plain(policy.rule_base)
    weighted = zip(base["rules"], policy.theta.tolist(), strict=True)
    return {
        "format_version": FORMAT_VERSION,
        "task": weights.task,
        "training": training or {},
        "constants": schema.plain(policy.constants),
        "inputs": base["inputs"],
        "output": base["output"],
        "rule_count": len(base["rules"]),
        "rules": [OneLine(rule, weight=weight) for rule, weight in weighted],
    }


def weights_text(weights: Weights, training: dict[str, Any]) -> str:
    return _HEADER + dump_yaml(to_document(weights, training))
