"""When tracks begin and end, and which of them lead."""

import cmath
import math

import numpy as np
import pytest

from fuzzy_speed_controller.perception.beliefs import Perception, Setup
from fuzzy_speed_controller.perception.detection import Frame, Lane, Movement, Sight
from fuzzy_speed_controller.perception.footprints import detection_of
from fuzzy_speed_controller.perception.path import Arc, Polyline
from fuzzy_speed_controller.world.observation import Observation

INF = math.inf
NAN = math.nan
GUESSED = Lane(Arc(), 2.0, 3.5, 0.0, 15.0)
ON_A_PATH = Lane(Polyline(np.arange(200) + 0j), 2.0, 3.5)


class Watcher:
    """Perception at 10 Hz, in a car that goes at a steady speed."""

    def __init__(self, speed=20.0, lane=GUESSED, dt=0.1, **sight):
        self.perception, self.setup = Perception(), Setup(Sight(**sight), 8.0, 0.5, 0.5, 1.0)
        self.speed, self.lane, self.dt = speed, lane, dt

    def gaps(self, gaps, lead_speed=NAN, frame=None):
        for gap in gaps:
            reading = Observation(gap, self.speed, lead_speed)
            leaders = self.perception.update(reading, frame, 0.0, self.setup, self.dt).leaders
        return leaders

    def points(self, *points, movement=(0, 0), gap=INF, lead_speed=NAN, wall=False):
        seen = tuple(
            detection_of(np.array([each], complex), self.lane)._replace(wall=wall)
            for each in points
        )
        return self.gaps([gap], lead_speed, Frame(seen, self.lane, Movement(*movement)))

    @property
    def tracks(self):
        return self.perception.tracker.tracks


def presences(leaders):
    return [each.presence for each in leaders]


def steady(gap, steps):
    return gap + 1e-3 * np.sin(np.arange(steps) ** 2)


def test_a_newcomer_is_suspected_and_then_confirmed_but_the_first_reading_is_believed():
    watcher = Watcher()
    assert presences(Watcher().gaps([INF, 30])) == ["seen"]
    watcher.gaps([INF] * 5)
    stages = [presences(watcher.gaps([30 + step / 100])) for step in range(4)]
    assert stages == [[], [], ["suspected"], ["seen"]]


@pytest.mark.parametrize(("seen", "remembered"), [(100, 29), (5, 12), (1, 4)])
def test_the_longer_it_was_seen_the_longer_it_is_remembered(seen, remembered):
    watcher = Watcher()
    [leader] = watcher.gaps([*steady(30, seen), *[INF] * remembered])
    assert (leader.presence, leader.unseen) == ("remembered", pytest.approx(remembered / 10))
    assert watcher.gaps([INF] * 2) == []


def test_behind_something_nearer_it_is_remembered_for_six_seconds():
    watcher = Watcher()
    assert presences(watcher.gaps([*steady(60, 50), *steady(20, 59)])) == ["seen", "remembered"]
    assert len(watcher.gaps(steady(20, 2))) == 1


def test_it_has_left_once_a_track_has_shown_through_it_for_a_moment():
    watcher = Watcher()
    assert watcher.gaps([*steady(30, 50), *steady(80, 5)])[0].presence == "remembered"
    assert watcher.gaps([80.1])[0].presence == "left"
    assert watcher.gaps([30])[0].presence == "seen"


@pytest.mark.parametrize(
    ("missed", "off", "same"),
    [(0, 4.2, True), (0, -4.2, True), (0, 4.8, False), (0, -4.8, False)]
    + [(15, -6, True), (15, 6, False), (15, -12, False)],
)
def test_the_gate_is_a_cars_length_and_more_for_braking_unseen(missed, off, same):
    watcher = Watcher()
    watcher.gaps([*(40 + np.random.default_rng(0).normal(0, 0.1, 80)), *[INF] * missed, 40 + off])
    assert len(watcher.tracks) == 2 - same


