# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: road
training:
  settings:
    method: plus
    task: road
    reward: r2
    seed: 5
    rules: ''
    temperature: 0.04
    smooth_temperature: 0.04
    smoothing: 0.06
    learning_rate: 0.0075
    smooth_learning_rate: 0.0003
    penalty: -0.01
    max_passes: 200
    problems: ''
    recipe: small.yaml
    learn_sets: true
  recipe:
    passes: 8
    pairs: 4
    duration: 10.0
    opening: [0, 0]
    mirrored: true
    horizon: 10.0
    levelling: 0.8
    temperature: 0.06
    smoothing: 0.02
    exploration: 0.1
    step: [0.3, 0.01]
    damping: 0.3
    sets_from: 1
    evaluations: []
    terms:
      gap:
        of: gap_error
        weight: -0.75
        low: null
        high: null
        scale: 3.0
        cap: 5.0
        power: 1.3
      lagging:
        of: gap_error
        weight: -0.15
        low: null
        high: 15.0
        scale: 1.0
        cap: 1000000.0
        power: 1.0
      unmatched speed:
        of: closing_speed
        weight: -0.35
        low: null
        high: null
        scale: 1.0
        cap: 5.0
        power: 1.5
      acceleration:
        of: acceleration
        weight: -0.8
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 2.0
      jerk:
        of: jerk
        weight: -1.1
        low: null
        high: null
        scale: 1.0
        cap: 2.0
        power: 2.0
      close call:
        of: closing_rate
        weight: -2.0
        low: null
        high: 0.12
        scale: 0.1
        cap: 10.0
        power: 1.0
      late braking:
        of: braking_needed
        weight: -8.0
        low: null
        high: 1.5
        scale: 1.0
        cap: 4.0
        power: 1.0
      collision:
        of: collision
        weight: -10.0
        low: null
        high: null
        scale: 1.0
        cap: 1000000.0
        power: 1.0
  passes: 4
  steps: 3104
  finished: false
  score: null
constants:
  temperature: 0.06
  smooth_temperature: 0.010000000000000002
  smoothing: 0.02
inputs:
  gap:
    signal: gap_error
    terms:
      far too short: [[-24.99645, 1.0], [-5.0103151330095095, 0.0]]
      short: [[-5.0103151330095095, 1.0], [0.0, 0.0]]
      long: [[0.0, 0.0], [5.227431184131319, 1.0]]
      far too long: [[5.227431184131319, 0.0], [60.57384, 1.0]]
  leader:
    signal: closing_speed
    terms:
      pulling away fast: [[-8.090424, 1.0], [-1.33907145571909, 0.0]]
      pulling away: [[-1.33907145571909, 1.0], [0.0, 0.0]]
      nearing: [[0.0, 0.0], [2.094515413746361, 1.0]]
      nearing fast: [[2.094515413746361, 0.0], [14.997135, 1.0]]
  speed:
    signal: speed
    terms:
      low: [[0.0, 1.0], [14.310804537117956, 0.0]]
  braking needed:
    signal: braking_needed
    terms:
      high: [[0.0, 0.0], [3.996504, 1.0]]
output:
  range: [-5.0, 5.0]
  step: 0.05
  scale: 1.0
  terms:
    accelerate: [[0.0, 0.0], [5.0, 1.0]]
    brake: [[-5.0, 1.0], [0.0, 0.0]]
rule_count: 22
rules:
- {when: {gap: far too short}, then: accelerate, weight: 0.04427695186664185}
- {when: {gap: far too short}, then: brake, weight: 0.04381690800132882}
- {when: {gap: short}, then: accelerate, weight: 0.044469751837131706}
- {when: {gap: short}, then: brake, weight: 0.04361066889866109}
- {when: {gap: long}, then: accelerate, weight: 0.04121389754799998}
- {when: {gap: long}, then: brake, weight: 0.04833932021267976}
- {when: {gap: far too long}, then: accelerate, weight: 0.06447272529608702}
- {when: {gap: far too long}, then: brake, weight: 0.029813487285526595}
- {when: {leader: pulling away fast}, then: accelerate, weight: 0.03150608379145853}
- {when: {leader: pulling away fast}, then: brake, weight: 0.058801297627848303}
- {when: {leader: pulling away}, then: accelerate, weight: 0.058311989715524266}
- {when: {leader: pulling away}, then: brake, weight: 0.03266732909582039}
- {when: {leader: nearing}, then: accelerate, weight: 0.04363750679967914}
- {when: {leader: nearing}, then: brake, weight: 0.0434654325778636}
- {when: {leader: nearing fast}, then: accelerate, weight: 0.04439162285585976}
- {when: {leader: nearing fast}, then: brake, weight: 0.04370605352934961}
- {when: {braking needed: high}, then: accelerate, weight: 0.04652727618037634}
- {when: {braking needed: high}, then: brake, weight: 0.041740062298587725}
- {when: {leader: pulling away, speed: low}, then: accelerate, weight: 0.07858668963493481}
- {when: {leader: pulling away, speed: low}, then: brake, weight: 0.028653818604637872}
- {when: {leader: nearing, speed: low}, then: accelerate, weight: 0.04158536378481728}
- {when: {leader: nearing, speed: low}, then: brake, weight: 0.04640576255718541}
