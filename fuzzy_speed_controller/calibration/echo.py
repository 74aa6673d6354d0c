"""A base whose reported speed is the target speed itself, as many simple ones are.

Its speed leaps, which the fit would take for a reset or a crash.
"""

import numpy as np

from ..base.arrays import Array
from .findings import Findings
from .samples import DriveLog, Samples, interval_of, noise_of

LONGEST_DELAY = 1.0  # s that are searched
DELAY_STEP = 0.01  # s
LEAST_CHANGES = 4  # of the command, each by more than the tolerance
TOLERANCE = 0.002  # of the top speed, by which a speed may differ from its command, besides noise
NOISE_SIGMAS = 4.0  # standard deviations of noise that are tolerated
LEAST_SAMPLES = 10
TOP_QUANTILE = 0.95  # of the speeds, which is taken as the top speed
MATCHING = 0.98  # the share of the speeds that must equal a command
_UNLIMITED = "the speed takes each target at once"


def as_an_echo(log: DriveLog) -> Findings | None:
    """None unless the speed repeats the command, after a delay that may be 0."""
    heard, told = np.isfinite(log.speeds), np.isfinite(log.commands)
    if log.kind != "speed" or told.sum() <= LEAST_CHANGES:
        return None
    heard &= log.times >= log.command_times[told][0]
    log = DriveLog(
        "speed", log.times[heard], log.speeds[heard], log.command_times[told], log.commands[told]
    )
    if len(log.times) < LEAST_SAMPLES:
        return None
    if (top_speed := float(np.quantile(log.speeds, TOP_QUANTILE))) <= 0:
        return None
    interval = interval_of(log)
    tolerance = TOLERANCE * top_speed + NOISE_SIGMAS * noise_of(log.speeds)
    targets = np.minimum(log.commands, log.speeds.max())

    def commanded(delay: float) -> Array:
        in_force = np.searchsorted(log.command_times, log.times - delay, "right") - 1
        return np.asarray(targets[np.maximum(in_force, 0)])

    # A command may be stamped a little after the speed that repeats it.
    delays = np.arange(-interval, LONGEST_DELAY, DELAY_STEP)
    errors = np.array([log.speeds - commanded(each) for each in delays])
    wrong = (np.abs(errors) > tolerance).sum(axis=1)
    best = delays[wrong == wrong.min()]
    delay = float(np.median(best))
    changes = int((np.abs(np.diff(commanded(delay))) > tolerance).sum())
    if changes < LEAST_CHANGES or wrong.min() > min(changes / 2, (1 - MATCHING) * len(log.times)):
        return None
    samples = Samples(log, np.ones(len(log.times) - 1, bool), top_speed)
    found = Findings("speed", samples, commanded(delay))
    found.show("delay", max(delay, 0.0), interval / 2)
    found.show("lag", 0.0, interval / 2)
    found.errors["response_time"] = found.errors["delay"]
    found.not_shown = dict.fromkeys(("max_acceleration", "max_braking", "top_speed"), _UNLIMITED)
    if log.commands.max() > targets.max() + tolerance:
        found.show("top_speed", top_speed, tolerance / NOISE_SIGMAS)
        del found.not_shown["top_speed"]
    found.notes.append(
        "the speed equals the command. If the odometry only repeats what was commanded, the real "
        "vehicle answers later than this, so set response_time and max_braking yourself"
    )
    return found
