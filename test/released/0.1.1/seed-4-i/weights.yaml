# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: i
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
  passes: 3
  steps: 10152
  finished: true
  score:
    problems: 16
    solved: 7
    smooth: 7
    mean_t_in: 18.428571428571427
constants:
  temperature: 0.04
  smooth_temperature: 0.04
  smoothing: 0.0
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
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.012260652090286185}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.01943285685788444}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.11928365746486683}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.1623317986040303}
- {when: {gap: long, speed: fast}, then: none, weight: 0.02442964314283226}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.11906054906465603}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.17955629624290106}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.00010141263121267928}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.0011721308482775614}
- {when: {gap: long, speed: slow}, then: none, weight: 0.0365606700285241}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.0019435737925807184}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.009666350041699941}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.12125203294610855}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.07303581059565015}
- {when: {gap: short, speed: fast}, then: none, weight: 0.0191199090148577}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.024009797658869243}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.03333656801046435}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.0074062698142475835}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.020775096008250164}
- {when: {gap: short, speed: slow}, then: none, weight: 0.015264925141800122}
