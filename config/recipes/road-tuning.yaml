# What differs from road.yaml when plus goes on from earlier weights.
step: [0.1, 0.02]
