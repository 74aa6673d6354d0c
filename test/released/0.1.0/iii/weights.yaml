# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: iii
    task: paper
    reward: r2
    seed: 7
    rules: ''
    temperature: 0.04
    smooth_temperature: 0.04
    smoothing: 0.06
    learning_rate: 0.0075
    smooth_learning_rate: 0.0003
    penalty: -0.01
    max_passes: 5
    problems: ''
    recipe: ''
    learn_sets: true
  recipe: null
  passes: 2
  steps: 1032
  finished: false
  score:
    problems: 16
    solved: 0
    smooth: 0
    mean_t_in: null
constants:
  temperature: 0.04
  smooth_temperature: 0.04
  smoothing: 0.06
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
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.02382459832270015}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.01660385481308291}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.0652804473063198}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.06917711954643051}
- {when: {gap: long, speed: fast}, then: none, weight: 0.04176276825781491}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.01272725938338531}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.0168092023909529}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.07327200145242974}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.14965632878792634}
- {when: {gap: long, speed: slow}, then: none, weight: 0.04104836132822635}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.05975802828251629}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.06488001536215342}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.02776062479693274}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.020153477543856328}
- {when: {gap: short, speed: fast}, then: none, weight: 0.041911210872036794}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.10412519017535131}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.1288164864599954}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.0}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.0}
- {when: {gap: short, speed: slow}, then: none, weight: 0.04243302491788878}
