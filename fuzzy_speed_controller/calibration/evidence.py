"""Judge a fit: a figure is given only if the drive would have looked different without it."""

import math

import numpy as np

from .echo import as_an_echo
from .findings import SHORTFALL, Findings
from .fit import EVIDENT, LONGEST, Estimate, Fit, engine_response
from .models import LEAST_HOLD, SIDES, Model, Side
from .samples import DriveLog, interval_of, samples_of

LEAST_DRIVE = 3.0  # s of motion under known commands
LEAST_STEPS = 20  # from one speed to the next, in that time
SLOWEST_RATE = 1.9  # Hz of the speed, below which a whole response can fall between two samples
POOR_FIT = 0.12  # of the changes in acceleration that a model may miss before the user is told
# Delay plus lag is reported only if its standard error is below this.
RESPONSE_ERROR = 0.05  # s
# A limit is reported only if its standard error is below this share of it.
LIMIT_ERROR = 0.05
CURVE_ERROR = 0.1  # of a point on a pedal's curve, or else of a quarter of its highest
# A limit shows only if this many times as much was asked for. Otherwise it may be a low gain.
BEYOND = 1.04
# This factor applies where no milder command shows the gain.
FAR_BEYOND = 1.1
FULL_PEDAL = 0.95
LIKELY_GAINS = (0.25, 2.5)  # beyond which the topics or their units are wrong
# If a car misses its target speed by more than this share, the topics or units are wrong too.
SPEED_GAIN_ERROR = 0.35
# Beyond this acceleration, the user is asked about the units.
GRIP = 13.0  # m/s^2
_NO_ANSWER = (
    "the speed does not follow the commands; check output.topic and speed.topic, their fields "
    "and their units"
)


def measure(logs: list[DriveLog]) -> Findings:
    """A message may hold a speed and an acceleration. The log that fits best is the one obeyed."""
    found = next(filter(None, map(as_an_echo, logs)), None) or _fitted(logs)
    rate = 1 / interval_of(found.samples.log if found.samples else logs[0])
    if rate < SLOWEST_RATE:
        why = (
            f"the speed comes at only {rate:.2g} Hz, which is too seldom. Have it sent at 10 Hz or "
            "more; in Gazebo, set odom_publish_frequency"
        )
        return Findings(found.kind, found.samples).with_nothing_shown(why)
    return found


def _fitted(logs: list[DriveLog]) -> Findings:
    looked_at = [each for log in logs if (each := samples_of(log))]
    fits = [
        Fit(Model(each))
        for each in looked_at
        if each.seconds >= LEAST_DRIVE and each.usable.sum() >= LEAST_STEPS
    ]
    if not fits:
        why = f"the car moved forwards under known commands for less than {LEAST_DRIVE:g} s"
        return Findings(logs[0].kind, next(iter(looked_at), None)).with_nothing_shown(why)
    fit = max(fits, key=lambda each: each.cost_of_no_answer() / each.model.samples.seconds)
    model, best = fit.model, fit.best
    found = Findings(model.log.kind, model.samples, model.speeds(best.values))
    if len(model.log.commands) == 1:
        return found.with_nothing_shown("the command never changed")
    if fit.cost_of_no_answer() < EVIDENT + len(best.free):
        return found.with_nothing_shown(f"the commands changed too little, or {_NO_ANSWER}")
    if _is_unlikely(best):
        return found.with_nothing_shown(_NO_ANSWER)
    _judge_the_response(best, found)
    for side in SIDES:
        if found.kind == "pedal":
            _judge_a_pedal(fit, side, found)
        elif found.kind == "speed":
            _judge_a_speed_loop(fit, side, found)
        else:
            _judge_an_acceleration(fit, side, found)
    _judge_the_top_speed(fit, found)
    if (missed := found.share_missed()) > POOR_FIT:
        found.notes.append(
            f"the model fits this drive poorly: it misses {missed:.0%} of the changes in "
            "acceleration, so the figures are rough. Gears, slipping wheels or a second source of "
            "commands can cause that"
        )
    if max(found.shown.get(side.limit, 0.0) for side in SIDES) > GRIP:
        found.notes.append("no tyre has such grip; if the speed is not in m/s, set speed.scale")
    return found


def _is_unlikely(best: Estimate) -> bool:
    least, most = LIKELY_GAINS
    gains = [(best.values[side.gain], 3 * best.error(side.gain)) for side in SIDES]
    return (
        max(best.values["delay"], best.values["lag"]) > 0.99 * LONGEST
        or any(gain + tolerance < least or gain - tolerance > most for gain, tolerance in gains)
        or abs(best.values.get("speed_gain", 1.0) - 1)
        > SPEED_GAIN_ERROR + 3 * best.error("speed_gain")
    )


