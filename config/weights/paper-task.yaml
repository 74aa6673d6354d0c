# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: plus
    reward: r2
    seed: 0
    rules: paper
    temperature: 0.04
    smooth_temperature: 0.04
    smoothing: 0.06
    learning_rate: 0.0075
    smooth_learning_rate: 0.0003
    penalty: -0.01
    max_passes: 200
    problems: ''
    recipe: ''
    learn_sets: true
  recipe:
    passes: 45
    pairs: 16
    duration: 25.0
    opening: [3, 7]
    mirrored: true
    horizon: 10.0
    temperature: 0.02
    smoothing: 0.06
    exploration: 0.35
    step: [0.8, 0.18]
    damping: 0.5
    sets_from: 12
    evaluations: 2
    terms:
      outside band:
        of: band_offset
        weight: -1.0
        low: -0.4
        high: 0.4
        scale: 0.3
        cap: 1.0
        power: 1.0
      distance:
        of: gap_error
        weight: -1.0
        low: null
        high: null
        scale: 20.0
        cap: 1000000.0
        power: 1.0
      unmatched speed:
        of: closing_speed
        weight: -0.1
        low: null
        high: null
        scale: 1.0
        cap: 1.0
        power: 1.0
      jerk:
        of: jerk
        weight: -0.05
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 2.0
      collision:
        of: collision
        weight: -1.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
  passes: 45
  steps: 31908
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 6.6875
constants:
  temperature: 0.02
  smooth_temperature: 0.12249999999999998
  smoothing: 0.06
inputs:
  gap:
    signal: band_offset
    terms:
      long: [[-1.5191389669008013, 0.0], [1.7792426836000597, 1.0]]
      short: [[-1.705272801462073, 1.0], [1.674128532970714, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-15.357226255184218, 0.0], [7.777879555387747, 1.0]]
      slow: [[-3.4039655718396737, 1.0], [32.26546083131337, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.4839232649862084, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [3.2249513804582297, 1.0], [3.511400094569259, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.719795983938241, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-4.752794328539048, 1.0], [-4.413898764791982, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.03678623278144205}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.02677826512114542}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.03593739082540868}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.031020161284762898}
- {when: {gap: long, speed: fast}, then: none, weight: 0.0302842938421501}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.27815980161794557}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.05645951390575044}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.01881036178724526}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.016875128820215128}
- {when: {gap: long, speed: slow}, then: none, weight: 0.030531885158796682}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.01943947548490161}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.016857223835740644}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.12847117249189557}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.09427435831341786}
- {when: {gap: short, speed: fast}, then: none, weight: 0.030542421461842918}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.02371457636400159}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.02188019342680334}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.039578892556094446}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.033004303053678706}
- {when: {gap: short, speed: slow}, then: none, weight: 0.030594347866761122}
