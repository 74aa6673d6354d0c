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
    opening: [2, 4]
    mirrored: true
    horizon: 40.0
    levelling: 0.8
    temperature: 0.0035
    smoothing: 0.004
    exploration: 0.6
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
  steps: 11044
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 4.25
constants:
  temperature: 0.0027118431124927237
  smooth_temperature: 0.36
  smoothing: 0.004
inputs:
  gap:
    signal: gap_error
    terms:
      long: [[-9.915496557728742, 0.0], [61.81749900304131, 1.0]]
      short: [[-39.510398868590336, 1.0], [28.908985559894194, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-91.74390696019212, 0.0], [58.46315332513921, 1.0]]
      slow: [[-69.52543911049665, 1.0], [84.50169158417248, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.0390104266095084, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [2.999924992158184, 1.0], [3.798281287868452, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.122321113423831, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-3.6175373018792802, 1.0], [-2.994039805524465, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.03303244034537788}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.02068787999897928}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.05630235880767191}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.07022654979452884}
- {when: {gap: long, speed: fast}, then: none, weight: 0.03873135726236593}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.199454277935466}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.03375234661748351}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.026103050835054424}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.0253259011840592}
- {when: {gap: long, speed: slow}, then: none, weight: 0.0387298078838093}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.03808619856502185}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.02186613247931122}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.12288920990939747}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.026496645232175733}
- {when: {gap: short, speed: fast}, then: none, weight: 0.03873364298006036}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.07379040782916388}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.04537431311021929}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.03299430128823776}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.018689108955789076}
- {when: {gap: short, speed: slow}, then: none, weight: 0.038734068985826986}
