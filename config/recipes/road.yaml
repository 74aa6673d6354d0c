# What differs from paper.yaml on the road, where a step is 0.1 s and y is m/s^2.
passes: 40
pairs: 12
duration: 30
opening: [0, 0]
hold: 0.4  # s for which a random draw is kept. Slow noise shows what a gain does to the ride.
levelling: 0.5  # This evens out the advantages, so that one wild episode cannot decide an update.
temperature: 0.05  # at the start
learn_temperature: true
horizon: 30
smoothing: 0.01
exploration: 0.1
step: [0.15, 0.003]
damping: 0.1
sets_from: 24
evaluations: []
digits: 3  # Each update is rounded, so that the file holds exactly what was tested.
constrained: true  # Each update keeps the criteria of the report card, whatever the reward.
sensor: real  # a profile, or the keys of a scenario's sensor
clean_share: 0.75
# For your own case, add `car` with the keys of a scenario's car, and `leaders`: a list of traces.
terms:
  jerk: {of: jerk, power: 2, cap: 3, weight: -1}
  gap: {of: band_offset, power: 2, cap: 1, weight: -0.05}
  lagging: {of: gap_error, high: 4, scale: 10, power: 1.5, cap: 5, weight: -0.15}
  crowding: {of: band_offset, low: 0, power: 2, cap: 1, weight: -1}
  crawl: {of: crawl, weight: -0.01}
  close call: {of: closing_rate, high: 0.15, scale: 0.1, cap: 2, weight: -0.3}
  collision: {of: collision, weight: -10}