@pytest.mark.parametrize("dt", [0.1, 0.2, 0.5, 1.0])
@pytest.mark.parametrize("faster", [-15, -5, 5, 15, 25])
def test_a_slow_sensor_follows_a_leader_of_another_speed_from_its_second_reading(dt, faster):
    watcher = Watcher(dt=dt)
    [leader] = watcher.gaps(20 + max(-faster, 0) * 4 * dt + faster * dt * np.arange(5))
    assert leader.number == 1 and leader.speed == pytest.approx(20 + faster, abs=2)


@pytest.mark.parametrize("dt", [0.5, 1.0])
@pytest.mark.parametrize("early", [0, 0.5, 1], ids=["late", "evenly", "at once"])
@pytest.mark.parametrize("chase", [5, 7, 8, 12])
def test_our_own_braking_between_slow_readings_is_no_manoeuvre_of_the_leader(dt, early, chase):
    """The gaps cannot show when in a step our speed changed, which hides up to half the change."""
    watcher, gap, errors = Watcher(speed=17.0, dt=dt), 20 + 3 * (chase * dt) ** 2, []
    for acceleration in [2.5] * chase + [-2.5] * 5:
        gap += (20 - watcher.speed - early * acceleration * dt) * dt
        watcher.speed += acceleration * dt
        errors.append(watcher.gaps([gap])[0].speed - 20)
    assert np.abs(errors[2:]).max() < 2.5 * dt


@pytest.mark.parametrize(("aside", "same"), [(1.8, True), (2.4, False)])
def test_the_gate_is_two_metres_to_either_side(aside, same):
    watcher = Watcher()
    for at in (30, 30.01, 30.02, 30 + aside * 1j):
        watcher.points(at)
    assert len(watcher.tracks) == 2 - same


def test_a_detection_goes_to_the_nearest_track_and_a_second_one_joins_its_outline():
    watcher = Watcher()
    watcher.points(30, 30 + 3j)
    watcher.points(30.1 + 2.4j, 30.3 + 0.6j, 32 + 0.5j)
    first, second = watcher.tracks
    assert first.last.outline.tolist() == [30.3 + 0.6j, 32 + 0.5j] and len(second.last.outline) == 1


@pytest.mark.parametrize(("near", "far"), [(5, 0.15), (100, 1.05)])
def test_the_first_guess_at_the_noise_grows_with_the_distance(near, far):
    watcher = Watcher()
    watcher.gaps([near])
    assert math.sqrt(watcher.tracks[0].estimate.white_variance) == pytest.approx(far, rel=0.2)


def test_a_newcomers_speed_counts_as_far_as_noise_cannot_explain_it():
    watcher, speeds = Watcher(), []
    noise = np.random.default_rng(1).normal(0, 0.2, 12)
    for step, error in enumerate(noise):
        [leader] = watcher.gaps([60 - step + error])
        speeds.append((leader.speed, watcher.tracks[0].estimate.filter.speed, leader.least_speed))
    believed, filtered, least = np.array(speeds).T
    assert believed[:2].tolist() == [20, 20] and (believed[2:6] > filtered[2:6] + 0.3).all()
    assert believed[3] < 13 and (believed[10:] == filtered[10:]).all()
    assert 0.7 < (filtered - least)[-1] < 1.7
    assert Watcher().gaps([60], lead_speed=10)[0].speed == pytest.approx(10, abs=0.1)


def test_braking_is_quick_to_rise_and_slow_to_fall():
    watcher, speed, gap, seen = Watcher(), 20.0, 60.0, []
    for rate in [0] * 20 + [4] * 10 + [0] * 4:
        speed, gap = speed - rate / 10, gap + (speed - rate / 20 - 20) / 10
        seen.append(watcher.gaps([gap], speed)[0].braking)
    assert seen[19] == 0 and seen[21] > 3 and 2 < seen[-1] < 3.3


@pytest.mark.parametrize(("lost_at", "hidden"), [(5.2, True), (5.45, False)])
def test_a_car_that_is_lost_at_the_blind_zone_is_in_it(lost_at, hidden):
    watcher = Watcher(speed=0.0, least=5.0)
    leaders = watcher.gaps([*steady(lost_at, 30), *[INF] * 100])
    assert [(each.presence, each.gap) for each in leaders] == [("hidden", 5.0)] * hidden
    assert presences(watcher.gaps(steady(12, 5))) == ["hidden"] * hidden + ["seen"]
    assert presences(watcher.gaps(steady(6, 5)))[0] == "seen"


