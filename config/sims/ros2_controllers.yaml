# A steering controller of ros2_controllers, which drops commands with old stamps.
# It senses no gap, so publish a Range on 'distance' or point gap.* elsewhere.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true
    speed:
      topic: ackermann_steering_controller/odometry
      type: nav_msgs/msg/Odometry
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: ackermann_steering_controller/reference
      type: geometry_msgs/msg/TwistStamped
    steering:
      topic: steering  # of the output's type; only its steering is used
