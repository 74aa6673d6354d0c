# What differs from paper.yaml when the weights alone are learned. The fixed sets cannot tell a
# little too fast from far too fast, so the car practises long chases and is penalised for rushing.
opening: [7, 1]
temperature: 0.03
smoothing: 0.11
step: [0.6, 0.08]
passes: 41
exploration: 0.35
terms:
  outside band: {of: band_offset, low: -0.4, high: 0.4, scale: 0.3, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, weight: -1.4}
  rushing: {of: closing_speed, high: 5.4, power: 2, weight: -1}
  unmatched speed: {of: closing_speed, cap: 1, weight: -0.1}
  jerk: {of: jerk, power: 2, weight: -0.19}
  collision: {of: collision, weight: -1}
