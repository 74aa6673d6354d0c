# Between Nav2 or a joystick and a robot's base. docs/simulators.md has the steps for each
# distribution. speed_limit.type and output.type may each be a Twist or a TwistStamped.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    response_time: 0.3  # 0.1 s of a scan's age, and 0.2 s of the base's own speed loop
    width: 0.4  # set these two, and gap.offset, for your robot
    top_speed: 0.5
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      offset: 0.0  # from the lidar to the front
    lead_speed:
      topic: ""  # estimated from the gap
    speed_limit:
      topic: cmd_vel_in  # its turn rate is passed on too
      type: geometry_msgs/msg/Twist
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/Twist
