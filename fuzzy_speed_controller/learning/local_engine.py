"""The engine that runs episodes in this process, in the built-in world."""

from ..base import interrupts
from ..control.weights import Weights
from .actor import Actor
from .episode import Episode, Record


def run_locally(weights: Weights, episode: Episode) -> Record:
    interrupts.check()
    world, actor, dt = episode.world(), Actor(weights, episode), weights.period
    while True:
        seen = world.observe()
        decision = actor.act(seen, dt, collided=seen.gap < 0)
        actor.end_if_settled()
        if actor.finished:
            return actor.record()
        world.step(decision.acceleration)
