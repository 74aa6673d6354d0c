# f1tenth_gym_ros: a 1:10 car with no /clock, which reads only speed and steering.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    scale: 0.1
    set_speed: 3.0
    response_time: 0.25  # of its speed loop
    max_braking: 9.51  # a model brakes as hard as a real car
    lead_braking: 9.51
    max_lateral_acceleration: 6.0  # its tyres give about 10
    speed:
      topic: ego_racecar/odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      corridor: 0.35
      lane: 1.0
      mount: 0.275
      ahead: 0.0
      offset: 0.29  # what the scan reads when the cars touch
    lead_speed:
      topic: ""  # estimated from the gap
    path:
      topic: path  # if there is none, the corridor bends with the yaw rate
    tf:
      topic: ""  # the odometry is on the map, and 1,000 transforms a second cost a tenth of a core
    output:
      topic: drive
      type: ackermann_msgs/msg/AckermannDriveStamped
      speed_field: drive.speed
    steering:
      topic: steering  # of the output's type; only its steering is used
