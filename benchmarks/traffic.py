"""The road weights behind every CSV file in a folder, beside IDM at the same mean time gap."""

import argparse
from dataclasses import replace
from pathlib import Path

from fuzzy_speed_controller.control.baselines import Idm
from fuzzy_speed_controller.files.scenario_file import read_scenario
from fuzzy_speed_controller.files.trace_header import TraceOptions
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.drives import drive, drive_matched, measure
from fuzzy_speed_controller.report.tables import table

HEADER = ["Trace", "Time gap s", "Least gap m", "Guard", "RMS jerk (IDM)", "Close calls s (IDM)"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    weights, rows = read_weights("road"), []
    for path in sorted(parser.parse_args().folder.rglob("*.csv")):
        scenario = read_scenario(str(path), TraceOptions())
        ours = measure(drive(weights, scenario))
        idm = measure(drive_matched(Idm, scenario, ours.mean_time_gap)[0])
        rows.append(
            [
                f"{path.parent.name}/{path.stem.split('_master')[0]}",
                f"{ours.mean_time_gap:.2f} ({idm.mean_time_gap:.2f})",
                f"{ours.min_gap:.1f}",
                f"{ours.guard_share:.2%}",
                f"{ours.rms_jerk:.3f} ({idm.rms_jerk:.3f})",
                f"{ours.close_call_time:.1f} ({idm.close_call_time:.1f})",
            ]
        )
        if path.parent.name == "openacc":
            ratios = measure(drive(weights, replace(scenario, followers=10))).swing_ratios
            print(f"{path.stem}, platoon of ten: swing ratios", *(f"{r:.3f}" for r in ratios))
    print(table(HEADER, rows))


if __name__ == "__main__":
    main()
