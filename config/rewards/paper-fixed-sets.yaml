# paper.yaml for learning the weights alone. The fixed sets cannot tell a little too fast from far
# too fast, so rushing costs more; otherwise the car runs into the leader after a long chase.
terms:
  outside band: {of: band_offset, low: -0.4, high: 0.4, scale: 0.3, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, weight: -1}
  rushing: {of: closing_speed, high: 3.5, power: 2, weight: -0.2}
  unmatched speed: {of: closing_speed, cap: 1, weight: -0.1}
  jerk: {of: jerk, power: 2, weight: -0.35}
  collision: {of: collision, weight: -5}
