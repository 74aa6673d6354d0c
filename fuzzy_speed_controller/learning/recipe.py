"""How method plus learns one task. The shipped recipes are in config/recipes/."""

from dataclasses import dataclass

from ..base.errors import InputError
from ..base.schema import REQUIRED, setting
from ..world.car import CarSettings
from ..world.scenario import Scenario
from ..world.sensor import SensorSettings
from .evaluation import TRIALS
from .step_rewards import Term

MOST_TERMS = 50


@dataclass(frozen=True)
class Recipe:
    passes: int = setting(REQUIRED, "Updates to make.", "", 1, 100_000)
    pairs: int = setting(REQUIRED, "Pairs of episodes for each update.", "", 1, 200)
    duration: float = setting(REQUIRED, "Length of an exploring episode.", "s", 1, 300)
    opening: tuple[int, int] = setting(
        REQUIRED, "The longest opening at full brake, then at full throttle.", "steps", 0, 100
    )
    mirrored: bool = setting(REQUIRED, "Give the two episodes of a pair opposite noise.")
    horizon: float = setting(REQUIRED, "Later rewards fade to 1/e over this time.", "s", 0.01, 1e6)
    levelling: float = setting(REQUIRED, "1 gives all pairs an equal say; 0 leaves them.", "", 0, 1)
    temperature: float = setting(REQUIRED, "T.", "", 1e-4, 1e3)
    smoothing: float = setting(REQUIRED, "lambda.", "", 0, 1e3)
    exploration: float = setting(REQUIRED, "The root of T', in units of y.", "", 0.01, 30)
    step: tuple[float, float] = setting(
        REQUIRED, "RMS change of y_G in the first update and in the last.", "", 1e-6, 100
    )
    damping: float = setting(REQUIRED, "The ridge on the Fisher matrix.", "", 1e-6, 1e9)
    sets_from: int = setting(REQUIRED, "Updates before the sets are learned too.", "", 0, 100_000)
    evaluations: tuple[float, ...] = setting(
        REQUIRED, "Shares of the passes after which to evaluate, besides the last.", "", 0, 1
    )
    terms: dict[str, Term] = setting(REQUIRED, "The reward of a step is their sum.")
    learn_temperature: bool = setting(False, "Learn T too, which is the gain of all the rules.")
    last_exploration: float | None = setting(
        None, "`exploration` in the last update. Unset: it does not change.", "", 0.01, 30
    )
    hold: float = setting(0.0, "One random draw is kept for this long.", "s", 0, 10)
    digits: int = setting(0, "Round weights and corners to so many digits. 0: do not.", "", 0, 15)
    constrained: bool = setting(
        False, "On the road: damp swings, and brake evenly for a standing car."
    )
    trials: int = setting(TRIALS, "On the road: the drives of an evaluation.", "", 1, 1000)
    car: CarSettings = CarSettings()
    sensor: SensorSettings = SensorSettings()
    clean_share: float = setting(
        0.0, "Of the episodes, which get a clean sensor instead.", "", 0, 1
    )
    leaders: tuple[str, ...] = setting((), "Recorded leaders, for half of the episodes.")

    @property
    def case(self) -> Scenario:
        """The car and the sensor that it is for."""
        return Scenario(car=self.car, sensor=self.sensor)

    def __post_init__(self) -> None:
        if self.digits in (1, 2):
            raise InputError("digits: fewer than 3 could make two corners one")
        if not 1 <= len(self.terms) <= MOST_TERMS:
            raise InputError(f"terms: needs 1 to {MOST_TERMS}, has {len(self.terms)}")
