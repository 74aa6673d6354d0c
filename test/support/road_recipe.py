"""Run this to store the training of the shipped road weights as it stands before its last pass."""

from helpers import ROOT

from fuzzy_speed_controller.files.checkpoint import checkpoint_text
from fuzzy_speed_controller.files.plans import read_plan
from fuzzy_speed_controller.learning.local_engine import run_locally
from fuzzy_speed_controller.learning.loop import beginning, train
from fuzzy_speed_controller.learning.settings import TrainSettings

CHECKPOINT = ROOT / "test/support/road_recipe.json"


def plan():
    return read_plan(TrainSettings(task="road", seed=0))


if __name__ == "__main__":
    *_, before_the_last, _ = train(plan(), run_locally, beginning(plan()))
    CHECKPOINT.write_text(checkpoint_text(plan(), before_the_last))
