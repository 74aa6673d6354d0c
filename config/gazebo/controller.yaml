# The controller's preset for our own car in Gazebo. The scenario gives the time gap and set speed.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    enabled: false  # leader_node enables it once both cars are at the scenario's start.
    response_time: 0.2  # s: one scan, and the time that the wheels take to reach a new speed
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      mount: 2.26  # m: the lidar is on the bumper, so there is no offset
      ahead: 0.0
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: cmd_vel
      type: geometry_msgs/msg/Twist
