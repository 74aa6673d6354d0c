# A full-size vehicle in Gazebo, through ros_gz_bridge. Gazebo holds the last command for ever.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      corridor: 2.0
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/Twist
    steering:
      topic: steering  # of the output's type; only its steering is used
