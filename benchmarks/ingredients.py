"""What each ingredient of method plus contributes: the method with that one taken out."""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.files.weights_file import read_rule_base
from fuzzy_speed_controller.learning.evaluation import Score
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings
from fuzzy_speed_controller.learning.study.chunks import quick_tests
from fuzzy_speed_controller.report.tables import table

WITHOUT = {
    "nothing": {},
    "mirrored noise": {"mirrored": False},
    "the natural gradient": {"damping": 1e6},
    "the openings": {"opening": (0, 0)},
    "weights before sets": {"sets_from": 0},
    "discounting": {"horizon": 1e6},
    "the fading of the noise": {"last_exploration": None},
    "the learned temperature": {"learn_temperature": False},
    "the learned sets": {"sets_from": 10**5},
    "the wide sets": {},
    "the smoothness terms": {},
}


def run(name: str, seed: int) -> Score:
    plan = read_plan(TrainSettings(method="plus", seed=seed))
    recipe = replace(plan.recipe, **WITHOUT[name])
    if name == "the smoothness terms":
        kept = {k: term for k, term in recipe.terms.items() if k not in ("jerk", "unmatched speed")}
        recipe = replace(recipe, terms=kept)
    plan = replace(plan, recipe=recipe)
    if name == "the wide sets":
        plan = replace(plan, rule_base=read_rule_base("paper"))
    *_, progress = train(plan, run_locally, beginning(plan))
    return quick_tests(progress.best)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    seeds, rows = range(parser.parse_args().seeds), []
    with ProcessPoolExecutor() as pool:
        for name in WITHOUT:
            scores = list(pool.map(run, [name] * len(seeds), seeds))
            times = [score.mean_t_in for score in scores if score.smooth == score.problems]
            mean = f"{statistics.mean(times):.1f}" if times else "-"
            rows.append([name, f"{len(times)} of {len(seeds)}", mean])
    print(table(["Taken out", "Pass all 697 smoothly", "Their t_in s"], rows))


if __name__ == "__main__":
    main()
