"""A whole world to train in. Start it, and then `fuzzy-speed train --world external`."""

import rclpy
from geometry_msgs.msg import AccelStamped, TwistStamped
from rclpy.node import Node
from rclpy.time import Time
from sensor_msgs.msg import Range
from std_srvs.srv import Trigger

START = {"gap": 50.0, "speed": 8.0, "lead_speed": 6.0}  # m and m/s; the trainer sets these


class MyWorld(Node):
    def __init__(self) -> None:
        super().__init__("my_world")
        self.declare_parameters("", list(START.items()))
        self.dt = self.declare_parameter("dt", 0.5).value  # s of simulated time in a step
        self.pace = self.declare_parameter("pace", 0.0).value  # s of wall time in one; 0 waits
        self.connect()
        self.create_service(Trigger, "world/reset", self.reset)
        self.ticker = self.create_timer(self.pace, self.step) if self.pace else None
        self.reset(None, Trigger.Response())

    def connect(self) -> None:
        self.distance = self.create_publisher(Range, "distance", 10)
        self.speeds = [self.create_publisher(TwistStamped, n, 10) for n in ("speed", "lead_speed")]
        self.create_subscription(AccelStamped, "cmd_accel", self.obey, 10)

    def reset(self, _request: object, reply: Trigger.Response) -> Trigger.Response:
        self.gap, self.speed, self.lead_speed = (self.get_parameter(name).value for name in START)
        self.time = self.acceleration = 0.0
        self.publish()
        if self.ticker:
            self.ticker.reset()
        reply.success = True
        return reply

    def obey(self, command: AccelStamped) -> None:
        self.acceleration = min(max(command.accel.linear.x, -8.0), 4.0)
        if not self.pace:
            self.step()

    def step(self) -> None:
        self.speed = max(self.speed + self.acceleration * self.dt, 0.0)
        self.gap += (self.lead_speed - self.speed) * self.dt  # A negative gap is a collision.
        self.time += self.dt
        self.publish()

    def publish(self) -> None:
        stamp = Time(seconds=self.time).to_msg()
        for publisher, value in zip(self.speeds, (self.speed, self.lead_speed), strict=True):
            twist = TwistStamped()
            twist.header.stamp, twist.twist.linear.x = stamp, value
            publisher.publish(twist)
        distance = Range(range=self.gap, max_range=1000.0)
        distance.header.stamp = stamp
        self.distance.publish(distance)


if __name__ == "__main__":
    rclpy.init()
    try:
        rclpy.spin(MyWorld())
    except KeyboardInterrupt:
        pass
    except Exception:
        if rclpy.ok():  # Otherwise a signal has ended ROS, which raises one of several errors.
            raise
