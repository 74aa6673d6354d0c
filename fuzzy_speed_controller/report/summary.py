"""What a training says while it runs and when it ends."""

import shlex
from typing import Any

from ..base.schema import plain
from ..files.run_folder import RunFolder
from ..learning.evaluation import Score
from ..learning.loop import Progress
from ..learning.plan import Plan
from .words import T_IN, in_the_world, ranked_rules, road_line, rule_line, score_line


def pass_line(progress: Progress, most: int) -> str:
    last = progress.history[-1]
    line = f"pass {len(progress.history)}/{most}: reward {sum(last.rewards.values()):.4g}"
    if last.score:
        line += f", {last.score.solved} of {last.score.problems} solved"
    return f"{line}, {last.steps} steps"


def summary_data(
    plan: Plan, progress: Progress, test: Score | None, folder: RunFolder
) -> dict[str, Any]:
    score = progress.best_score
    return {
        "task": plan.settings.task,
        "world": plan.world,
        "method": plan.settings.method,
        "reward": plan.settings.reward,
        "seed": plan.settings.seed,
        "finished": progress.finished,
        "solved": progress.solved,
        "smooth": score is not None and score.smooth == score.problems,
        "passes": len(progress.history),
        "passes_under_earlier_seeds": plan.spent or 0,
        "steps": progress.steps,
        "train": plain(score),
        "test": plain(test),
        "test_world": test and "builtin",
        "strongest_rules": ranked_rules(progress.best.policy)[:4],
        "out": str(folder.path),
        "weights": str(folder.weights),
        "files": [str(path) for path in folder.files() if path.exists()],
    }


def summary_text(data: dict[str, Any]) -> str:
    passes = f"{data['passes']} pass{'' if data['passes'] == 1 else 'es'} ({data['steps']} steps)"
    if earlier := data["passes_under_earlier_seeds"]:
        passes += f" and {earlier} under earlier seeds"
    if not data["finished"]:
        verdict = f"Stopped after {passes}; the best weights so far are kept."
    elif data["solved"] and data["task"] == "road":
        verdict = f"Trained in {passes}."
    elif data["solved"]:
        verdict = f"Solved in {passes}, {'and' if data['smooth'] else 'but not'} smooth."
    else:
        verdict = f"Not solved after {passes}; the best weights are kept. Try another seed."
    world, tests = data["world"], f"Test problems, {in_the_world()}"
    named_again = "" if world == "builtin" else f" --world {world}"
    scores = (
        (f"Training problems, {in_the_world(world)}", data["train"]),
        (f"{tests} and not in yours" if named_again else tests, data["test"]),
    )
    weights = shlex.quote(data["weights"])
    road = data["task"] == "road"
    further = [f"  fuzzy-speed drive stop-and-go --weights {weights}"] if road else []
    if not data["finished"]:
        further.append(f"  fuzzy-speed train --resume {shlex.quote(data['out'])}{named_again}")
    if named_again:
        further.append(f"  fuzzy-speed evaluate {weights}{named_again}")
    if data["method"] != "plus":
        further.append("  fuzzy-speed train --method plus   # learns rules that pass all 697")
    return "\n".join(
        [
            f"Method {data['method']}, seed {data['seed']}.",
            verdict,
            *(
                road_line(Score(**score), world) if road else score_line(name, Score(**score))
                for name, score in scores
                if score
            ),
            *([] if road else [T_IN]),
            "Strongest rules:",
            *map(rule_line, data["strongest_rules"]),
            "Files:",
            *(f"  {path}" for path in data["files"]),
            "Next:",
            f"  fuzzy-speed explain {weights}",
            f"  ros2 launch fuzzy_speed_controller follow.launch.py weights:={weights}",
            *further,
        ]
    )
