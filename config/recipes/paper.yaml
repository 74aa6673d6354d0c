# How method plus learns the paper's task. A recipe of your own need only hold what differs.
passes: 45  # updates; with the next two, at most 36,000 exploring steps
pairs: 16  # of episodes for each update, taking the problems in turn
duration: 25  # s, of an exploring episode
opening: [3, 7]  # it begins with up to so many steps at full brake, then at full throttle
mirrored: true  # the two episodes of a pair get opposite noise
horizon: 10  # s over which later rewards fade to 1/e
temperature: 0.02  # T
smoothing: 0.06  # lambda
exploration: 0.35  # the root of T', in units of y
step: [0.8, 0.18]  # RMS change of y_G in the first update and in the last
damping: 0.5  # ridge on the Fisher matrix; a huge one gives the plain gradient
sets_from: 12  # updates of the weights alone, before the sets move too
evaluations: 2  # the last passes, which are evaluated and compete to be kept
terms:  # the reward of each step; docs/plus.md explains the keys
  outside band: {of: band_offset, low: -0.4, high: 0.4, scale: 0.3, cap: 1, weight: -1}
  distance: {of: gap_error, scale: 20, weight: -1}
  unmatched speed: {of: closing_speed, cap: 1, weight: -0.1}
  jerk: {of: jerk, power: 2, weight: -0.05}
  collision: {of: collision, weight: -1}
