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
  recipe:
    passes: 32
    pairs: 8
    duration: 40.0
    opening: [0, 0]
    mirrored: true
    horizon: 30.0
    levelling: 1.0
    temperature: 0.032
    smoothing: 0.01
    exploration: 0.1
    step: [0.05, 0.005]
    damping: 1.0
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
        of: gap_error
        weight: -0.25
        low: null
        high: null
        scale: 10.0
        cap: 3.0
        power: 1.5
      lagging:
        of: gap_error
        weight: -0.6
        low: null
        high: 3.0
        scale: 10.0
        cap: 3.0
        power: 1.0
      close call:
        of: closing_rate
        weight: -0.4
        low: null
        high: 0.15
        scale: 0.1
        cap: 10.0
        power: 1.0
      too near:
        of: gap
        weight: -1.0
        low: 4.0
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
      late braking:
        of: braking_needed
        weight: -0.5
        low: null
        high: 1.5
        scale: 1.0
        cap: 4.0
        power: 1.0
      hard braking:
        of: acceleration
        weight: -1.0
        low: -3.0
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 2.0
      collision:
        of: collision
        weight: -10.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
    hold: 1.0
    digits: 3
    constrained: true
    car:
      delay: 0.2
      lag: 0.3
      max_acceleration: 4.0
      max_braking: 8.0
      rolls_back: false
    sensor:
      range: 200.0
      min_range: 0.0
      gap_noise: 0.2
      noise_growth: 0.0
      gap_step: 0.0
      speed_noise: 0.0
      lead_speed: false
      latency: 0.0
      miss_rate: 0.1
      ghost_rate: 1.0
      ghost_duration: 0.2
      dropout_rate: 0.0
      dropouts: []
    clean_share: 0.5
    leaders: []
  passes: 32
  steps: 218441
  finished: true
  score:
    problems: 24
    solved: 24
    smooth: 22
    mean_t_in: null
constants:
  temperature: 0.032
  smooth_temperature: 0.010000000000000002
  smoothing: 0.01
inputs:
  gap:
    signal: gap_error
    terms:
      short: [[-77.0, 1.0], [0.0, 0.0]]
      long: [[0.0, 0.0], [27.9, 1.0]]
      very long: [[27.9, 0.0], [309.0, 1.0]]
      not very long: [[27.9, 1.0], [309.0, 0.0]]
  leader:
    signal: closing_for_time_gap
    terms:
      pulling away: [[-7.87, 1.0], [0.0, 0.0]]
      coming nearer: [[0.0, 0.0], [3.98, 1.0]]
  traffic:
    signal: lead_trend
    terms:
      slowing: [[-11.5, 1.0], [0.0, 0.0]]
      speeding up: [[0.0, 0.0], [15.9, 1.0]]
  its speed:
    signal: lead_speed
    terms:
      above a crawl: [[0.0, 0.0], [6.96, 1.0]]
  our speed:
    signal: speed
    terms:
      above a crawl: [[0.0, 0.0], [4.76, 1.0]]
  collision:
    signal: closing_rate
    terms:
      near: [[0.0497, 0.0], [0.792, 1.0]]
  braking needed:
    signal: braking_needed
    terms:
      high: [[0.789, 0.0], [1.7, 1.0]]
      very high: [[1.7, 0.0], [3.02, 1.0]]
output:
  range: [-4.0, 4.0]
  step: 0.05
  scale: 1.0
  terms:
    accelerate: [[-4.0, 0.0], [4.0, 1.0]]
    brake: [[-4.0, 1.0], [4.0, 0.0]]
rule_count: 12
rules:
- {when: {gap: short}, then: brake, weight: 0.072}
- {when: {gap: long}, then: accelerate, weight: 0.0746}
- {when: {gap: very long}, then: accelerate, weight: 0.017}
- {when: {leader: pulling away}, then: accelerate, weight: 0.112}
- {when: {leader: pulling away, its speed: above a crawl}, then: accelerate, weight: 0.0816}
- {when: {leader: coming nearer, gap: not very long}, then: brake, weight: 0.0704}
- {when: {leader: coming nearer, gap: not very long, our speed: above a crawl}, then: brake, weight: 0.0584}
- {when: {traffic: speeding up}, then: accelerate, weight: 0.0806}
- {when: {traffic: slowing, gap: not very long}, then: brake, weight: 0.0701}
- {when: {collision: near}, then: brake, weight: 0.0376}
- {when: {braking needed: high}, then: brake, weight: 0.0777}
- {when: {braking needed: very high}, then: brake, weight: 0.247}
