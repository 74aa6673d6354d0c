# What differs from paper.yaml on the road, where a step is 0.1 s and y is m/s^2.
passes: 100
duration: 30
opening: [0, 0]
levelling: 0.8
temperature: 0.06
smoothing: 0.02
exploration: 0.1
step: [0.3, 0.01]
damping: 0.3
sets_from: 30
evaluations: [0.25, 0.5, 0.75]
terms:
  gap: {of: gap_error, scale: 3, power: 1.3, cap: 5, weight: -0.75}
  lagging: {of: gap_error, high: 15, weight: -0.15}
  unmatched speed: {of: closing_speed, power: 1.5, cap: 5, weight: -0.35}
  acceleration: {of: acceleration, power: 2, weight: -0.8}
  jerk: {of: jerk, power: 2, cap: 2, weight: -1.1}
  close call: {of: closing_rate, high: 0.12, scale: 0.1, cap: 10, weight: -2}
  late braking: {of: braking_needed, high: 1.5, cap: 4, weight: -8}
  collision: {of: collision, weight: -10}
