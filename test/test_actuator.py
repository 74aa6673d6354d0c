"""From a decision to a target speed, and the last word before the node lets go."""

import pytest

from fuzzy_speed_controller.control.actuator import Command, command_for, last_command
from fuzzy_speed_controller.control.follower import Decision
from fuzzy_speed_controller.control.pedals import Pedals
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.world.observation import Observation


@pytest.mark.parametrize(
    ("acceleration", "speed", "last", "target"),
    [
        (2, 10, 10.5, 10.7),
        (2, 10, 15, 12),  # a car that does not follow is never asked for much more than it has
        (-2, 10, 5, 8),
        (2, 29.95, 29.95, 30),
        (-2, 0.5, 0, 0.01),  # exactly 0 would be an emergency stop in some cars
        (-2, 0.2, 0, 0),
    ],
)
def test_the_target_speed_is_the_integral_of_the_acceleration(acceleration, speed, last, target):
    decision = Decision(acceleration, believed=Observation(50, speed, speed))
    found = command_for(decision, Command(0, last), ControlSettings(), None, 0.1)
    assert found.speed == pytest.approx(target)


def test_the_last_word_is_a_gentle_stop_in_every_form():
    assert last_command(ControlSettings(), Pedals(3, 8)) == (-2, 0, -0.25)
