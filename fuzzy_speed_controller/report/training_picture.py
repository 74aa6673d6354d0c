"""The picture in a run's folder."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..learning.episode import Episode, run_locally
from ..learning.loop import Pass, Progress
from ..learning.plan import Plan
from .figures import BLUE, GREEN, draw_episode, draw_weights, literal, new_figure


def training_picture(plan: Plan, progress: Progress) -> Figure:
    settings = plan.settings
    figure = new_figure(13, 8, f"Method {settings.method}, seed {settings.seed}")
    cells = figure.add_gridspec(3, 2, width_ratios=[1, 1.25])
    left, top, bottom = map(figure.add_subfigure, (cells[:, 0], cells[:2, 1], cells[2, 1]))
    problem = plan.problems[0]
    episode_axes = list(left.subplots(3, sharex=True))
    episode_axes[0].set_title("The learned rules on the first training problem")
    draw_episode(episode_axes, problem, run_locally(progress.best, Episode(problem)))
    draw_weights(top.subplots(), progress.best.policy)
    draw_learning(list(bottom.subplots(1, 2)), progress.history)
    return figure


def draw_learning(axes: list[Axes], history: tuple[Pass, ...]) -> None:
    scores, rewards = axes
    scored = [(number, each.score) for number, each in enumerate(history, 1) if each.score]
    numbers = [number for number, _ in scored]
    scores.plot(numbers, [s.solved for _, s in scored], "o-", color=BLUE, label="solved", ms=4)
    scores.plot(numbers, [s.smooth for _, s in scored], ".--", color=GREEN, label="smooth")
    scores.set(ylabel="training problems", ylim=(0, scored[0][1].problems * 1.08 if scored else 1))
    scores.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    for term in history[0].rewards:
        values = [each.rewards[term] for each in history]
        rewards.plot(range(1, len(history) + 1), values, ".-", label=literal(term), ms=3)
    rewards.set_ylabel("mean reward while exploring")
    for each in axes:
        each.set(xlabel="pass", xlim=(0, len(history) + 1))
        each.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        each.grid(alpha=0.3)
        each.legend(fontsize=8)
