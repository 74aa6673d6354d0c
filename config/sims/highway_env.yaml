# highway-env, through examples/drive_highway_env.py. Its cars answer at once.
/**/controller_node:
  ros__parameters:
    weights: road
    use_sim_time: true
    set_speed: 30.0
    response_time: 0.0
    lead_braking: 6.0  # the most that its IDM cars brake
    lead_speed:
      topic: ""  # estimated from the gap