def test_in_the_blind_zone_it_is_taken_to_brake_to_rest():
    watcher = Watcher(speed=4.0, least=5.0)
    [leader] = watcher.gaps([*steady(5.1, 30), *[INF] * 11])
    assert (leader.speed, leader.gap) == pytest.approx((2, 4), abs=0.1)


@pytest.mark.parametrize(("sideways", "yaw_rate"), [(0, 0.3), (0, -0.3), (2, 0), (-1, 0.2)])
def test_an_unseen_standing_object_moves_as_we_do(sideways, yaw_rate):
    watcher, at, heading = Watcher(speed=10.0), 0j, 1 + 0j
    for step in range(25):
        seen = (40 + 3j - at) / heading
        watcher.points(*[seen] * (step < 15), movement=(sideways, yaw_rate))
        half = cmath.rect(1, yaw_rate / 20)
        at, heading = at + (10 + sideways * 1j) / 10 * heading * half, heading * half * half
    [track] = watcher.tracks
    assert abs(track.position - seen) < 0.3
    assert track.footprint(GUESSED)[:4:2] == pytest.approx((seen.real, seen.imag), abs=0.3)


def test_a_car_off_to_one_side_is_believed_at_the_speed_that_keeps_its_distance():
    watcher = Watcher(lane=GUESSED._replace(path=Arc(1 / 20)))
    for step in range(30):
        leaders = watcher.points(
            20j + cmath.rect(20 + step * 1e-4, 1 - math.pi / 2), movement=(0, 1)
        )
    assert (leaders[0].gap, leaders[0].speed) == pytest.approx((20, 20), abs=0.3)


@pytest.mark.parametrize(
    ("speed", "lane", "leads"),
    [(-1.5, GUESSED, True), (-3.5, GUESSED, False), (-10, ON_A_PATH, True)],
)
def test_what_comes_towards_us_leads_only_where_our_path_is_sure(speed, lane, leads):
    watcher = Watcher(speed=5.0, lane=lane)
    for step in range(20):
        leaders = watcher.points(60 + (speed - 5) * step / 10)
    assert len(leaders) == leads
    assert presences(watcher.points()) == ["remembered"] * leads


@pytest.mark.parametrize(
    ("speed", "drift", "kept"), [(3, 0.1, True), (1.5, 0.1, False), (3, 0.5, False)]
)
def test_a_leader_is_kept_beside_the_corridor_unless_it_is_parked_or_leaving(speed, drift, kept):
    watcher = Watcher(speed=speed, lane=ON_A_PATH._replace(bumper=2.0))
    for aside in np.arange(0, 1.451, drift / 10):
        leaders = watcher.points(30 + 1j * aside)
    assert [each.gap for each in leaders] == pytest.approx([28] * kept, abs=0.05)
    assert watcher.points(30 + 1.9j) == []


def test_a_wall_that_is_no_longer_in_our_path_is_soon_forgotten():
    watcher = Watcher(speed=0.0)
    for at in steady(30, 30):
        watcher.points(at, wall=True)
    assert [len(watcher.points()) for _ in range(4)] == [1, 1, 0, 0]


def test_a_frame_takes_the_given_speed_and_too_close_from_the_reading():
    watcher = Watcher(lane=GUESSED._replace(bumper=2.0), most=50.0)
    [leader] = watcher.points(30, 20 + 9j, gap=28, lead_speed=12)
    assert (leader.gap, leader.speed) == pytest.approx((28, 12), abs=0.1)
    assert [watcher.points(gap=-INF)[0].gap for _ in range(4)][-1] == 0
    assert [
        len(Watcher(lane=watcher.lane, most=50.0).points(distance)) for distance in (51, 53)
    ] == [1, 0]


