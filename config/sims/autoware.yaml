# Autoware's simple planning simulator, in place of Autoware's own controller. See docs/presets.md
# for how to start it. It senses no gap, so publish a Range on 'distance' or point gap.* elsewhere.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    response_time: 0.3  # 0.1 s of delay, 0.1 s of lag, and a margin
    max_braking: 7.0
    speed:
      topic: vehicle/status/velocity_status
      type: autoware_vehicle_msgs/msg/VelocityReport
    lead_speed:
      topic: ""  # estimated from the gap
    output:
      topic: control/command/control_cmd
      type: autoware_control_msgs/msg/Control
    steering:
      topic: steering  # of the output's type; only its steering is used
