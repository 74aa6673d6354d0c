# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: plus
    task: paper
    reward: r2
    seed: 0
    rules: ''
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
    start_from: ''
    minutes: 0.0
  world: builtin
  recipe:
    passes: 40
    pairs: 8
    duration: 16.0
    opening: [3, 4]
    mirrored: true
    horizon: 40.0
    levelling: 0.8
    temperature: 0.0035
    smoothing: 0.004
    exploration: 1.5
    step: [1.3, 0.1]
    damping: 0.045
    sets_from: 32
    evaluations: []
    terms:
      outside band:
        of: band_offset
        weight: -1.0
        low: -0.33
        high: 0.33
        scale: 0.2
        cap: 1.0
        power: 1.0
      distance:
        of: gap_error
        weight: -3.5
        low: null
        high: null
        scale: 20.0
        cap: 1000000.0
        power: 1.1
      rushing:
        of: braking_needed
        weight: -2.0
        low: null
        high: 2.0
        scale: 1.0
        cap: 2.0
        power: 1.0
      unmatched speed:
        of: closing_speed
        weight: -0.3
        low: null
        high: null
        scale: 0.4
        cap: 1.0
        power: 1.0
      jerk:
        of: jerk
        weight: -0.08
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 2.0
      collision:
        of: collision
        weight: -4.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
    learn_temperature: true
    last_exploration: 0.4
    hold: 0.0
    digits: 0
    constrained: false
    trials: 24
    car:
      delay: 0.2
      lag: 0.3
      max_acceleration: 4.0
      max_braking: 8.0
      rolls_back: false
      top_speed: null
    sensor:
      range: 200.0
      min_range: 0.0
      gap_noise: 0.0
      noise_growth: 0.0
      gap_step: 0.0
      speed_noise: 0.0
      lead_speed: true
      latency: 0.0
      miss_rate: 0.0
      ghost_rate: 0.0
      ghost_duration: 0.2
      dropout_rate: 0.0
      dropouts: []
      wander: 0.0
      wander_time: 0.5
      period: 0.0
      freeze_rate: 0.0
      freeze_duration: 0.5
      burst_rate: 0.0
      burst_duration: 0.5
      hop: 0.0
      hop_time: 1.0
      speed_error: 0.0
      lead_speed_bias: 0.0
    clean_share: 0.0
    leaders: []
  passes: 40
  steps: 11252
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 4.4375
constants:
  temperature: 0.002634426407774705
  smooth_temperature: 0.16000000000000003
  smoothing: 0.004
inputs:
  gap:
    signal: gap_error
    terms:
      long: [[-10.270897718194455, 0.0], [67.74898247361611, 1.0]]
      short: [[-37.236746312740344, 1.0], [29.978782240006524, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-86.39610212375226, 0.0], [58.8138151084869, 1.0]]
      slow: [[-69.17657421815287, 1.0], [93.09538795225825, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.082887214380083, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [2.999280032665553, 1.0], [3.7841084659835893, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.052831715804782, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-3.593422263631257, 1.0], [-2.994582916973221, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.029335905119021993}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.019047793012346804}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.049999504781498734}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.0853031946593173}
- {when: {gap: long, speed: fast}, then: none, weight: 0.03763646672932512}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.20099223956863438}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.035310293346950836}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.022983744015988083}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.02232797390039702}
- {when: {gap: long, speed: slow}, then: none, weight: 0.03762551572924069}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.036538047219972454}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.02493153240841393}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.12349064622877687}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.024454016567868046}
- {when: {gap: short, speed: fast}, then: none, weight: 0.037621943590828155}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.06435497410413955}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.055977255861909894}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.03579915217345514}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.018647593635093274}
- {when: {gap: short, speed: slow}, then: none, weight: 0.03762220734682155}
