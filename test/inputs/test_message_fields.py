import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

pytest.importorskip("rclpy", reason="needs rclpy: a sourced ROS or the 'ros' extra")

from nav_msgs.msg import Odometry
from sensor_msgs.msg import LaserScan, PointCloud2, PointField, Range
from std_msgs.msg import Float64MultiArray

from fuzzy_speed_controller import InputError
from fuzzy_speed_controller.base.schema import change
from fuzzy_speed_controller.driving.driver import Driver
from fuzzy_speed_controller.files.weights_file import read_weights
from fuzzy_speed_controller.inputs.settings import ControllerSettings
from fuzzy_speed_controller.inputs.sources import Inputs

INF = math.inf
NAN = math.nan


def readers(**gap):
    """One that takes our Odometry, and one that gives the gap in a message."""
    speed = {"type": "nav_msgs/Odometry"}
    inputs = Inputs(change(ControllerSettings(), {"gap": gap, "speed": speed}))
    return lambda m: inputs.sources[0].take(m, 0.0), lambda m: inputs.sensor.read(m, 0.0, 0.1)


@pytest.mark.parametrize(
    ("reading", "gap"), [(5, 4), (INF, INF), (-INF, -INF), (NAN, NAN), (0.1, NAN), (12, NAN)]
)
def test_a_range_follows_rep_117(reading, gap):
    found = readers(offset=1)[1](Range(range=float(reading), min_range=0.2, max_range=10.0))
    assert found == pytest.approx(gap, nan_ok=True)


@pytest.mark.parametrize(
    ("first", "step", "ahead"), [(0, 1, 0), (-180, 1, 0), (180, -1, 0), (0, 1, 180), (-90, 0.5, 0)]
)
def test_a_scan_finds_the_nearest_return_in_the_corridor_in_any_convention(first, step, ahead):
    degrees = (first + step * np.arange(360) - ahead + 180) % 360 - 180
    read = readers(type="sensor_msgs/msg/LaserScan", ahead=math.radians(ahead))[1]

    def gap(returns, otherwise=INF):
        ranges = [float(returns.get(angle, otherwise)) for angle in degrees]
        angles = {"angle_min": math.radians(first), "angle_increment": math.radians(step)}
        return read(LaserScan(ranges=ranges, range_min=0.2, range_max=50.0, **angles))

    assert gap({-2: 20, 0: 30, 30: 5, -180: 2, 1: 0.1}) == pytest.approx(20, abs=0.02)
    assert gap({30: 5}) == gap({}, otherwise=50) == INF
    assert gap({0: -INF}) == -INF
    assert math.isnan(gap({}, otherwise=NAN)) and math.isnan(gap({80: 9}, otherwise=0))


def test_the_leaders_odometry_gives_a_gap():
    def at(x, y):
        message = Odometry()
        pose = message.pose.pose
        pose.position.x, pose.position.y = float(x), float(y)
        pose.orientation.z = pose.orientation.w = math.sqrt(0.5)  # facing +y
        return message

    own, leader = readers(type="nav_msgs/msg/Odometry", offset=4.5)
    assert math.isnan(leader(at(0, 0)))
    own(at(10, 5))
    assert (leader(at(10, 35)), leader(at(10, -20))) == pytest.approx((25.5, INF))


def cloud(data, offsets=(0, 4, 8), **layout):
    fields = [
        PointField(name=name, offset=offset, datatype=PointField.FLOAT32)
        for name, offset in zip("xyz", offsets, strict=True)
    ]
    message = PointCloud2(fields=fields, data=data, **layout)
    return readers(type="sensor_msgs/PointCloud2", floor=-0.5)[1](message)


def test_a_cloud_with_padded_rows_gives_its_nearest_point_above_the_road():
    rows = np.float32([[5, 3, 0, 40, 0, 0, 1], [8, 0, -1, 30, 0.5, 0, 1]])
    assert cloud(rows.tobytes(), height=2, width=2, point_step=12, row_step=28) == 30


sizes = st.integers(0, 16) | st.integers(0, 2**32 - 1)


@given(st.binary(max_size=96), st.tuples(sizes, sizes, sizes), sizes, sizes, sizes, sizes)
@example(bytes(12), (0, 4, 8), 10**6, 10**6, 0, 0)
def test_no_cloud_is_too_malformed(data, offsets, height, width, point_step, row_step):
    layout = {"height": height, "width": width, "point_step": point_step, "row_step": row_step}
    assert not cloud(data, offsets, **layout) <= 0


floats = st.floats(width=32) | st.floats(0, 50, width=32)


@pytest.mark.filterwarnings("error")
@given(st.lists(floats, max_size=9), floats, floats, floats, floats)
def test_no_scan_is_too_malformed(ranges, first, step, least, most):
    scan = LaserScan(ranges=ranges, angle_min=first, angle_increment=step)
    scan.range_min, scan.range_max = least, most
    gap = readers(type="sensor_msgs/LaserScan")[1](scan)
    assert not math.isfinite(gap) or 0 < gap <= max(np.nan_to_num(ranges))


def test_any_numeric_field_with_a_scale():
    read = readers(type="std_msgs/Float64MultiArray", field="data[1]", scale=0.01)[1]
    assert read(Float64MultiArray(data=[1.0, 250.0])) == 2.5
    assert math.isnan(read(Float64MultiArray()))


@pytest.mark.parametrize(
    ("gap", "message"),
    [
        ({"type": "absent_msgs/Gap"}, "gap: type: the package absent_msgs is not installed"),
        ({"type": "sensor_msgs/Rang"}, "the nearest is 'Range'"),
        ({"field": "rnge"}, "gap: field: .* the nearest is 'range'"),
        ({"field": "header.frame_id"}, "not a number"),
    ],
)
def test_wrong_types_and_fields_are_named(gap, message):
    with pytest.raises(InputError, match=message):
        readers(**gap)


@pytest.mark.parametrize("turn", [1, -1])
def test_the_corridor_bends_the_way_that_the_odometry_turns(turn):
    changes = {"gap": {"type": "sensor_msgs/LaserScan"}, "speed": {"type": "nav_msgs/Odometry"}}
    driver = Driver(change(ControllerSettings(sync="latest"), changes), read_weights("road"))
    odometry = Odometry()
    odometry.twist.twist.linear.x, odometry.twist.twist.angular.z = 10.0, turn * 0.4
    # One post on the circle that we drive, and a nearer one on its mirror image.
    ranges = [50 * math.sin(0.3), INF, INF, INF, INF, INF, INF, 50 * math.sin(0.4)]
    scan = LaserScan(ranges=ranges, angle_min=-0.3 * turn, angle_increment=0.1 * turn)
    scan.range_max = 50.0
    for step in range(60):  # the last 0.04 rad/s count only once they have lasted
        driver.take(driver.inputs.sources[0], odometry, step / 10)
        driver.take(driver.inputs.sources[1], scan, step / 10)
    assert driver.latest.reading.gap == pytest.approx(25 * 0.8, abs=0.05)
    assert driver.inputs.sensor.frame.movement.yaw_rate == turn * 0.4
