# CARLA's ROS bridge with carla_ackermann_control, and the radar of its example vehicle.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    response_time: 0.7  # a guess at carla_ackermann_control's two loops
    # From 2 m up, the radar looks over a saloon that is nearer than 6 m, and beyond 60 m its few
    # random rays miss one more often than not.
    min_range: 6.0
    max_range: 60.0
    standstill_gap: 9.0
    speed:
      topic: carla/ego_vehicle/speedometer
      type: std_msgs/msg/Float32
    gap:
      topic: carla/ego_vehicle/radar_front
      type: sensor_msgs/msg/PointCloud2
      floor: -1.7  # the radar is 2 m above the road
      offset: 1.3  # 0.4 to our bumper; and 0.9, as it sees the cabin of a near car and not its rear
    objects:  # for a vehicle without that radar
      topic: carla/ego_vehicle/objects
      type: derived_object_msgs/msg/ObjectArray
      offset: 2.4  # from the middle of the example vehicle to its front
    lead_speed:
      topic: ""  # estimated from the gap
    yaw_rate:
      topic: carla/ego_vehicle/odometry
      type: nav_msgs/msg/Odometry
    output:
      topic: carla/ego_vehicle/ackermann_cmd
      type: ackermann_msgs/msg/AckermannDrive
    steering:
      topic: steering  # of the output's type; only its steering is used
