# The faults of real radars and lidars, each in moderation. These keys replace a scenario's.
gap_noise: 0.05  # m
wander: 0.1  # m
wander_time: 0.5  # s
period: 0.1  # s, so it repeats itself to a controller that steps faster
freeze_rate: 3  # a minute
freeze_duration: 0.5  # s at most
miss_rate: 0.02
burst_rate: 3  # a minute
burst_duration: 0.5  # s at most
hop: 1  # m
hop_time: 5  # s
speed_error: -0.02
lead_speed: false
lead_speed_bias: 0.3  # m/s, if you set lead_speed to true
