"""Which columns of a header could hold the time, the speed, the date and the vehicle."""

import re

from .units import SPEED_UNITS, TIME_UNITS, plain, split_title

_TIMES = (
    "time",
    "t",
    "cyc",
    "cycsecs",
    "timestamp",
    "stamp",
    "seconds",
    "secs",
    "millis",
    "datetime",
)
_LEADERS = ("leadspeed", "leaderspeed")
_SPEEDS = ("speed", "velocity", "cyc", "cycmps", "v", "vel")
_VEHICLES = ("vehicleid", "vehid", "vehicle", "veh", "carid", "car", "trackid", "objectid", "id")
_OF_DRIVES = {"trajectory", "traj", "trip", "drive", "run", "episode", "session", "trial", "case"}
_NUMBERING = {"", "id", "number", "no", "nr", "num", "index", "idx", "name"}
_OF_TIME = {"time", "timestamp", "datetime", "utc", "epoch", "elapsed"}
_NOT_TIME = {"headway", "gap", "zone", "lap", "ttc", "delta", "stationary", "moving", "since"}
_OF_SPEED = {"speed", "velocity", "vel", "spd"}
_NOT_SPEED = {
    *("engine", "motor", "rpm", "fan", "wind", "air", "angular", "vertical", "relative", "rel"),
    *("limit", "accuracy", "acc", "error", "max", "min", "average", "avg", "mean", "difference"),
    *("set", "lateral", "y", "z", "covariance"),
}
_ROS_SPEED = re.compile(r"(^|(?<!accel)[./])linear[./]x$|[./](speed|longitudinal_velocity|data)$")
# Published data whose headers give no unit: the columns that mark each, and its unit.
_KNOWN = (
    (r"\bcycmps\b", "m/s"),  # FASTSim drive cycles
    (r"\bspeed\d+\b.*\bivs\d+\b|\bivs\d+\b.*\bspeed\d+\b", "m/s"),  # OpenACC
    (r"(?=.*\bspacegap\b).*\brelativevelocity\b", "km/h"),  # the I-24 drives
    (r"(?=.*\bvvel\b).*\bframeid\b", "ft/s"),  # NGSIM
    (r"(?=.*\bvehiclespeed\b).*\btimesteptime\b", "m/s"),  # SUMO
)


def _words(title: str, units: dict[str, float]) -> list[str]:
    return re.findall(r"[^\W_]+", split_title(title, units)[0])


def name_of(title: str, units: dict[str, float]) -> str:
    """A title without its unit, case and punctuation."""
    return "".join(_words(title, units))


def is_from_ros(header: list[str]) -> bool:
    """As `rostopic echo -p`, PlotJuggler and bagpy write it."""
    return any(re.search(r"^(%|__)time$|\blinear[./]x$", plain(title)) for title in header)


def known_unit(header: list[str]) -> str | None:
    names = " ".join(name_of(title, SPEED_UNITS) for title in header)
    known = (unit for marks, unit in _KNOWN if re.search(marks, names))
    return "m/s" if is_from_ros(header) else next(known, None)


def _called(header: list[str], names: tuple[str, ...], units: dict[str, float]) -> list[int]:
    return [index for index, title in enumerate(header) if name_of(title, units) in names]


def _about(header: list[str], some: set[str], none: set[str], units: dict[str, float]) -> list[int]:
    words = [set(_words(title, units)) for title in header]
    return [index for index, own in enumerate(words) if own & some and not own & none]


def named(header: list[str], wanted: str, units: dict[str, float]) -> list[int]:
    """The columns that the user may mean: by the whole title, by number, or without the unit."""
    if exact := [index for index, title in enumerate(header) if plain(title) == plain(wanted)]:
        return exact
    if wanted.strip().isdecimal():
        return [int(wanted) - 1] if 0 < int(wanted) <= len(header) else []
    unit = split_title(wanted, units)[1]
    alike = _called(header, (name_of(wanted, units),), units)
    return [i for i in alike if unit is None or split_title(header[i], units)[1] in (None, unit)]


def time_columns(header: list[str]) -> list[int]:
    """Several plain ones are all clocks of the same rows, so the plainest will do."""
    for name in _TIMES:
        if found := _called(header, (name,), TIME_UNITS):
            return found[:1]
    # "GPS time" and "time (UTC)" are clocks. "Time with the lamp on" and "0-100 time" are not.
    words = [_words(title, TIME_UNITS) for title in header]
    clocks = [
        index
        for index in _about(header, _OF_TIME, _NOT_TIME, TIME_UNITS)
        if (words[index][-1] in _OF_TIME or len(words[index]) < 3) and words[index][0].isalpha()
    ]
    return clocks or date_columns(header)


def date_columns(header: list[str]) -> list[int]:
    return _about(header, {"date"}, _OF_TIME, TIME_UNITS)


def speed_columns(header: list[str]) -> list[int]:
    if is_from_ros(header):
        return [index for index, title in enumerate(header) if _ROS_SPEED.search(plain(title))]
    names = [name_of(title, SPEED_UNITS) for title in header]
    platoon = [(int(n[5:]), index) for index, n in enumerate(names) if re.fullmatch(r"speed\d+", n)]
    return (
        _called(header, _LEADERS, SPEED_UNITS)
        or ([min(platoon)[1]] if platoon and known_unit(header) else [])  # its first car leads
        or _called(header, _SPEEDS, SPEED_UNITS)
        or _called(header, ("speed1",), SPEED_UNITS) * (len(platoon) == 1)
        or sorted({*any_speeds(header), *(index for _, index in platoon)})
    )


def any_speeds(header: list[str]) -> list[int]:
    units = [index for index, title in enumerate(header) if plain(title) in SPEED_UNITS]
    return _about(header, _OF_SPEED, _NOT_SPEED, SPEED_UNITS) + units


def vehicle_columns(header: list[str]) -> list[int]:
    """Those that may tell vehicles, or drives, apart."""
    drives = tuple(sorted(what + how for what in _OF_DRIVES for how in _NUMBERING))
    vehicles = [index for name in _VEHICLES for index in _called(header, (name,), {})]
    return vehicles + _called(header, drives, {})
