# An example of a recipe for your own case: fuzzy-speed train --task road --recipe lorry
car: {delay: 0.5, lag: 0.9, max_acceleration: 1.0, max_braking: 5}
sensor: rough
# leaders: [monday.csv, {file: tuesday.csv, speed_unit: km/h}]  # beside this file
terms:  # it cannot keep up with a car, so the gap counts for little
  jerk: {of: jerk, power: 2, cap: 3, weight: -1}
  gap: {of: gap_error, scale: 10, power: 1.5, cap: 3, weight: -0.05}
  close call: {of: closing_rate, high: 0.15, scale: 0.1, cap: 10, weight: -2}
  too near: {of: gap, low: 4, weight: -1}
  late braking: {of: braking_needed, high: 1.5, cap: 4, weight: -0.5}
  hard braking: {of: acceleration, low: -3, power: 2, weight: -1}
  collision: {of: collision, weight: -10}
