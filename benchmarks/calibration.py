"""How near `fuzzy-speed calibrate` comes to random cars, from a two-minute bag of each."""

import argparse
import random
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "test/support"))
from helpers import cli
from measured_cars import in_traffic, misses, random_car, steps, world_drive
from messages import write_bag

DRIVERS = {
    "random steps": lambda _, seed: steps("acceleration", seed),
    "our controller in traffic": in_traffic,
}


def calibrated(drive: list[dict[str, object]]) -> dict[str, float | None]:
    with tempfile.TemporaryDirectory() as folder:
        write_bag(Path(folder) / "bag", drive)
        return dict(cli("calibrate", "bag", "--no-picture", "--json", cwd=folder).data["car"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cars", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0, help="Of the first car.")
    parser.add_argument("--noise", type=float, default=0.1, help="Of the speed, in m/s.")
    given = parser.parse_args()
    for name, driver in DRIVERS.items():
        rows = []
        for seed in range(given.seed, given.seed + given.cars):
            car = random_car(random.Random(seed))
            drive = world_drive(car, driver(car, seed), seed, noise=given.noise)
            rows.append(misses(car, calibrated(drive)))
        for figure in rows[0]:
            errors = [row[figure] for row in rows if row[figure] is not None]
            worst = f"{max(errors, default=0):{'.3f' if figure == 'response' else '.1%'}}"
            print(f"{name}, {figure}: {len(errors)} of {len(rows)} shown, within {worst}")


if __name__ == "__main__":
    main()
