"""Our peak braking against that of a leader which stops, beside both baselines, with a picture."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.learning.baselines import BASELINES, FILTERS
from fuzzy_speed_controller.learning.card.manoeuvres import firm_stop, peak_braking
from fuzzy_speed_controller.learning.drives import drive, drive_baseline
from fuzzy_speed_controller.report.figures import BLUE, GREEN, GREY, ORANGE, new_figure, save
from fuzzy_speed_controller.world.sensor import SensorSettings

SPEEDS = np.linspace(8, 33, 6).tolist()  # m/s
RATES = np.arange(1, 5.1, 0.5).tolist()  # m/s^2
SENSORS = {
    "clean sensor": SensorSettings(),
    "range alone, with 5 cm of noise": SensorSettings(gap_noise=0.05, lead_speed=False),
}
CONTROLLERS = {"fuzzy": ("ours", BLUE), "idm": ("IDM", ORANGE), "acc": ("linear ACC", GREEN)}


def peak(weights: str, seed: int, who: str, sensor: str, case: tuple[float, float]) -> float:
    """For a baseline, behind the better of its filters."""
    rate, speed = case
    key = seed + int(10 * rate + 100 * speed)
    scenario = replace(firm_stop(speed, rate), sensor=SENSORS[sensor], seed=key)
    if who == "fuzzy":
        return peak_braking(drive(read_weights(weights), scenario))
    runs = (drive_baseline(BASELINES[who], scenario, scenario.time_gap, each) for each in FILTERS)
    return min(map(peak_braking, runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--weights", default="road")
    parser.add_argument("--seed", type=int, default=0, help="Of the noise.")
    parser.add_argument("--out", type=Path, default=Path("braking.png"))
    given = parser.parse_args()
    figure = new_figure(9, 4, "Peak braking behind a leader that stops, the worst of 8 to 33 m/s")
    with ProcessPoolExecutor() as pool:
        for axes, sensor in zip(figure.subplots(1, 2, sharey=True), SENSORS, strict=True):
            axes.plot(RATES, RATES, "--", color=GREY, label="the leader's")
            for who, (label, colour) in CONTROLLERS.items():
                trial = partial(peak, given.weights, given.seed, who, sensor)
                peaks = np.reshape(list(pool.map(trial, product(RATES, SPEEDS))), (len(RATES), -1))
                axes.plot(RATES, peaks.max(axis=1), ".-", color=colour, label=label)
                extra = (peaks.max(axis=1) - RATES).max()
                print(f"{sensor}, {label}: at most {extra:.2f} m/s^2 more than the leader")
            axes.set(title=sensor, xlabel="the leader's braking (m/s²)")
            axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("the follower's peak (m/s²)")
    figure.axes[0].legend()
    save(figure, given.out)


if __name__ == "__main__":
    main()
