# CARLA's ROS bridge with carla_ackermann_control, and the radar of its example vehicle.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    speed:
      topic: carla/ego_vehicle/speedometer
      type: std_msgs/msg/Float32
    gap:
      topic: carla/ego_vehicle/radar_front
      type: sensor_msgs/msg/PointCloud2
      floor: -1.7  # the radar is 2 m above the road
      offset: 0.4  # from the radar to the bumper
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: carla/ego_vehicle/ackermann_cmd
      type: ackermann_msgs/msg/AckermannDrive
    steering:
      topic: steering  # of the output's type; only its steering is used
