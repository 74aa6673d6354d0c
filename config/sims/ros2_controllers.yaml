# A steering controller of ros2_controllers, which drops commands with old stamps.
# It senses no gap, so publish a Range on 'distance' or point gap.* elsewhere.
# On Humble, set the controller's use_stamped_vel to true, or it listens on another topic.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    use_sim_time: true  # without a /clock, commands carry the stamps of the readings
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
