# Learned rules of fuzzy_speed_controller, one a line at the end of this file.
# A set is a list of corners [position, degree]. The output y times `scale` is m/s^2.
format_version: 1
task: paper
training:
  settings:
    method: plus
    reward: r2
    seed: 0
    rules: paper
    temperature: 0.04
    smooth_temperature: 0.04
    smoothing: 0.06
    learning_rate: 0.0075
    smooth_learning_rate: 0.0003
    penalty: -0.01
    max_passes: 200
    problems: ''
    reward_terms: ''
    plus:
      learn_sets: true
      passes: 45
      pairs: 16
      duration: 25.0
      opening: 9
      mirrored: true
      horizon: 15.0
      temperature: 0.03
      exploration: 0.35
      step: 0.6
      last_step: 0.07
      damping: 1.0
      evaluations: 2
      sets_from: 18
  reward_terms:
    outside band: {of: band_offset, weight: -1.0, low: -0.4, high: 0.4, scale: 0.3, cap: 1.0, power: 1.0}
    distance: {of: gap_error, weight: -1.0, low: null, high: null, scale: 20.0, cap: 1000000.0, power: 1.0}
    rushing: {of: closing_speed, weight: -0.1, low: null, high: 6.0, scale: 1.0, cap: 1000000.0, power: 2.0}
    unmatched speed: {of: closing_speed, weight: -0.1, low: null, high: null, scale: 1.0, cap: 1.0, power: 1.0}
    jerk: {of: jerk, weight: -0.2, low: null, high: null, scale: 1.0, cap: 1000000.0, power: 2.0}
    collision: {of: collision, weight: -5.0, low: null, high: null, scale: 1.0, cap: 1000000.0, power: 1.0}
  passes: 45
  steps: 30236
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 7.0
constants:
  temperature: 0.03
  smooth_temperature: 0.12249999999999998
  smoothing: 0.06
inputs:
  gap:
    signal: band_offset
    terms:
      long: [[-1.2339025854398225, 0.0], [2.1270362691593445, 1.0]]
      short: [[-1.8173548678199567, 1.0], [1.2278936348461058, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-13.990343772298493, 0.0], [4.843268635228557, 1.0]]
      slow: [[-4.657435449788454, 1.0], [23.728661816369012, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.7897441556608538, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [3.1664480989612644, 1.0], [3.32563699030571, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.279662337379527, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-4.392018195478543, 1.0], [-3.048764389092156, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.02418581489228814}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.019316542932023395}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.023334104812637303}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.02205223643890628}
- {when: {gap: long, speed: fast}, then: none, weight: 0.022741329786506007}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.33530255296694933}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.03423101049633215}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.01538517473643357}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.013522010544141141}
- {when: {gap: long, speed: slow}, then: none, weight: 0.022656204033398648}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.013332645215577007}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.011556030776799606}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.19389098303580043}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.11250050754678785}
- {when: {gap: short, speed: fast}, then: none, weight: 0.022793464636346936}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.019469197643078914}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.01874694336599711}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.02610322293352427}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.026054734444688848}
- {when: {gap: short, speed: slow}, then: none, weight: 0.022825288761783007}
