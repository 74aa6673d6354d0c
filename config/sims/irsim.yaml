# ir-sim, through examples/drive_irsim.py: a round differential robot with a lidar in its middle.
/**/controller_node:
  ros__parameters:
    weights: road
    use_sim_time: true
    width: 0.4
    top_speed: 1.0
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      offset: 0.2  # from the lidar to the front
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/Twist
