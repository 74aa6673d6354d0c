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
  steps: 11072
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 4.3125
constants:
  temperature: 0.0026736022512157415
  smooth_temperature: 0.16000000000000003
  smoothing: 0.004
inputs:
  gap:
    signal: gap_error
    terms:
      long: [[-9.60610799882681, 0.0], [63.07618158994684, 1.0]]
      short: [[-39.84835961362959, 1.0], [29.986611593605137, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-93.20289920010839, 0.0], [58.85539077698693, 1.0]]
      slow: [[-70.21391207301367, 1.0], [84.880029501883, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.026241088885384, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [3.0000329606948934, 1.0], [3.833153832667796, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.1835432493648375, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-3.5507026106825985, 1.0], [-2.991045600519446, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.03433291491392871}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.019260284660997246}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.05299075100971611}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.07334781275585328}
- {when: {gap: long, speed: fast}, then: none, weight: 0.03818526654374981}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.20544461976821052}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.03235126587271835}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.025141160575111145}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.02533557642826246}
- {when: {gap: long, speed: slow}, then: none, weight: 0.0381828988084665}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.03615848321160268}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.02255725107252891}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.12440095598724524}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.02570710042762024}
- {when: {gap: short, speed: fast}, then: none, weight: 0.0381884362767222}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.07315318126946777}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.047101215907593336}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.032074701129476725}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.017896961556562698}
- {when: {gap: short, speed: slow}, then: none, weight: 0.03818916182416606}
