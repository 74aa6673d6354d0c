# What differs from paper.yaml on the road, where a step is 0.1 s and y is m/s^2.
passes: 32
pairs: 8
duration: 40
opening: [0, 0]
hold: 1  # s for which one random draw is kept
levelling: 1
temperature: 0.032
horizon: 30
smoothing: 0.01
exploration: 0.1
step: [0.05, 0.005]
damping: 1
sets_from: 24
evaluations: []
digits: 3
constrained: true  # whatever the reward: damp swings, and brake evenly for a standing car
sensor: rough  # a profile, or the keys of a scenario's sensor
clean_share: 0.5
# For your own case, add `car` with the keys of a scenario's car, and `leaders`: a list of traces.
terms:
  jerk: {of: jerk, power: 2, cap: 3, weight: -1}
  gap: {of: gap_error, scale: 10, power: 1.5, cap: 3, weight: -0.25}
  lagging: {of: gap_error, high: 3, scale: 10, cap: 3, weight: -0.6}
  close call: {of: closing_rate, high: 0.15, scale: 0.1, cap: 10, weight: -0.4}
  too near: {of: gap, low: 4, weight: -1}
  late braking: {of: braking_needed, high: 1.5, cap: 4, weight: -0.5}
  hard braking: {of: acceleration, low: -3, power: 2, weight: -1}
  collision: {of: collision, weight: -10}
