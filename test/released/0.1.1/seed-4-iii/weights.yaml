# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: iii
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
  recipe: null
  passes: 1
  steps: 2973
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 15.5625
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
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.0355683737465214}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.034150474195422706}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.05837162652123923}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.06393696269686629}
- {when: {gap: long, speed: fast}, then: none, weight: 0.05049675483523777}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.08751245342409313}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.09632078350406688}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.0170589030765893}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.005125302533115261}
- {when: {gap: long, speed: slow}, then: none, weight: 0.04989479848823104}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.03823282239956734}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.034306444197658444}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.0617990037076069}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.06584317543336346}
- {when: {gap: short, speed: fast}, then: none, weight: 0.050172571688415664}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.04873694888300597}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.04820994005082645}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.05191035679153427}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.052211239088822935}
- {when: {gap: short, speed: slow}, then: none, weight: 0.05014106473781567}
