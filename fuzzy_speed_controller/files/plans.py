"""Read the files that training settings name."""

from dataclasses import fields

from ..learning.plan import Plan
from ..learning.settings import TrainSettings
from .weights_file import read_rule_base


def read_plan(settings: TrainSettings) -> Plan:
    """`settings` may be of a subclass; the plan keeps only what decides the result."""
    own = TrainSettings(**{f.name: getattr(settings, f.name) for f in fields(TrainSettings)})
    return Plan(own, read_rule_base(settings.rules))
