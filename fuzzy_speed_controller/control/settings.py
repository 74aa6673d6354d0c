"""What the user of a controller chooses."""

from dataclasses import dataclass
from typing import Literal

from ..base.schema import setting
from ..world.problems import Band, check_band
from ..world.scenario import STANDSTILL_GAP


@dataclass(frozen=True)
class ControlSettings:
    keep: Literal["auto", "band", "time_gap"] = setting(
        "auto",
        "band: the paper's task, with the rules alone. time_gap: cruise control, with limits and "
        "the guard. auto: what the weights were learned for.",
    )
    band: Band = setting((30.0, 45.0), "The paper task's gap, [l1, l2].", "m", 0, 1000)
    time_gap: float = setting(1.5, "The gap grows by this much times the speed.", "s", 1.0, 2.5)
    standstill_gap: float = setting(STANDSTILL_GAP, "The gap at rest, before `scale`.", "m", 2, 10)
    set_speed: float = setting(30.0, "The speed on a clear road.", "m/s", 0, 70)
    response_time: float = setting(0.5, "The car's delay plus lag, for the guard.", "s", 0, 3)
    timeout: float = setting(0.5, "Input missing for longer starts a stop.", "s", 0.01, 10)
    scale: float = setting(1.0, "Size beside a real car: 0.1 for a 1:10 model.", "", 0.001, 10)

    def __post_init__(self) -> None:
        check_band(self.band)
