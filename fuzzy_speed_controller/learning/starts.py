"""How an episode starts, in the four numbers that an external world may take."""

import zlib

from ..world.observation import Observation
from ..world.road import RoadWorld
from ..world.slowing import FASTEST_SHARE
from .episode import Episode

START_PARAMETERS = ("gap", "speed", "lead_speed", "seed")
_SEEDS = 2**31


def start_of(
    episode: Episode, scale: float = 1.0, top_speed: float | None = None
) -> dict[str, float]:
    """In real units. The two episodes of a mirrored pair get the same seed."""
    road, problem = episode.scenario, episode.problem
    if road:
        start, key = RoadWorld(road).truth(), repr((road.seed, road.leader))
    else:
        start, key = Observation(problem.gap, problem.speed, problem.lead_speed), str(episode.key)
    fastest = max(start.speed, start.lead_speed) * scale
    slowing = min(FASTEST_SHARE * top_speed / fastest, 1.0) if top_speed and fastest else 1.0
    return {
        "gap": start.gap * scale,
        "speed": start.speed * scale * slowing,
        "lead_speed": start.lead_speed * scale * slowing,
        "seed": zlib.crc32(repr((key, *start, problem.band)).encode()) % _SEEDS,
    }
