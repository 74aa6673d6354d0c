"""Method `plus`: policy gradient on the same policy pi', with far less noise in the gradient."""

import math
from dataclasses import replace

import numpy as np

from ..base import draws
from ..control.envelope import Envelope
from ..control.weights import Weights
from ..fuzzy.gradients import smooth_score
from ..fuzzy.knots import rounded
from ..fuzzy.policy import Constants
from ..world.road import RoadWorld
from ..world.scenario import Scenario
from ..world.slowing import for_car
from ..world.traffic import excerpt, generate
from .constraints import Constraints
from .episode import Episode, Runner, cruise_settings
from .evaluation import Score, evaluate, road_score, road_trials
from .natural_step import discounted, natural_step
from .plan import Plan
from .recipe import Recipe
from .step_rewards import step_rewards

# These random streams run beside an episode's own draws.
_TWIN = 2**32
_OPENING = 2**33
_SCENARIO = 2**34


class PlusLearner:
    def __init__(self, plan: Plan, recipe: Recipe) -> None:
        self._plan, self._own = plan, recipe
        self.passes = min(recipe.passes, plan.settings.max_passes)

    def initial(self) -> Weights:
        own = self._own
        return self._plan.first_weights(
            Constants(own.temperature, own.exploration**2, own.smoothing)
        )

    def learn(self, weights: Weights, index: int, run: Runner) -> tuple[Weights, dict[str, float]]:
        weights = self._exploring_less(weights, index)
        own, terms, policy = self._own, self._own.terms, weights.policy
        stream = draws.branch(draws.run_key(self._plan.settings.seed, self._plan.run), index)
        discount = float(np.exp(-weights.period / own.horizon))
        episodes = [
            self.episode(weights, draws.branch(stream, number), index * own.pairs + number)
            for number in range(own.pairs)
        ]
        steps, totals = [], []
        all_records = run.all(weights, [each for e in episodes for each in (e, self._twin(e))])
        for number, episode in enumerate(episodes):
            records = all_records[2 * number : 2 * number + 2]
            rewards = [step_rewards(terms, record, episode.steps) for record in records]
            totals += [each.mean(axis=1) for each in rewards]
            # Each episode is the other's baseline.
            advantage = discounted((rewards[0] - rewards[1]).sum(axis=0), discount)
            # A draw that is kept is one choice, made at its first step.
            advantage = advantage[:: episode.hold].repeat(episode.hold)[: len(advantage)]
            free = slice(len(episode.opening), None)
            advantage /= (np.mean(advantage[free] ** 2) + 1e-18) ** (own.levelling / 2)
            for record, signed in zip(records, (advantage, -advantage), strict=True):
                columns = [signed[: record.steps], record.y, record.previous, record.x]
                steps.append(np.column_stack(columns)[free])
        if len(table := np.vstack(steps)):
            x = table[:, 3:]
            credit = table[:, 0] * smooth_score(policy, x, table[:, 1], table[:, 2])
            size = self._scheduled(*own.step, index)
            learn_sets = self._plan.learns_sets and index >= own.sets_from
            constraints = Constraints(weights, own.case) if own.constrained else None
            policy = natural_step(
                policy, x, credit, size, own.damping, learn_sets, constraints, own.learn_temperature
            )
            policy = rounded(policy, own.digits) if own.digits else policy
        means = dict(zip(terms, np.mean(totals, axis=0).tolist(), strict=True))
        return replace(weights, policy=policy), means

    def _scheduled(self, first: float, last: float, index: int) -> float:
        """From the first pass to the last, by the same factor in each."""
        return float(first * (last / first) ** (index / max(self.passes - 1, 1)))

    def _exploring_less(self, weights: Weights, index: int) -> Weights:
        """Strong noise gets the rules out of saturation early on, but hides their own chatter."""
        own, policy = self._own, weights.policy
        if own.last_exploration is None:
            return weights
        deviation = self._scheduled(own.exploration, own.last_exploration, index)
        constants = replace(policy.constants, smooth_temperature=deviation**2)
        return replace(weights, policy=replace(policy, constants=constants))

    def _twin(self, episode: Episode) -> Episode:
        if self._own.mirrored:
            return replace(episode, mirrored=True)
        return replace(episode, key=draws.branch(episode.key, _TWIN))

    def scenario(self, key: int, number: int) -> Scenario:
        """An episode on the road, of the kind whose turn `number` is."""
        own, traces = self._own, self._plan.traces
        clean, recorded = draws.uniforms(draws.branch(key, _SCENARIO), 2) < (own.clean_share, 0.5)
        if traces and recorded:
            scenario = excerpt(key, traces, own.duration)
        else:
            scenario = generate(key, number, own.duration)
        # Sight is no matter for the rules, and would only put the leader out of it.
        sensor = scenario.sensor if clean else replace(own.sensor, range=scenario.sensor.range)
        scenario = replace(for_car(scenario, own.car), sensor=sensor, seed=key % 2**31)
        # A car that needs more room than the time gap gives starts that much farther back.
        gap, speed, _ = RoadWorld(scenario).truth()
        envelope = Envelope.of(cruise_settings(scenario))
        more = envelope.target_gap(speed) - (envelope.standstill_gap + envelope.time_gap * speed)
        return replace(scenario, gap=gap + more)

    def episode(self, weights: Weights, key: int, number: int) -> Episode:
        """One to explore in, on the problem or the kind of traffic whose turn `number` is."""
        own, problems, grid = self._own, self._plan.problems, weights.policy.grid.tolist()
        steps = max(round(own.duration / weights.period), 1)
        hold = max(round(own.hold / weights.period), 1)
        # Full brake and then full throttle, to meet states that the problems do not start in.
        brake, throttle = (draws.uniforms(draws.branch(key, _OPENING), 2) * own.opening).round()
        opening = ((grid[0],) * int(brake) + (grid[-1],) * int(throttle))[: steps - 1]
        road = self.scenario(key, number) if weights.task == "road" else None
        problem = problems[number % len(problems)]
        return Episode(problem, steps, "pi_prime", key, False, opening, hold, road)

    def assess(self, weights: Weights, index: int, run: Runner) -> Score | None:
        if index + 1 not in {
            math.ceil(share * self.passes) for share in (*self._own.evaluations, 1)
        }:
            return None
        if weights.task == "road":
            return road_score(run.all(weights, road_trials(self._own.case, self._own.trials)))
        return evaluate(weights, self._plan.problems, run)

    def satisfied(self, score: Score) -> bool:
        return False
