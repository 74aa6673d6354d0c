"""A report card as text and as data."""

from typing import Any

from ..base.schema import plain
from ..learning.card.criteria import MOST_GAIN, PERIODS, Card
from ..learning.card.manoeuvres import NEAR_ENOUGH, TOO_FAR, Sweep
from ..learning.card.monotonicity import Rise
from ..learning.card.trials import MOST_EXTRA_BRAKING, Stop
from ..learning.drives import Metrics
from ..learning.step_rewards import CRAWL
from ..learning.string_stability import damped_from
from ..world.slowing import pace
from .tables import table
from .words import in_the_world, sensor_words

_NAMES = {"fuzzy": "fuzzy", "idm": "IDM", "acc": "linear ACC"}
_FIGURES = {
    "firm stop": "Our peak braking less that of a leader which stops, in m/s^2",
    "crawl": "Seconds between {crawl[1]:.2g} and {crawl[0]:.2g} m/s when nearing a standing car",
    "green light": "Seconds from car to car as a queue of ten moves off",
    "closing up": "Seconds until a gap that is {too_far:.2g} m too long is within {near:.2g} m",
}


def card_data(card: Card) -> dict[str, Any]:
    data: dict[str, Any] = plain(card)
    case = data.pop("case")
    return {
        "passed": all(card.criteria.values()),
        "marks": card.criteria,
        "car": case["car"],
        "sensor": case["sensor"],
        "least_time_gap": card.least_time_gap,
        "periods": PERIODS,
        **data,
    }


def verdict(card: Card) -> str:
    failed = [name for name, passed in card.criteria.items() if not passed]
    return f"FAILS the report card: {', '.join(failed)}." if failed else "Passes the report card."


def _rise(cause: str, rise: Rise | None) -> str:
    if rise is None:
        return f"{cause} never raises the command."
    return (
        f"{cause} can raise the command: by {rise.rise:.3f} m/s^2 at a gap of {rise.gap:.0f} m, "
        f"at {rise.speed:g} m/s behind a leader at {rise.lead_speed:.1f}, "
        f"with a time gap of {rise.time_gap:g} s."
    )


def _string_stability(card: Card) -> str:
    grows = f"swing of {PERIODS[0]:g} to {PERIODS[-1]:g} s grows by over {MOST_GAIN - 1:.0%}"
    found = f"No {grows} from a time gap of {card.least_time_gap} s"
    found = found if card.least_time_gap else f"Some {grows} even at the longest time gap"
    peaks = ", ".join(
        f"{max(each.gains):.3f} at {each.time_gap:g} s" for each in card.string_stability
    )
    return f"{found}; {damped_from(card.case):g} s is wanted.\nPeak gains: {peaks}."


def _stop(stop: Stop) -> str:
    found = (
        f"From {stop.speed:.3g} m/s at {stop.gap:.0f} m: {stop.hardest:.1f} m/s^2 where "
        f"{stop.steady:.1f} would do, and a least gap of {stop.least_gap:.1f} m."
    )
    if stop.baseline is None:
        return found
    return f"{found} This car cannot do better in comfort; the baselines need {stop.baseline:.1f}."


def _outcome(metrics: Metrics) -> str:
    if metrics.collision:
        return "COLLISION"
    gap = "no leader" if metrics.min_gap is None else f"{metrics.min_gap:.1f} m"
    return f"{gap}, {metrics.hardest_braking:.1f} m/s^2{', guard' if metrics.guard_share else ''}"


def _sweep(name: str, sweep: Sweep, factor: float) -> list[str]:
    rows = [
        [_NAMES[who], *("COLLISION" if each is None else f"{each:.2f}" for each in figures)]
        for who, figures in sweep.figures.items()
    ]
    header = ["", *(f"{speed:.3g} m/s" for speed in sweep.speeds)]
    crawl = [each * factor for each in CRAWL]
    figure = _FIGURES[name].format(crawl=crawl, too_far=TOO_FAR * factor, near=NEAR_ENOUGH * factor)
    return [f"{figure}; at most {sweep.limit:.3g}.", table(header, rows)]


def card_text(card: Card) -> str:
    car = card.case.car
    stops = map(_stop, card.stops)
    outcomes = [[name, *map(_outcome, both.values())] for name, both in card.scenarios.items()]
    rides = [
        [sensor]
        + [
            f"{ride.rms_jerk:.3f}, {ride.close_call_time:.1f}"
            + ", COLLISION" * bool(ride.collisions)
            for ride in by_name.values()
        ]
        for sensor, by_name in card.rides.items()
    ]
    sections = {
        "monotone": [
            _rise("A shorter gap", card.rises["gap"]),
            _rise("Faster closing", card.rises["closing_speed"]),
        ],
        "swings": [_string_stability(card)],
        "standing car": [f"Without the guard, at most {MOST_EXTRA_BRAKING:g} m/s^2 extra.", *stops],
        **{name: _sweep(name, sweep, pace(car)) for name, sweep in card.manoeuvres.items()},
        "scenarios": ["Least gap, hardest braking.", table(["", "clean", "rough"], outcomes)],
        "ride": [
            "Generated traffic, at equal mean time gaps: RMS jerk m/s^3, close calls s."
            + f" At these speeds, a jerk below {card.harmless_jerk:.2f} passes." * (pace(car) < 1),
            table(["", *(_NAMES[name] for name in card.rides["clean"])], rides),
        ],
    }
    head = (
        f"The report card's drives are all {in_the_world()}.\n"
        f"Car: {car.delay:g} s of delay, {car.lag:g} s of lag, {car.max_acceleration:g} m/s^2 of "
        f"engine, {car.max_braking:g} of brakes.\nRough sensor: {sensor_words(card.case.sensor)}."
    )
    if pace(car) < 1:
        head += f"\nIts top speed is {car.top_speed:.3g} m/s, so the traffic is slowed to suit it."
    parts = [
        f"[{'pass' if card.criteria[name] else 'FAIL'}] {name.capitalize()}. " + "\n".join(lines)
        for name, lines in sections.items()
    ]
    return "\n\n".join([head, *parts, verdict(card)])
