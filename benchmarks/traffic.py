"""Road weights behind every CSV file in a folder, beside both baselines at our mean time gap."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from fuzzy_speed_controller.files.logs.options import TraceOptions
from fuzzy_speed_controller.files.scenario_file import read_scenario, with_sensor
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.card.trials import alone, beside_baselines
from fuzzy_speed_controller.learning.drives import Metrics
from fuzzy_speed_controller.report.tables import table

HEADER = ["Trace", "Time gap s", "Least gap m", "Jerk", "Linear", "IDM", "Close calls s"]
ORDER = ("fuzzy", "acc", "idm")


def row(name: str, found: dict[str, Metrics]) -> list[str]:
    ours, three = found["fuzzy"], [found[each] for each in ORDER]
    return [
        name,
        f"{ours.mean_time_gap:.2f}",
        f"{ours.min_gap:.1f}",
        *(f"{each.rms_jerk:.3f}{' (hit)' * each.collision}" for each in three),
        " / ".join(f"{each.close_call_time:.1f}" for each in three),
    ]


def totals(results: list[dict[str, Metrics]]) -> list[str]:
    jerk = np.array([[each[name].rms_jerk for name in ORDER] for each in results])
    calls = np.sum([[each[name].close_call_time for name in ORDER] for each in results], axis=0)
    ratios = [f"{np.mean(jerk[:, 0] / jerk[:, other]):.3f}" for other in (1, 2)]
    return ["Ours over theirs; sum", "", "", "", *ratios, " / ".join(f"{c:.1f}" for c in calls)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--weights", default="road")
    parser.add_argument("--platoon", action="store_true", help="Ten cars behind OpenACC's leaders.")
    given = parser.parse_args()
    weights = read_weights(given.weights)
    paths = sorted(each for each in given.folder.rglob("*.csv") if each.parent.name != "sensors")
    names = [f"{path.parent.name}/{path.stem.split('_master')[0]}" for path in paths]
    scenarios = [read_scenario(str(path), TraceOptions()) for path in paths]
    with ProcessPoolExecutor() as pool:
        for sensor in ("", "rough"):
            sensed = [with_sensor(each, sensor) for each in scenarios]
            results = list(pool.map(partial(beside_baselines, weights), sensed))
            print(f"{sensor or 'clean'} sensor")
            print(table(HEADER, [*map(row, names, results), totals(results)]), flush=True)
    for name, scenario in zip(names, scenarios, strict=True):
        if given.platoon and name.startswith("openacc"):
            ratios = alone(weights, replace(scenario, followers=10)).swing_ratios
            print(f"{name}, platoon of ten: swing ratios", *(f"{r:.3f}" for r in ratios))


if __name__ == "__main__":
    main()
