# What differs from road.yaml when plus goes on from earlier weights, which is mostly done in a slow
# simulator. Strong, slow noise and a short horizon get the most out of few episodes.
passes: 24
pairs: 9
duration: 15
hold: 1
horizon: 3
exploration: 0.22
step: [0.05, 0.03]
sets_from: 24  # The corners stay.
constrained: false  # The constraints are for the recipe's car, which the simulator's need not be.
