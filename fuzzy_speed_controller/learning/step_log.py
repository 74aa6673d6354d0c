"""Every step of a drive as a row: what was read, which rules fired, and what was commanded."""

from typing import Any

import numpy as np

from ..control.cruise import CruiseControl
from ..world.observation import Observation


class StepLog:
    """Of the first follower. All is in m, s, m/s and m/s^2."""

    def __init__(self) -> None:
        self.rows: list[dict[str, Any]] = []

    def add(
        self, time: float, truth: Observation, reading: Observation, car: CruiseControl
    ) -> None:
        decision, rules = car.decision, car.rules
        rule_base = rules.weights.policy.rule_base
        [firing] = rule_base.firing(np.array([rules.x])).tolist()
        self.rows.append(
            {
                "time": round(time, 9),
                **truth._asdict(),
                **{f"read_{name}": value for name, value in reading._asdict().items()},
                **{
                    f"believed_{name}": value for name, value in decision.believed._asdict().items()
                },
                "target_gap": decision.status.target_gap,
                **{
                    f"input_{name}": value
                    for name, value in zip(rule_base.inputs, rules.x, strict=True)
                },
                **{f"rule_{number}": value for number, value in enumerate(firing, start=1)},
                "asked": rules.acceleration,
                "state": decision.status.state,
                "reason": decision.status.reason,
                "limiter": decision.status.limiter,
                "command": decision.acceleration,
            }
        )
