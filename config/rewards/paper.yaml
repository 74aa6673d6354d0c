# What method plus is rewarded with at each step of the paper's task. docs/plus.md explains the keys.
terms:
  outside band: {of: band_offset, low: -0.4, high: 0.4, scale: 0.3, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, weight: -1}
  rushing: {of: closing_speed, high: 6, power: 2, weight: -0.1}
  unmatched speed: {of: closing_speed, cap: 1, weight: -0.1}
  jerk: {of: jerk, power: 2, weight: -0.2}
  collision: {of: collision, weight: -5}
