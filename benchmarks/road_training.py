"""What road training gives: the cards of the starting weights, of fresh seeds, and of a lorry."""

import argparse
import time

from fuzzy_speed_controller.base.pool import Spread, all_cores
from fuzzy_speed_controller.control.weights import Weights
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.scenario_file import shipped_scenarios
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.card.marks import report_card
from fuzzy_speed_controller.learning.episode import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.plan import Plan
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.report.tables import table

HEADER = [
    "Weights",
    "Fails",
    "Damps from s",
    "Extra braking",
    "Jerk",
    "Rough jerk",
    "Close calls s",
    "Seconds",
]


def row(label: str, plan: Plan, spread: Spread, weights: Weights | None = None) -> list[str]:
    began = time.monotonic()
    if weights is None:
        *_, progress = train(plan, run_locally, beginning(plan), spread)
    card = report_card(weights or progress.best, plan.recipe.case, shipped_scenarios(), spread)
    rides = [(each["fuzzy"], each["acc"]) for each in card.rides.values()]
    return [
        label,
        ", ".join(name for name, passed in card.marks.items() if not passed) or "nothing",
        str(card.least_time_gap or "never"),
        f"{max(stop.hardest - stop.steady for stop in card.stops):.1f}",
        *(f"{ours.rms_jerk:.3f} ({linear.rms_jerk:.3f})" for ours, linear in rides),
        f"{rides[0][0].close_call_time:.0f} ({rides[0][1].close_call_time:.0f})",
        "" if weights else f"{time.monotonic() - began:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="*", default=range(101, 111))
    seeds, road = parser.parse_args().seeds, read_weights("road")
    car, lorry = (read_plan(TrainSettings(task="road", recipe=name)) for name in ("", "lorry"))
    with all_cores() as spread:
        rows = [row("At the start", car, spread, beginning(car).latest)]
        rows.append(row("`road`", car, spread, road))
        for seed in seeds:
            rows.append(
                row(f"Seed {seed}", read_plan(TrainSettings(task="road", seed=seed)), spread)
            )
        rows.append(row("In the lorry: `road`", lorry, spread, road))
        rows.append(row("In the lorry: its own", lorry, spread))
    print("The linear ACC is in brackets.", table(HEADER, rows), sep="\n")


if __name__ == "__main__":
    main()
