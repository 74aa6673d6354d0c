# What differs on the paper's task when plus goes on from earlier weights: its steps are small.
step: [0.4, 0.1]
sets_from: 0
