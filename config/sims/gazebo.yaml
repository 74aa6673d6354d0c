# A full-size vehicle in Gazebo, through ros_gz_bridge. Gazebo holds the last command for ever.
# The stock lidar reaches 10 m, which the scan states.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    max_braking: 1.0  # the stock diff-drive car; the Ackermann one has 3
    lead_braking: 1.0
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      offset: 0.0  # set this to the distance from your lidar to the bumper
    lead_speed:
      topic: ""  # estimated from the gap
    path:
      topic: path  # if there is none, the corridor bends with the yaw rate
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/Twist
    steering:
      topic: steering  # of the output's type; only its steering is used
