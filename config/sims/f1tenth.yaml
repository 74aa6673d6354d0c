# f1tenth_gym_ros: a 1:10 car with no /clock, which reads only speed and steering.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    scale: 0.1
    set_speed: 3.0
    speed:
      topic: ego_racecar/odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      corridor: 0.35
      offset: 0.15  # from the lidar to the bumper
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: drive
      type: ackermann_msgs/msg/AckermannDriveStamped
      speed_field: drive.speed
    steering:
      topic: steering  # of the output's type; only its steering is used
