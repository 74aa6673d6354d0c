"""Rules and scores as sentences."""

from typing import Any

from ..base.schema import leaves
from ..fuzzy.policy import Policy
from ..fuzzy.rules import Rule
from ..learning.evaluation import Score
from ..world.sensor import SensorSettings

T_IN = "t_in is the time until the gap enters the band and stays there."
_WORLDS = {
    "builtin": "the built-in world",
    "sumo": "SUMO",
    "gazebo": "Gazebo",
    "external": "the external world",
}


def in_the_world(world: str = "builtin") -> str:
    return f"in {_WORLDS.get(world, 'a world that was not recorded')}"


def sentence(rule: Rule) -> str:
    condition = " and ".join(f"{name} is {term}" for name, term in rule.when.items())
    return f"if {condition}, then {rule.then}" if condition else f"always {rule.then}"


def ranked_rules(policy: Policy) -> list[dict[str, Any]]:
    """Every rule with its number and weight, strongest first."""
    pairs = zip(policy.rule_base.rules, policy.theta.tolist(), strict=True)
    rules: list[dict[str, Any]] = [
        {"rule": number, "weight": weight, "text": sentence(rule)}
        for number, (rule, weight) in enumerate(pairs, start=1)
    ]
    return sorted(rules, key=lambda rule: -rule["weight"])


def rule_line(rule: dict[str, Any]) -> str:
    return f"  {rule['weight']:.3f}  rule {rule['rule']:>2}: {rule['text']}"


def score_line(name: str, score: Score) -> str:
    line = f"{name}: {score.solved} of {score.problems} pass, {score.smooth} of them smoothly"
    return line if score.mean_t_in is None else f"{line}, mean t_in {score.mean_t_in:.1f} s"


def sensor_words(sensor: SensorSettings) -> str:
    """How it differs from the clean one."""
    faults = [
        f"{name} {value:g} {about['unit']}"
        if isinstance(value, float)
        else f"{name} {value}".lower()
        for (name, value, about), (_, clean, _) in zip(
            leaves(sensor), leaves(SensorSettings()), strict=True
        )
        if value != clean
    ]
    return ", ".join(map(str.strip, faults)) or "clean, with the leader's speed given"


def road_line(score: Score, world: str = "builtin") -> str:
    traffic = "Traffic" if world == "external" else "Generated traffic, clean sensor,"
    return (
        f"{traffic} {in_the_world(world)}: {score.solved} of {score.problems} drives without a "
        f"collision, {score.smooth} of them without the guard"
    )


def reward_line(reward: float) -> str:
    return f"Mean reward of a step in those drives: {reward:.4f}; nearer to 0 is better"
