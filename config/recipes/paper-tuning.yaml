# What differs on the paper's task when plus goes on from earlier weights: smaller steps and noise.
step: [0.4, 0.1]
sets_from: 0
exploration: 0.5
