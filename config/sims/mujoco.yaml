# MuJoCo, through examples/drive_mujoco.py. This is for its roof lidar; the bridge sets gap.* and
# max_range for its other two sensors.
/**/controller_node:
  ros__parameters:
    weights: road
    use_sim_time: true
    set_speed: 12.0
    max_range: 77.7  # a cloud does not state its own
    speed:
      topic: odom
      type: nav_msgs/msg/Odometry
    gap:
      topic: points
      type: sensor_msgs/msg/PointCloud2
      offset: 2.3  # from the lidar to the bumper
    lead_speed:
      topic: ""  # estimated from the gap
