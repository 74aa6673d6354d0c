"""Recorded commands and speeds, and which parts of them a model can be held against."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..base.arrays import Array
from ..perception.motion import HARDEST_CHANGE

Kind = Literal["acceleration", "speed", "pedal"]

SHORTEST_STEP = 0.03  # s, within which speeds are averaged
# The speed, or a regular command, may pause for this long before it counts as unknown.
SILENCE = 1.0  # s
REGULAR = 0.25  # s between commands, up to which they are a stream and are not held
# This much time after unknown commands is left out, since they still act on a slow car.
SETTLING = 2.0  # s
AT_REST = 0.02  # of the top speed, below which a brake may be holding the car
# This much of the speed's noise is added to that.
NOISE_AT_REST = 2.5  # standard deviations
# A speed that is this far from its neighbours is wrong.
OUTLYING = 6.0  # standard deviations


class DriveLog(NamedTuple):
    """Times are seconds on one clock, and do not fall."""

    kind: Kind
    times: Array
    speeds: Array  # m/s
    command_times: Array
    commands: Array  # m/s^2, m/s, or from -1 to 1; each holds until the next


class Samples(NamedTuple):
    log: DriveLog  # thinned, and with no wrong value left
    usable: NDArray[np.bool_]  # for each step from one speed to the next
    top_speed: float  # m/s

    @property
    def seconds(self) -> float:
        return float(np.diff(self.log.times)[self.usable].sum())

    def seconds_held(self) -> Array:
        """For each command, the usable time for which it was in force."""
        times = self.log.times
        counted = np.append(0, np.cumsum(np.diff(times) * self.usable))
        return np.diff(np.interp(np.append(self.log.command_times, times[-1]), times, counted))

    def highest(self, sign: int, seconds: float) -> float:
        """The strongest command of that sign which was held for so long in all; else 0."""
        order = np.argsort(-sign * self.log.commands)
        enough = np.cumsum(self.seconds_held()[order]) >= seconds
        return max(sign * float(self.log.commands[order][enough][0]), 0.0) if enough.any() else 0.0


def interval_of(log: DriveLog) -> float:
    """The usual time between two speeds, in s. With too few to tell, it is the shortest."""
    steps = np.diff(log.times)
    return max(float(np.median(steps)) if len(steps) > 2 else 0.0, SHORTEST_STEP)


def samples_of(log: DriveLog) -> Samples | None:
    """None if there are too few to look at."""
    heard, told = np.isfinite(log.speeds), np.isfinite(log.commands)
    times, speeds = _averaged(*_fresh(log.times[heard], log.speeds[heard]))
    command_times, commands = log.command_times[told], log.commands[told]
    if len(times) < 10 or not len(commands):
        return None
    noise = noise_of(speeds)
    leap = OUTLYING * noise + HARDEST_CHANGE * float(np.median(np.diff(times)))
    sound = np.abs(speeds - _running_median(speeds)) <= min(leap, OUTLYING * noise + 0.5)
    times, speeds = times[sound], speeds[sound]
    smooth, steps = _running_median(speeds), np.diff(times)
    top_speed = float(smooth.max())
    # A leap is a reset of the simulator, or a crash.
    usable = np.abs(np.diff(speeds)) <= 2 * OUTLYING * noise + 2 * HARDEST_CHANGE * steps
    usable &= steps <= max(SILENCE, 2 * float(np.median(steps)))
    rest = AT_REST * top_speed + NOISE_AT_REST * noise
    # A target speed says what a standing car does, but a brake's command does not.
    sure = (smooth > (-rest if log.kind == "speed" else rest)) & _commanded(times, command_times)
    usable &= sure[1:] & sure[:-1] & (top_speed > 2 * rest)
    changes = np.append(True, np.diff(commands) != 0)
    thinned = DriveLog(log.kind, times, speeds, command_times[changes], commands[changes])
    return Samples(thinned, usable, top_speed)


def _fresh(times: Array, speeds: Array) -> tuple[Array, Array]:
    """Without the repeats of a speed that is published more often than it is measured."""
    starts = np.flatnonzero(np.diff(speeds, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(speeds))
    if len(starts) < 10:
        return times, speeds
    repeats = int(np.quantile(lengths, 0.1))  # a speed that is truly steady makes longer runs
    if np.median(lengths) > repeats + 1 or np.median(np.diff(times[starts])) > 1.1 * SILENCE:
        return times, speeds
    place = np.arange(len(speeds)) - np.repeat(starts, lengths)
    fresh = (place % repeats == 0) & (place + repeats <= np.repeat(lengths, lengths))
    return times[fresh], speeds[fresh]


def _averaged(times: Array, speeds: Array) -> tuple[Array, Array]:
    starts: list[int] = []
    began = -np.inf
    for index, time in enumerate(times.tolist()):
        if time - began >= SHORTEST_STEP:
            starts.append(index)
            began = time
    if not starts:
        return times, speeds
    counts = np.diff([*starts, len(times)])
    return np.add.reduceat(times, starts) / counts, np.add.reduceat(speeds, starts) / counts


def _running_median(speeds: Array) -> Array:
    """The median of five, which leaves a steady rise or fall as it is."""
    medians: Array = np.median(sliding_window_view(np.pad(speeds, 2, "edge"), 5), axis=1)
    return medians


def noise_of(speeds: Array) -> float:
    """Its deviation, from the median second difference. Those have six times its variance."""
    bends = np.abs(np.diff(speeds, 2))[speeds[1:-1] != 0]
    return float(np.median(bends)) / 0.6745 / 6**0.5 if len(bends) else 0.0


def _commanded(times: Array, command_times: Array) -> NDArray[np.bool_]:
    """Whether all the commands that still act at each time are known."""
    pauses = np.diff(command_times, append=max(times[-1], command_times[-1]))
    silent = (pauses > SILENCE) & (np.median(pauses) <= REGULAR)
    known: NDArray[np.bool_] = times >= command_times[0] + SETTLING
    for start, pause in zip(command_times[silent], pauses[silent], strict=True):
        known &= (times < start + REGULAR) | (times >= start + pause + SETTLING)
    return known
