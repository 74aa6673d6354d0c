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
    passes: 100
    pairs: 16
    duration: 30.0
    opening: [0, 0]
    mirrored: true
    horizon: 10.0
    levelling: 0.8
    temperature: 0.06
    smoothing: 0.02
    exploration: 0.1
    step: [0.3, 0.01]
    damping: 0.3
    sets_from: 30
    evaluations: [0.25, 0.5, 0.75]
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
  passes: 100
  steps: 1006672
  finished: true
  score:
    problems: 24
    solved: 24
    smooth: 24
    mean_t_in: null
constants:
  temperature: 0.06
  smooth_temperature: 0.010000000000000002
  smoothing: 0.02
inputs:
  gap:
    signal: gap_error
    terms:
      far too short: [[-41.154276627254845, 1.0], [-2.1481302176233563, 0.0]]
      short: [[-2.1481302176233563, 1.0], [0.0, 0.0]]
      long: [[0.0, 0.0], [2.1067794548527674, 1.0]]
      far too long: [[2.1067794548527674, 0.0], [36.62992397505231, 1.0]]
  leader:
    signal: closing_speed
    terms:
      pulling away fast: [[-9.05435177512322, 1.0], [-3.201576489607189, 0.0]]
      pulling away: [[-3.201576489607189, 1.0], [0.0, 0.0]]
      nearing: [[0.0, 0.0], [1.4258176688143342, 1.0]]
      nearing fast: [[1.4258176688143342, 0.0], [10.420920767878465, 1.0]]
  speed:
    signal: speed
    terms:
      low: [[0.0, 1.0], [11.232764547129788, 0.0]]
  braking needed:
    signal: braking_needed
    terms:
      high: [[0.0, 0.0], [2.0034774948393754, 1.0]]
output:
  range: [-5.0, 5.0]
  step: 0.05
  scale: 1.0
  terms:
    accelerate: [[0.0, 0.0], [5.0, 1.0]]
    brake: [[-5.0, 1.0], [0.0, 0.0]]
rule_count: 22
rules:
- {when: {gap: far too short}, then: accelerate, weight: 0.02080621569716557}
- {when: {gap: far too short}, then: brake, weight: 0.06335015016053394}
- {when: {gap: short}, then: accelerate, weight: 0.012822257164881256}
- {when: {gap: short}, then: brake, weight: 0.06588112944319804}
- {when: {gap: long}, then: accelerate, weight: 0.0501059877464925}
- {when: {gap: long}, then: brake, weight: 0.015555453931135457}
- {when: {gap: far too long}, then: accelerate, weight: 0.1329659271447893}
- {when: {gap: far too long}, then: brake, weight: 0.014387310686765133}
- {when: {leader: pulling away fast}, then: accelerate, weight: 0.018636016948997795}
- {when: {leader: pulling away fast}, then: brake, weight: 0.03818113681538742}
- {when: {leader: pulling away}, then: accelerate, weight: 0.12459039688000279}
- {when: {leader: pulling away}, then: brake, weight: 0.014881142878043657}
- {when: {leader: nearing}, then: accelerate, weight: 0.013544872561456154}
- {when: {leader: nearing}, then: brake, weight: 0.06767685816584332}
- {when: {leader: nearing fast}, then: accelerate, weight: 0.019806123404642446}
- {when: {leader: nearing fast}, then: brake, weight: 0.08876201629477687}
- {when: {braking needed: high}, then: accelerate, weight: 0.01975139475191379}
- {when: {braking needed: high}, then: brake, weight: 0.1116095229221465}
- {when: {leader: pulling away, speed: low}, then: accelerate, weight: 0.03535678013748225}
- {when: {leader: pulling away, speed: low}, then: brake, weight: 0.019164358672982277}
- {when: {leader: nearing, speed: low}, then: accelerate, weight: 0.02532586636221121}
- {when: {leader: nearing, speed: low}, then: brake, weight: 0.02683908122915246}