@pytest.mark.parametrize(
    ("reading", "fault"),
    [((-0.9, 149, NAN), ""), ((9e5, -4.9, NAN), ""), ((-1.1, 9, NAN), "gap")]
    + [((1.1e6, 9, NAN), "gap"), ((9, 151, NAN), "speed"), ((9, -5.1, NAN), "speed")],
)
def test_impossible_readings_are_faults(reading, fault):
    beliefs = Perception().update(Observation(*reading), None, 0.0, Watcher().setup, 0.1)
    assert beliefs.fault.split(":")[0] == (fault and f"invalid {fault}")


def test_a_car_that_passes_beside_us_does_not_go_into_the_blind_zone():
    watcher = Watcher(speed=10.0, lane=GUESSED._replace(bumper=2.0), least=1.0)
    for step in range(30):
        assert watcher.points(*[20 - 1.8 * step + 2.3j] * (step < 11)) == []
    assert watcher.tracks == []


@pytest.mark.parametrize("farther", [0.5, 1.0, 2.0])
@pytest.mark.parametrize("missed", [1, 5])
def test_a_track_that_passes_to_a_farther_post_after_a_miss_does_not_recede(farther, missed):
    watcher = Watcher(speed=0.0)
    for _ in range(20):
        [first] = watcher.points(5)
    for _ in range(missed):
        watcher.points()
    [second] = watcher.points(5 + farther)
    assert second.number == first.number and second.receding <= 0


def test_a_walker_recedes_although_a_third_of_the_scans_miss_it():
    watcher = Watcher(speed=0.0)
    for step in range(41):
        leaders = watcher.points(*[5 + step / 10] * (step % 3 < 2))
    assert leaders[0].receding == pytest.approx(1, abs=0.2)


def wall_presences(distances):
    watcher, found = Watcher(), []
    for _ in range(5):
        watcher.points()
    for distance in distances:
        line = detection_of(distance + 1j * np.linspace(-1, 1, 5), GUESSED)
        frame = Frame((line._replace(wall=True, like_the_road=True),), GUESSED)
        found += [each.presence for each in watcher.gaps([distance], frame=frame)] or [""]
    return found


@pytest.mark.parametrize(("stray", "stands"), [(0, True), (0.2, True), (0.3, False)])
def test_a_line_across_the_road_is_a_wall_once_it_has_kept_its_place(stray, stands):
    """We come 2 m nearer in each step, by odometry that may be a tenth off."""
    found = wall_presences(90 - (2 + stray) * np.arange(20))
    assert found[2:7] == ["suspected"] * 5 and (found[9:] == ["seen"] * 11) == stands


@pytest.mark.parametrize(("jump", "stands"), [(0.33, True), (0.5, False)])
def test_a_wall_that_moves_is_doubted_again(jump, stands):
    distances = 90 - 2.0 * np.arange(10)
    believed_from = wall_presences(distances).index("seen")
    distances[believed_from + 1] += jump
    assert (wall_presences(distances)[believed_from + 1] == "seen") == stands


@pytest.mark.parametrize("distance", [1, 2.5, 4])
def test_too_close_does_not_take_over_the_track_of_an_outline(distance):
    watcher = Watcher(speed=0.0)
    for _ in range(5):
        watcher.points(distance + 1.5j)
    for _ in range(5):
        leaders = watcher.points(gap=-INF)
    assert leaders[0].gap == 0
    assert all(track.last.outline is not None for track in watcher.tracks if track.lateral)


@pytest.mark.parametrize("radius", [20, 40, 80])
def test_a_leader_that_turns_into_a_bend_before_us_is_kept(radius):
    watcher, kept = Watcher(speed=12.0), []
    for step in range(50):
        turned = max(step - 30, 0) * 1.2
        place = 28 - turned + radius * (cmath.exp(1j * turned / radius) - 1) / 1j
        kept.append(bool(watcher.points(place)))
    assert all(kept[-5:]) and sum(kept) > 45


@pytest.mark.parametrize(("every", "heeded"), [(1000, True), (3, False)])
def test_what_comes_and_goes_beside_us_is_not_foreseen_to_cut_in(every, heeded):
    watcher, found = Watcher(lane=ON_A_PATH), []
    for step in range(1, 21):
        found += watcher.points(*[20 + (3.5 - step / 10) * 1j] * bool(step % every))
    assert any(each.enters_in for each in found[-3:]) == heeded
