# TurtleBot3 in Gazebo. Its scan runs from 0 to 2 pi at 5 Hz, and reaches from 0.12 to 3.5 m.
# On Humble, add output.type:=geometry_msgs/msg/Twist.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    scale: 0.1  # so it stops 0.35 m behind
    set_speed: 0.22
    max_braking: 1.0
    lead_braking: 1.0
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      corridor: 0.3
      mount: -0.032
      offset: 0.07  # from the lidar to the front
    lead_speed:
      topic: ""  # estimated from the gap
    path:
      topic: path  # if there is none, the corridor bends with the yaw rate
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/TwistStamped
    steering:
      topic: steering  # of the output's type; only its steering is used