def _judge_the_response(best: Estimate, found: Findings) -> None:
    """The controller needs only delay plus lag, which is far surer than either."""
    total = best.values["delay"] + best.values["lag"]
    if (error := best.error("delay", "lag")) > RESPONSE_ERROR:
        why = "the command changed too seldom or too gently while the car moved"
        found.not_shown |= {"delay": why, "lag": why}
        return
    for name in ("delay", "lag"):
        found.show(name, best.values[name], min(best.error(name), total / 2 + error))
    found.errors["response_time"] = round(error, 3)
    if "engine_lag" in best.values:
        found.notes.append(
            f"the delay and the lag are the brakes', which answer in {total:.2f} s; the engine "
            f"answers in {engine_response(best.values):.2f} s"
        )


def _judge_the_top_speed(fit: Fit, found: Findings) -> None:
    """Only a target speed that the car stays below shows a cap."""
    best, why = fit.best, "no higher speed was asked for than the car reached"
    if found.kind != "speed":
        why = "only a command of target speeds shows it"
    elif fit.model.samples.highest(1, LEAST_HOLD) > FAR_BEYOND * best.values["top_speed"]:
        cap, error = best.values["top_speed"], best.error("top_speed")
        is_evident = fit.given({"top_speed": math.inf}).cost - best.cost > EVIDENT
        if is_evident and error < LIMIT_ERROR * cap:
            found.show("top_speed", cap, error)
            return
    found.not_shown["top_speed"] = why


def _judge_a_speed_loop(fit: Fit, side: Side, found: Findings) -> None:
    best = fit.best
    if why := found.not_shown.get("lag"):  # which a limit could stand in for
        found.not_shown[side.limit] = why
    elif fit.given({side.limit: math.inf}).cost - best.cost < EVIDENT:
        found.not_shown[side.limit] = "the target speed never changed faster than the car followed"
    else:
        _show_if_sure(best, side, found)


def _judge_an_acceleration(fit: Fit, side: Side, found: Findings) -> None:
    best, samples = fit.best, fit.model.samples
    if not (asked := samples.highest(side.sign, LEAST_HOLD)):
        found.not_shown[side.limit] = "it was never asked for while the car moved"
        return
    unlimited = fit.given({side.limit: math.inf})
    limited = unlimited.cost - best.cost > EVIDENT
    if limited and asked * best.values[side.gain] > BEYOND * best.values[side.limit]:
        _show_if_sure(best, side, found)
        _judge_the_gain(best, side, found)
        return
    commands = side.sign * samples.log.commands
    milder = samples.seconds_held()[(commands > 0.15 * asked) & (commands < 0.7 * asked)].sum()
    given = unlimited.values[side.gain] * asked
    if milder < LEAST_HOLD and given * FAR_BEYOND < asked:
        whole = fit.given({side.gain: 1.0, side.limit: given})
        error = unlimited.error(side.gain) * asked
        if whole.cost - best.cost < EVIDENT and error < LIMIT_ERROR * given:
            found.show(side.limit, given, error)
            found.notes.append(
                f"{side.limit} is what the car gave when asked for {asked:.3g} m/s^2; no milder "
                "command showed whether it gives only a share of any"
            )
            return
    found.not_shown[side.limit] = f"no limit showed up to the {asked:.2g} m/s^2 that were asked for"
    _judge_the_gain(unlimited, side, found)


def _show_if_sure(best: Estimate, side: Side, found: Findings) -> None:
    limit, error = best.values[side.limit], best.error(side.limit)
    if error < LIMIT_ERROR * limit:
        found.show(side.limit, limit, error)
    else:
        found.not_shown[side.limit] = "the car was at that limit too briefly, or never coasted"


def _judge_the_gain(estimate: Estimate, side: Side, found: Findings) -> None:
    gain, error = estimate.values[side.gain], estimate.error(side.gain)
    if error < LIMIT_ERROR * gain:
        found.gains[side.pedal] = round(gain, 3)
        if not SHORTFALL < gain < 1 / SHORTFALL:
            part = "the engine gives" if side.sign > 0 else "the brakes give"
            found.notes.append(f"{part} {gain:.0%} of what is asked")


def _judge_a_pedal(fit: Fit, side: Side, found: Findings) -> None:
    best, pedals, rises = fit.best, fit.model.pedals[side], fit.model.rises(side)
    if not pedals:
        found.not_shown[side.limit] = f"the {side.pedal} was never pressed while the car moved"
        return
    heights = np.cumsum([best.values[name] for name in rises]).tolist()
    errors = [best.error(*rises[: count + 1]) for count in range(len(rises))]
    sure = [
        (round(pedal, 3), round(height, 3))
        for pedal, height, error in zip(pedals, heights, errors, strict=True)
        if error < CURVE_ERROR * max(height, heights[-1] / 4) and pedal >= 0.001
    ]
    if sure and sure[-1][1] > 0:
        found.curves[side.pedal] = sorted(dict(sure).items())
    if pedals[-1] < FULL_PEDAL:
        found.not_shown[side.limit] = f"the {side.pedal} was held no deeper than {pedals[-1]:.2g}"
    elif errors[-1] > LIMIT_ERROR * heights[-1]:
        found.not_shown[side.limit] = f"the {side.pedal} was full too briefly, or never released"
    else:
        found.show(side.limit, heights[-1], errors[-1])
