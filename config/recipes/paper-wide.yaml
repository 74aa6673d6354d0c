# What differs from paper.yaml when plus starts from the wide sets, which it does unless `rules`
# names others. With its one evaluation, it takes at most 12,000 world steps.
passes: 40
pairs: 8
duration: 16
opening: [3, 4]  # More throttle than brake, as the 16 problems seldom begin too fast.
horizon: 40
levelling: 0.8
temperature: 0.0035  # at the start
learn_temperature: true
smoothing: 0.004
exploration: 1.5  # at the start
last_exploration: 0.4
step: [1.3, 0.1]
damping: 0.045
sets_from: 32
evaluations: []
terms:
  outside band: {of: band_offset, low: -0.33, high: 0.33, scale: 0.2, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, power: 1.1, weight: -3.5}
  # An episode may end before a chase does, so closing too fast to brake is penalised at once.
  rushing: {of: braking_needed, high: 2, cap: 2, weight: -2}
  unmatched speed: {of: closing_speed, scale: 0.4, cap: 1, weight: -0.3}
  jerk: {of: jerk, power: 2, weight: -0.08}
  collision: {of: collision, weight: -4}
