# Autoware's simple planning simulator, in place of Autoware's own controller. See docs/simulators.md
# for how to start it. The gap comes from its objects, unless you publish a Range on 'distance'.
/**/controller_node:
  ros__parameters:
    weights: road
    sync: latest
    response_time: 0.3  # 0.1 s of delay, 0.1 s of lag, and a margin
    max_braking: 7.0
    speed:
      topic: vehicle/status/velocity_status
      type: autoware_vehicle_msgs/msg/VelocityReport
    objects:
      topic: perception/object_recognition/objects
      type: autoware_perception_msgs/msg/PredictedObjects
      offset: 3.79  # from base_link to the front of the sample vehicle
    lead_speed:
      topic: ""  # the objects have their own; with a Range it is estimated
    output:
      topic: control/command/control_cmd
      type: autoware_control_msgs/msg/Control
    steering:
      topic: steering  # of the output's type; only its steering is used
