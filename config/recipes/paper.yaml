# How method plus learns the paper's task. A recipe of your own need only hold what differs.
passes: 44  # updates
pairs: 16  # of episodes for each update, taking the problems in turn
duration: 25  # s, of an exploring episode
opening: [3, 7]  # it begins with up to so many steps at full brake, then at full throttle
mirrored: true  # the two episodes of a pair get opposite noise
horizon: 10  # s over which later rewards fade to 1/e
levelling: 0.5  # a pair's advantages are divided by their RMS to this power
temperature: 0.02  # T
smoothing: 0.03  # lambda
exploration: 0.3  # the root of T', in units of y
step: [0.9, 0.12]  # RMS change of y_G in the first update and in the last
damping: 0.5  # ridge on the Fisher matrix; a huge one gives the plain gradient
sets_from: 12  # updates of the weights alone, before the sets move too
evaluations: [0.4, 0.7, 0.95]  # shares of the passes; the best of these and the last is kept
terms:  # the reward of each step; docs/plus.md explains the keys
  outside band: {of: band_offset, low: -0.35, high: 0.35, scale: 0.3, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, weight: -3}
  unmatched speed: {of: closing_speed, scale: 0.5, cap: 1, weight: -0.15}
  jerk: {of: jerk, power: 2, weight: -0.3}
  collision: {of: collision, weight: -2}
