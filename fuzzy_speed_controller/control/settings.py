"""What the user of a controller chooses."""

from dataclasses import dataclass

from ..base.schema import setting
from ..world.problems import Band, check_band


@dataclass(frozen=True)
class ControlSettings:
    band: Band = setting((30.0, 45.0), "The gap to reach and keep, [l1, l2].", "m", 0, 1000)

    def __post_init__(self) -> None:
        check_band(self.band)
