"""What the user can say about a log, where the log itself does not."""

from dataclasses import dataclass

from ...base.errors import InputError
from ...base.schema import setting
from .units import SPEED_UNITS, TIME_UNITS, unit_named


@dataclass(frozen=True)
class TraceOptions:
    speed_unit: str = setting(
        "auto", "Of a log's speeds, where it does not say: m/s, km/h, mph, ft/s or knots."
    )
    speed_column: str = setting("", "The log's column of speeds, by name or number; a bag's field.")
    time_column: str = setting("", "The log's column of times, by name or number.")
    time_unit: str = setting(
        "auto", "Of its times, where it does not say: s, ms, us, ns, min or h."
    )
    vehicle: str = setting("", "The vehicle or drive to follow, in a log of several.")
    topic: str = setting("", "The topic of speeds, in a bag.")

    def __post_init__(self) -> None:
        for name, units in (("speed_unit", SPEED_UNITS), ("time_unit", TIME_UNITS)):
            given = getattr(self, name)
            if not (unit := "auto" if given.lower() == "auto" else unit_named(given, units)):
                raise InputError(
                    f"{name}: expected one of auto, {', '.join(units)}, found '{given}'"
                )
            object.__setattr__(self, name, unit)


def given_options(options: TraceOptions) -> dict[str, str]:
    usual = vars(TraceOptions())
    return {k: getattr(options, k) for k in usual if getattr(options, k) != usual[k]}
