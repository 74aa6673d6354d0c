"""The emergency stop, which needs no tracker, and the clearance that it is given."""

import cmath
import math

import numpy as np
import pytest
from short_drive import drive, standing, stopping

from fuzzy_speed_controller import Controller, Obstacle
from fuzzy_speed_controller.control.emergency_stop import EmergencyStop
from fuzzy_speed_controller.control.envelope import Envelope
from fuzzy_speed_controller.control.settings import ControlSettings
from fuzzy_speed_controller.perception import beliefs
from fuzzy_speed_controller.perception.clearance import along_an_arc
from fuzzy_speed_controller.perception.detection import Lane
from fuzzy_speed_controller.perception.motion import Motion
from fuzzy_speed_controller.world.car import Car, CarSettings


@pytest.fixture
def no_tracker(monkeypatch):
    monkeypatch.setattr(beliefs, "choose_leaders", lambda *_: [])


@pytest.mark.parametrize("speed", [1, 4, 10])
@pytest.mark.parametrize("dt", [0.02, 0.1])
@pytest.mark.parametrize("speedometer", [1.0, 0.75])
def test_alone_it_stops_a_car_and_keeps_it_from_creeping_on(no_tracker, speed, dt, speedometer):
    run = drive(
        40,
        speed,
        standing,
        5 + 4 * speed,
        speedometer=speedometer,
        dt=dt,
        set_speed=speed * speedometer,
    )
    assert run.gap.min() > 0 and run.speed[-1] < 0.1 and "emergency stop" in run.limiter


@pytest.mark.parametrize("speed", [5, 15, 30])
@pytest.mark.parametrize("rate", [2, 5, 8])
def test_it_leaves_a_stop_behind_a_leader_to_the_guard(speed, rate):
    assert "emergency stop" not in drive(25, speed, stopping(speed, rate)).limiter


@pytest.mark.parametrize("lasts", [1, 2])
@pytest.mark.parametrize("ghost", [5, 15, 30, 32])
def test_a_ghost_does_not_set_it_off(lasts, ghost):
    def sense(now):
        shown = round((now.time - 5) * 10)
        return ghost - 2 * shown + 1e-3 if 0 <= shown < lasts else now.gap + 1e-3 * math.sin(shown)

    assert "emergency stop" not in drive(8, 20, sense=sense).limiter


@pytest.mark.parametrize(("aside", "stops"), [(1.7, True), (2.0, False)])
def test_it_looks_at_what_our_own_width_will_sweep(no_tracker, aside, stops):
    controller, car, x = Controller.load("road", set_speed=8), Car(CarSettings(), 0.1, 8, 0), 0.0
    for _ in range(80):
        x += car.advance(controller.step_objects([Obstacle(x=40 - x, y=aside)], car.speed, dt=0.1))
    assert (x < 40 - 2.25) == stops


@pytest.mark.parametrize("curvature", [0.0, 0.3, -1.0, 3.0, -8.0])
def test_the_clearance_on_an_arc_is_where_the_moving_rectangle_first_touches(curvature):
    front, half, draws = 0.3, 0.2, np.random.default_rng(0)
    lane, along = Lane(corridor=2 * half, body=2 * half), np.arange(0, 2, 0.002)
    along = along[abs(curvature) * along < math.pi / 2]
    headings = np.exp(1j * curvature * along)
    places, touches = np.cumsum(headings) * 0.002, 0
    for point in draws.uniform(front, 1.2, 150) + 1j * draws.uniform(-0.8, 0.8, 150):
        seen = (point - places) / headings
        depth = np.minimum(front - seen.real, half - abs(seen.imag))[seen.real > 0]
        near, inside = (along[seen.real > 0][depth > least] for least in (-0.005, 0.005))
        found = min(along_an_arc(np.array([point]), curvature, front, lane), along[-1])
        touches += len(inside) > 0
        assert min(near, default=along[-1]) - 0.005 <= found <= min(inside, default=along[-1])
    assert touches > 3


@pytest.mark.parametrize("heading", [-0.5, -0.8])
@pytest.mark.parametrize("middle", [-0.3, -1.0])
def test_a_lorry_with_only_its_nose_ahead_of_us_gets_braking(heading, middle):
    nose = complex(middle, 0) + cmath.rect(8, heading)
    controller, car, x = Controller.load("road"), Car(CarSettings(), 0.1, 3, 0), 0.0
    for _ in range(60):
        lorry = Obstacle(x=middle - x, y=0.36 - nose.imag, length=16, width=2.5, heading=heading)
        command = controller.step_objects([lorry], car.speed, dt=0.1)
        assert command < 0.3
        x += car.advance(command)
    assert car.speed == 0 and x < nose.real - 1


@pytest.mark.parametrize(("speed", "oncoming"), [(5, 3), (10, 3), (10, 8)])
def test_we_stand_by_the_time_that_an_oncoming_car_in_our_lane_gets_to_us(speed, oncoming):
    controller, gap = Controller.load("road", set_speed=speed), 100.0
    car = Car(CarSettings(), 0.1, speed, 0)
    while gap > 0:
        other = Obstacle(x=gap + 2.25, y=0, vx=-oncoming, vy=0)
        gap -= car.advance(controller.step_objects([other], car.speed, dt=0.1)) + oncoming / 10
    assert car.speed < 0.1


@pytest.mark.parametrize("spacing", [1.5, 4])
@pytest.mark.parametrize(
    ("pace", "size"), [(8, (1.9, 4.3)), (1.5, (0.5, 0.5))], ids=["car", "walker"]
)
@pytest.mark.parametrize("given", [True, False])
def test_rows_of_posts_do_not_hide_what_crosses(spacing, pace, size, given):
    controller, car, x = Controller.load("road", set_speed=12), Car(CarSettings(), 0.1, 12, 0), 0.0
    posts = [complex(along, side) for along in np.arange(1, 130, spacing) for side in (3, -3)]
    still = {"vx": 0.0, "vy": 0.0} if given else {}
    for step in range(75):
        crosser = complex(72.8 - x, pace * (6 - step / 10))
        moving = {"vx": 0.0, "vy": -pace} if given else {}
        seen = [Obstacle(at.real - x, at.imag, length=0.2, width=0.2, **still) for at in posts]
        seen.append(Obstacle(crosser.real, crosser.imag, length=size[0], width=size[1], **moving))
        is_abreast = -4.5 - size[0] / 2 < crosser.real < size[0] / 2
        assert not (is_abreast and abs(crosser.imag) < 0.9 + size[1] / 2)
        x += car.advance(controller.step_objects(seen, car.speed, dt=0.1))


@pytest.mark.parametrize(("swing", "acts"), [(0.0, True), (2.0, False)])
def test_a_line_that_swings_as_the_car_pitches_is_the_road_and_a_steady_one_a_wall(swing, acts):
    stop, envelope, ceilings = EmergencyStop(), Envelope.of(ControlSettings()), []
    for step in range(22):
        clearance = 30 - step + swing * math.sin(step / 2)
        ceilings.append(stop.ceiling(clearance, Motion(10, 0, 0, 10), envelope, 0.1, True))
    assert (min(ceilings) < 0) == acts
