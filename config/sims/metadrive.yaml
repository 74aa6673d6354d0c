# MetaDrive, through examples/drive_metadrive.py: a lidar in the middle of the car, and one pedal.
/**/controller_node:
  ros__parameters:
    weights: road
    use_sim_time: true
    set_speed: 20.0
    response_time: 0.2  # the car answers at once, so this is a margin
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: scan
      type: sensor_msgs/msg/LaserScan
      offset: 2.26  # from the lidar to the bumper
    lead_speed:
      topic: ""  # estimated from the gap
    path:
      topic: path  # if there is none, the corridor bends with the yaw rate
    output:
      topic: pedal
      type: std_msgs/msg/Float32
      throttle_field: data
      brake_field: data
      # Each seed draws a car whose brakes have a force from 80 to 180. This is a middling one.
      throttle_gain: 3.3
      brake_gain: 13.6
      throttle_curve: [0.25, 1.1, 1.0, 3.3]
      brake_curve: [0.05, 0.9, 0.3, 7.3, 1.0, 13.6]
