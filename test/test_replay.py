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
    steps = [{"/range": distance(n / 10, 40.0)} for n in range(40)]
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
