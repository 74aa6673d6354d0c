# The paper's constants, as a ROS parameter file. The launch files and `fuzzy-speed` read it first.
# To change some, put just those in a file of your own and pass it as params_file:=FILE or
# --params-file FILE. docs/nodes.md lists every parameter.
/**/trainer_node:
  ros__parameters:
    method: iii  # i samples pi; ii samples pi'; iii samples pi' with smoothing
    reward: r2  # r1 only punishes; r2 also rewards reaching the band early
    task: paper  # with the rules in config/rules/paper.yaml
    temperature: 0.04  # T
    smooth_temperature: 0.04  # T'
    smoothing: 0.06  # lambda, in method iii
    learning_rate: 0.0075  # epsilon, in method i
    smooth_learning_rate: 0.0003  # epsilon', in methods ii and iii
    penalty: -0.01  # c
    max_passes: 200  # through the 16 problems

/**/world_node:
  ros__parameters:
    # The paper's first problem. The trainer sets these anew for each episode.
    lead_speed: 5.555555555555555  # m/s (20 km/h)
    speed: 8.333333333333334  # m/s (30 km/h)
    gap: 50.0  # m

/**/controller_node:
  ros__parameters:
    band: [30.0, 45.0]  # m, [l1, l2]
