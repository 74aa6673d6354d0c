# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: road
training:
  settings:
    method: plus
    task: road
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
    pairs: 12
    duration: 30.0
    opening: [0, 0]
    mirrored: true
    horizon: 30.0
    levelling: 0.5
    temperature: 0.05
    smoothing: 0.01
    exploration: 0.1
    step: [0.15, 0.003]
    damping: 0.1
    sets_from: 24
    evaluations: []
    terms:
      jerk:
        of: jerk
        weight: -1.0
        low: null
        high: null
        scale: 1.0
        cap: 3.0
        power: 2.0
      gap:
        of: band_offset
        weight: -0.05
        low: null
        high: null
        scale: 1.0
        cap: 1.0
        power: 2.0
      lagging:
        of: gap_error
        weight: -0.15
        low: null
        high: 4.0
        scale: 10.0
        cap: 5.0
        power: 1.5
      crowding:
        of: band_offset
        weight: -1.0
        low: 0.0
        high: null
        scale: 1.0
        cap: 1.0
        power: 2.0
      crawl:
        of: crawl
        weight: -0.01
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
      close call:
        of: closing_rate
        weight: -0.3
        low: null
        high: 0.15
        scale: 0.1
        cap: 2.0
        power: 1.0
      collision:
        of: collision
        weight: -10.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
    learn_temperature: true
    last_exploration: null
    hold: 0.4
    digits: 3
    constrained: true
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
      gap_noise: 0.05
      noise_growth: 0.0
      gap_step: 0.0
      speed_noise: 0.0
      lead_speed: false
      latency: 0.0
      miss_rate: 0.02
      ghost_rate: 0.0
      ghost_duration: 0.2
      dropout_rate: 0.0
      dropouts: []
      wander: 0.1
      wander_time: 0.5
      period: 0.1
      freeze_rate: 3.0
      freeze_duration: 0.5
      burst_rate: 3.0
      burst_duration: 0.5
      hop: 1.0
      hop_time: 5.0
      speed_error: -0.02
      lead_speed_bias: 0.3
    clean_share: 0.75
    leaders: []
  passes: 40
  steps: 300733
  finished: true
  score:
    problems: 24
    solved: 24
    smooth: 24
    mean_t_in: null
constants:
  temperature: 0.0327
  smooth_temperature: 0.010000000000000002
  smoothing: 0.01
inputs:
  gap:
    signal: gap_error
    terms:
      short: [[-9.96, 1.0], [0.0, 0.0]]
      long: [[0.0, 0.0], [54.6, 1.0]]
      very long: [[54.6, 0.0], [200.0, 1.0]]
  leader:
    signal: closing_for_time_gap
    terms:
      pulling away: [[-4.9, 1.0], [0.0, 0.0]]
      coming nearer: [[0.0, 0.0], [5.04, 1.0]]
  traffic:
    signal: lead_trend
    terms:
      slowing: [[-9.37, 1.0], [0.0, 0.0]]
      speeding up: [[0.0, 0.0], [11.2, 1.0]]
  our speed:
    signal: speed
    terms:
      low: [[0.0, 1.0], [10.9, 0.0]]
      not low: [[0.0, 0.0], [10.9, 1.0]]
  braking needed:
    signal: braking_foreseen
    terms:
      slight: [[0.0, 1.0], [2.3, 0.0]]
      high: [[2.3, 0.0], [3.85, 1.0]]
output:
  range: [-6.0, 6.0]
  step: 0.1
  scale: 1.0
  terms:
    accelerate: [[-6.0, 0.0], [6.0, 1.0]]
    brake: [[-6.0, 1.0], [6.0, 0.0]]
rule_count: 11
rules:
- {when: {gap: short}, then: brake, weight: 0.0424}
- {when: {gap: short, our speed: low}, then: brake, weight: 0.113}
- {when: {gap: long, braking needed: slight}, then: accelerate, weight: 0.173}
- {when: {gap: long, braking needed: slight, our speed: low}, then: accelerate, weight: 0.262}
- {when: {gap: very long, braking needed: slight}, then: accelerate, weight: 0.0608}
- {when: {leader: pulling away}, then: accelerate, weight: 0.0685}
- {when: {leader: pulling away, our speed: not low}, then: accelerate, weight: 0.0204}
- {when: {leader: coming nearer}, then: brake, weight: 0.082}
- {when: {traffic: speeding up}, then: accelerate, weight: 0.0563}
- {when: {traffic: slowing}, then: brake, weight: 0.0394}
- {when: {braking needed: high, leader: coming nearer}, then: brake, weight: 0.0822}
