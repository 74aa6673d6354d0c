# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: plus
    task: paper
    reward: r2
    seed: 4
    rules: ''
    temperature: 0.04
    smooth_temperature: 0.04
    smoothing: 0.06
    learning_rate: 0.0075
    smooth_learning_rate: 0.0003
    penalty: -0.01
    max_passes: 3
    problems: ''
    recipe: ''
    learn_sets: true
  recipe:
    passes: 44
    pairs: 16
    duration: 25.0
    opening: [3, 7]
    mirrored: true
    horizon: 10.0
    levelling: 0.5
    temperature: 0.02
    smoothing: 0.03
    exploration: 0.3
    step: [0.9, 0.12]
    damping: 0.5
    sets_from: 12
    evaluations: [0.4, 0.7, 0.95]
    terms:
      outside band:
        of: band_offset
        weight: -1.0
        low: -0.35
        high: 0.35
        scale: 0.3
        cap: 1.0
        power: 1.0
      distance:
        of: gap_error
        weight: -3.0
        low: null
        high: null
        scale: 20.0
        cap: 1000000.0
        power: 1.0
      unmatched speed:
        of: closing_speed
        weight: -0.15
        low: null
        high: null
        scale: 0.5
        cap: 1.0
        power: 1.0
      jerk:
        of: jerk
        weight: -0.3
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 2.0
      collision:
        of: collision
        weight: -2.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
  passes: 3
  steps: 5233
  finished: true
  score:
    problems: 16
    solved: 1
    smooth: 1
    mean_t_in: 0.0
constants:
  temperature: 0.02
  smooth_temperature: 0.09
  smoothing: 0.03
inputs:
  gap:
    signal: band_offset
    terms:
      long: [[-1.0, 0.0], [1.5, 1.0]]
      short: [[-1.5, 1.0], [1.0, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-10.0, 0.0], [4.0, 1.0]]
      slow: [[-4.0, 1.0], [10.0, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.0, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [3.0, 1.0], [4.0, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.0, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-4.0, 1.0], [-3.0, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.049358117479708224}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.048981893679002735}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.050195149298951476}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.05056940844628984}
- {when: {gap: long, speed: fast}, then: none, weight: 0.04974938317460649}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.057148797600578526}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.05856969393318489}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.043930079185554714}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.04280232510465449}
- {when: {gap: long, speed: slow}, then: none, weight: 0.049737528040249564}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.046283649057982594}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.04545562095936179}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.05355662213083136}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.05472768075195303}
- {when: {gap: short, speed: fast}, then: none, weight: 0.049757552417216085}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.051539662843135485}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.052625810270691756}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.04814050217052878}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.047123184940259806}
- {when: {gap: short, speed: slow}, then: none, weight: 0.049747338515258255}
