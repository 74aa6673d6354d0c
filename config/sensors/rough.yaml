# A scan as they come. These keys replace those of a scenario's `sensor`.
miss_rate: 0.1
gap_noise: 0.2  # m
ghost_rate: 1  # a minute
lead_speed: false
