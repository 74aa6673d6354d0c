import math

import pytest
from helpers import cli, without
from messages import distance, laser_scan, make, odometry, point_cloud, transform, turned, write_bag
from scenes import LIDARS, OWN_BODY, Box, Scene, cloud, ranges, rays

from fuzzy_speed_controller import Controller


def replay(*words, **options):
    return cli("replay", "bag", "--no-picture", "--json", *words, **options)


def test_it_gives_the_commands_that_the_controller_gives(tmp_path):
    gaps = [60 - number / 2 for number in range(50)]
    steps = [
        {"/a/range": distance(n / 10, g), "/a/odom": odometry(n / 10, 20.0)}
        for n, g in enumerate(gaps)
    ]
    write_bag(tmp_path / "bag", steps)
    data, car = (
        replay("--set", "time_gap=2").data,
        Controller.load("road", time_gap=2, max_range=200),
    )
    assert data["topics"] == {"speed": "/a/odom", "gap": "/a/range"}
    commands = [car.step(gap, 20, dt=0.1) for gap in gaps]
    assert [frame["command"] for frame in data["frames"]] == pytest.approx(commands)
    assert [frame["time"] for frame in data["frames"]] == pytest.approx([n / 10 for n in range(50)])


def test_clouds_give_a_summary_and_a_picture_with_no_ros(tmp_path):
    def step(time):
        scene = Scene((OWN_BODY, Box(50 - 10 * time))[: 1 + (time >= 1)])
        return {
            "/odom": odometry(time, 10.0),
            "/points": point_cloud(time, cloud(scene, LIDARS[32])),
        }

    write_bag(tmp_path / "bag", [step(number / 10) for number in range(35)])
    words, env = ("--set", "gap.offset=2.3"), without("rclpy", tmp_path)
    frames = replay(*words, env=env).data["frames"]
    assert (frames[5]["gap"], frames[5]["state"], frames[5]["reason"]) == (None, "cruising", "")
    assert frames[-1]["gap"] == pytest.approx(13.7, abs=0.2) and frames[-1]["command"] < -3
    text = cli("replay", "bag", *words, "--out", "seen", env=env).stdout
    assert "35 readings in 3.4 s" in text and "The hardest braking is at" in text
    assert "assuming that x points ahead" in text
    assert (tmp_path / "seen/replay.png").read_bytes().startswith(b"\x89PNG")


def test_static_transforms_count_from_the_start_wherever_they_were_recorded(tmp_path):
    found = ranges(Scene((Box(20),)), rays([0], range(90, 450)), height=0.5)
    steps = [
        {"/odom": odometry(n / 10, 0.0), "/scan": laser_scan(n / 10, found, 0, 1)} for n in range(5)
    ]
    steps[3]["/tf_static"] = transform("base_link", "laser", 0j, turned(math.pi / 2))
    write_bag(tmp_path / "bag", steps)
    assert [frame["gap"] for frame in replay().data["frames"]] == pytest.approx([20] * 5)


def test_a_reading_that_gets_no_answer_still_has_its_frame(tmp_path):
    steps = [{"/range": distance(n / 10, 20.0)} for n in range(40)]
    for step in steps[2:15]:
        step["/speed"] = make("std_msgs/Float32", data=10.0)
    write_bag(tmp_path / "bag", steps)
    frames = replay().data["frames"]
    assert [frames[n]["state"] for n in (1, 2, 39)] == ["waiting", "following", "stopping"]
    assert len(frames) == 40 and frames[39]["reason"] == "stale speed"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bag"], "bag: no topic looks like the gap; name one with --set gap.topic=NAME"),
        (["bag", "--set", "gap.topic=/odon"], "gap.topic: unknown topic '/odon'; the nearest is"),
        (["bag", "--set", "gap.topic=odom", "--set", "gap.field=x"], "Odometry has no 'x'"),
        (["bag", "--set", "gap.ofset=1"], "the nearest is 'gap.offset'"),
        (["bag", "--sim", "carlo"], "carlo"),
        (["gone"], "gone: no such file"),
        ([__file__], "not a bag"),
    ],
)
def test_bad_input_is_named(tmp_path, words, message):
    write_bag(tmp_path / "bag", [{"/odom": odometry(0, 1.0)}])
    done = cli("replay", *words)
    assert done.returncode == 2 and message in done.stderr


def behind_us(number):
    """A car 20 m ahead, in a scan whose zero angle points backwards."""
    found = ranges(Scene((Box(20),)), rays([0], range(180, 540)), height=0.5)
    return laser_scan(number / 10, found, 0, 1)


def test_tf_is_found_in_the_sensors_namespace(tmp_path):
    steps = [
        {"/robot1/odom": odometry(n / 10, 0.0), "/robot1/scan": behind_us(n)} for n in range(5)
    ]
    steps[0]["/robot1/tf_static"] = transform("base_link", "laser", 0j, turned(math.pi))
    steps[0]["/robot0/tf_static"] = transform("base_link", "laser")
    write_bag(tmp_path / "bag", steps)
    assert [frame["gap"] for frame in replay().data["frames"]] == pytest.approx([20] * 5)


def test_topics_that_their_own_messages_speak_against_are_passed_over(tmp_path):
    def step(number):
        sonar, time = distance(number / 10, 3.0), number / 10
        sonar.header.frame_id = "laser"
        return {
            "/tf_static": transform("base_link", "laser", 0j, turned(math.pi)),
            "/Odometry": odometry(time, 0.0, 5 * time + 0j),
            "/wheels": odometry(time, 5.0, 5 * time + 0j),
            "/sonar": sonar,
            "/scan": behind_us(number),
            "/objects": make("jsk_recognition_msgs/ObjectArray", objects=[{"name": "cup"}]),
            "/radar": make("sick_scan/RadarScan"),
        }

    write_bag(tmp_path / "bag", [step(number) for number in range(15)])
    data = replay().data
    assert data["topics"] == {"speed": "/wheels", "gap": "/scan"}
    assert "/sonar is passed over: it does not face forwards" in data["notes"]
    assert any(note.startswith("/Odometry is passed over: its twist") for note in data["notes"])
    for topic, name in (("objects", "jsk_recognition_msgs"), ("radar", "sick_scan")):
        done = cli("replay", "bag", "--set", f"gap.topic={topic}")
        assert done.returncode == 2 and name in done.stderr


@pytest.mark.parametrize("moves", [True, False])
def test_without_a_speed_it_comes_from_tf_or_from_a_constant(tmp_path, moves):
    def step(time):
        parent, child = ("odom", "base_link") if moves else ("base_link", "eye")
        tf = transform(parent, child, 7 * time + 0j, turned(0), time)
        return {"/tf": tf, "/range": distance(time, 50 - 7 * time)}

    write_bag(tmp_path / "bag", [step(number / 10) for number in range(15)])
    if not moves:
        done = cli("replay", "bag")
        assert done.returncode == 2 and "a constant speed with --speed 0" in done.stderr
    last = replay(*["--speed", "7"] * (not moves)).data["frames"][-1]
    assert (last["speed"], last["gap"], last["reason"]) == (
        pytest.approx(7),
        pytest.approx(40.2),
        "",
    )


def test_the_old_point_cloud_is_read(tmp_path):
    message = make("sensor_msgs/PointCloud", points=[{"x": 20.0}])
    write_bag(tmp_path / "bag", [{"/odom": odometry(0, 0.0), "/sonars": message}])
    assert replay().data["frames"][0]["gap"] == 20
