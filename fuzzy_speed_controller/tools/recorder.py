"""Commands and speeds, live or from a bag, brought onto one clock for a calibration.

That clock is the speed's stamps. A command counts from its own stamp where that is of the same
clock, and else from when it came.
"""

import math
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, inside
from ..calibration.samples import DriveLog, Kind
from ..inputs.fields import command_fields, getter, number_reader, usual_fields
from ..inputs.messages import SECOND, stamp_of
from ..inputs.settings import Input, Output
from ..inputs.stream import RESTART, Stream

# A stamp that lags a clock by more than this is taken to come from another clock.
LATEST = 0.5  # s
NOTABLY_LATE = 0.05  # s, from which it counts towards the response time
WILDEST = 1e3  # beyond which a value is a fault
DEEPEST_PEDAL = 1.05  # beyond which the field is in other units

_Rows = Sequence[tuple[float, ...]]


class Arrival(NamedTuple):
    wall: int  # ns
    clock: int  # ns of simulated time; 0 if there is none


class _Row(NamedTuple):
    arrival: Arrival
    stamp: int  # ns
    speed: float | None  # m/s; None for a command
    commands: tuple[float, ...] = ()  # one of each kind


def command_readers(example: Any, output: Output) -> dict[Kind, Callable[[Any], float]]:
    """One for each kind of command that the message holds."""
    readers: dict[Kind, Callable[[Any], float]] = {}
    with inside("output"):
        speed, acceleration = command_fields(example, output)
        if output.throttle_field:
            throttle = getter(example, output.throttle_field)
            brake = getter(example, output.brake_field)
            apart = output.throttle_field != output.brake_field
            readers["pedal"] = lambda m: -brake(m) if apart and brake(m) > 0 else throttle(m)
        if acceleration:
            readers["acceleration"] = getter(example, acceleration)
        if speed:
            if not output.speed_scale:
                raise InputError("speed_scale: with 0, no speed is sent")
            target = getter(example, speed)
            readers["speed"] = lambda message: target(message) / output.speed_scale
    return readers


class Recorder:
    def __init__(self, speed: Input, example: Any, kinds: list[Kind]) -> None:
        """`example` is a message of the speed."""
        with inside("speed"):
            self._read = number_reader(example, speed, usual_fields(example).speed)
        self._kinds, self._rows = kinds, list[_Row]()

    def take_speed(self, message: Any, arrival: Arrival) -> None:
        self._rows.append(_Row(arrival, stamp_of(message), self._read(message)))

    def take_command(self, values: list[float], stamp: int, arrival: Arrival) -> None:
        self._rows.append(_Row(arrival, stamp, None, tuple(values)))

    def logs(self) -> tuple[list[DriveLog], float]:
        """One for each kind of command, and the seconds by which the speeds come late."""
        speeds, commands, ages = self._timed()
        heard = _table(speeds, 2)
        told = _table(sorted(commands, key=lambda row: row[0]), 1 + len(self._kinds))
        logs = [
            DriveLog(kind, heard[0], heard[1], told[0], values)
            for kind, values in zip(self._kinds, told[1:], strict=True)
        ]
        for log in logs:
            if log.kind == "pedal" and np.sum(np.abs(log.commands) > DEEPEST_PEDAL) > 2:
                deepest = np.nanmax(np.abs(log.commands))
                raise InputError(f"output: a pedal goes from 0 to 1, but this reaches {deepest:g}")
        age = median(ages or [0.0])
        return logs, age if age > NOTABLY_LATE else 0.0

    def _timed(self) -> tuple[_Rows, _Rows, list[float]]:
        """Rows that begin with a time, of the speeds and of the commands; and the speeds' ages."""
        stamped = len({row.stamp for row in self._rows if row.speed is not None}) > 2
        simulated = any(row.arrival.clock for row in self._rows)
        stream, speeds, commands, ages = Stream[float](), [], [], []
        time, came = 0.0, 0  # s on our clock, of the newest speed; ns when it came
        for (wall, clock), stamp, speed, values in self._rows:
            now = clock if simulated else wall
            if speed is not None:
                before, restarts = stream.stamp, stream.restarts
                if (stamp := stamp if stamped else now) and stream.add(stamp, speed, now / SECOND):
                    went_on = restarts == stream.restarts
                    time += (stamp - before) / SECOND * bool(before) if went_on else 2 * RESTART
                    speeds.append((time, speed))
                    ages.append((now - stamp) / SECOND)
                    came = now
            elif stream.count:
                since = (now - came) / SECOND
                if -LATEST < ages[-1] < LATEST:
                    since = max(since + ages[-1], 0.0)
                elif since < 2 * stream.interval:  # the two clocks may run at different rates
                    since = min(since, stream.interval)
                if stamp and abs((stamp - stream.stamp) / SECOND - since) < LATEST:
                    since = (stamp - stream.stamp) / SECOND
                commands += [(time + since, *values)] * (abs(since) < RESTART)
        return speeds, commands, [age for age in ages if abs(age) < LATEST]


def _table(rows: _Rows, columns: int) -> Any:
    """By columns, with NaN for a wild value."""
    table = np.array(rows, float).reshape(-1, columns).T
    table[1:][~(np.abs(table[1:]) < WILDEST)] = math.nan
    return table
