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
  passes: 44
  steps: 34889
  finished: true
  score:
    problems: 16
    solved: 16
    smooth: 16
    mean_t_in: 6.875
constants:
  temperature: 0.02
  smooth_temperature: 0.09
  smoothing: 0.03
inputs:
  gap:
    signal: band_offset
    terms:
      long: [[-1.4862483845569887, 0.0], [2.479998434151467, 1.0]]
      short: [[-1.9825995146974265, 1.0], [1.964698818034235, 0.0]]
  speed:
    signal: closing_speed_kmh
    terms:
      fast: [[-14.335830884973618, 0.0], [6.884707495220428, 1.0]]
      slow: [[-4.819140472374186, 1.0], [35.654362132504836, 0.0]]
output:
  range: [-5.0, 5.0]
  step: 0.1
  scale: 0.5555555555555556
  terms:
    strong acceleration: [[2.926107895569797, 0.0], [5.0, 1.0]]
    weak acceleration: [[0.0, 0.0], [3.105964554372222, 1.0], [3.284932903923196, 1.0], [5.0, 0.5]]
    strong deceleration: [[-5.0, 1.0], [-2.345740519747835, 0.0]]
    weak deceleration: [[-5.0, 0.5], [-4.647784136611444, 1.0], [-3.783979056340547, 1.0], [0.0, 0.0]]
    none: [[0.0, 1.0]]
rule_count: 20
rules:
- {when: {gap: long, speed: fast}, then: strong acceleration, weight: 0.04224372125509192}
- {when: {gap: long, speed: fast}, then: weak acceleration, weight: 0.030532165071687645}
- {when: {gap: long, speed: fast}, then: strong deceleration, weight: 0.04269017022530926}
- {when: {gap: long, speed: fast}, then: weak deceleration, weight: 0.04054151600113163}
- {when: {gap: long, speed: fast}, then: none, weight: 0.03627354714369598}
- {when: {gap: long, speed: slow}, then: strong acceleration, weight: 0.24028300594286653}
- {when: {gap: long, speed: slow}, then: weak acceleration, weight: 0.0492646951529934}
- {when: {gap: long, speed: slow}, then: strong deceleration, weight: 0.023995873661083564}
- {when: {gap: long, speed: slow}, then: weak deceleration, weight: 0.02214156571658704}
- {when: {gap: long, speed: slow}, then: none, weight: 0.036546434187979836}
- {when: {gap: short, speed: fast}, then: strong acceleration, weight: 0.02476667093059841}
- {when: {gap: short, speed: fast}, then: weak acceleration, weight: 0.021439014368624824}
- {when: {gap: short, speed: fast}, then: strong deceleration, weight: 0.10079203353689674}
- {when: {gap: short, speed: fast}, then: weak deceleration, weight: 0.09229986133869779}
- {when: {gap: short, speed: fast}, then: none, weight: 0.0365171232398669}
- {when: {gap: short, speed: slow}, then: strong acceleration, weight: 0.026745589772217405}
- {when: {gap: short, speed: slow}, then: weak acceleration, weight: 0.026997639955147548}
- {when: {gap: short, speed: slow}, then: strong deceleration, weight: 0.0321234327976322}
- {when: {gap: short, speed: slow}, then: weak deceleration, weight: 0.036767550893512566}
- {when: {gap: short, speed: slow}, then: none, weight: 0.03703838880837899}
